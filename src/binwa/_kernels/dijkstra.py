"""Shortest paths where no weight is negative: Dijkstra's method, on a binary heap."""

from __future__ import annotations

from array import array

import cython

from binwa._kernels.graph import Graph, Mask, Numbers, filled
from binwa._kernels.loading import Poll, pulse

PULSE = cython.declare(cython.int, 0xFFFF)


@cython.final
@cython.cclass
class _Heap:
    """Nodes by least value. Each stands in it once, and `place` says where."""

    value: cython.longlong[::1]
    nodes: cython.int[::1]
    place: cython.int[::1]
    size: cython.int

    def __init__(self, value: Numbers) -> None:
        self.value = value
        self.nodes, self.place = filled(len(value)), filled(len(value), -1)
        self.size = 0

    @cython.cfunc
    def lowered(self, node: cython.int) -> cython.void:
        """Add a node, or move it up after its value has fallen."""
        at: cython.int = self.place[node]
        if at < 0:
            at = self.size
            self.size += 1
        while at > 0 and self.value[self.nodes[(at - 1) >> 1]] > self.value[node]:
            self.put(self.nodes[(at - 1) >> 1], at)
            at = (at - 1) >> 1
        self.put(node, at)

    @cython.cfunc
    def pop(self) -> cython.int:
        least: cython.int = self.nodes[0]
        self.size -= 1
        last: cython.int = self.nodes[self.size]
        at: cython.int = 0
        while at < self.size >> 1:
            child: cython.int = 2 * at + 1
            if child + 1 < self.size:
                child += self.value[self.nodes[child + 1]] < self.value[self.nodes[child]]
            if self.value[self.nodes[child]] >= self.value[last]:
                break
            self.put(self.nodes[child], at)
            at = child
        self.put(last, at)
        return least

    @cython.cfunc
    @cython.inline
    def put(self, node: cython.int, at: cython.int) -> cython.void:
        self.nodes[at] = node
        self.place[node] = at


def none_negative(weights: cython.longlong[::1], alive: Mask | None) -> bool:
    """Whether Dijkstra's method applies."""
    mask: cython.const_uchar[::1] = alive
    edge: cython.Py_ssize_t = 0
    while edge < len(weights) and (weights[edge] >= 0 or (mask is not None and not mask[edge])):
        edge += 1
    return bool(edge == len(weights))


@cython.overflowcheck(True)
def dijkstra(
    graph: Graph,
    weights: cython.longlong[::1],
    sources: dict[int, int],
    alive: Mask | None,
    poll: Poll,
) -> tuple[bytearray, Numbers, array[int]]:
    """For each node: whether it is reached, its distance, and the last edge on the way, or -1."""
    values = array("q", [0]) * graph.nodes if cython.compiled else [0] * graph.nodes
    result = bytearray(graph.nodes), values, filled(graph.nodes, -1)
    reached: cython.uchar[::1] = result[0]
    value: cython.longlong[::1] = result[1]
    arrival: cython.int[::1] = result[2]
    first: cython.int[::1] = graph.first
    target: cython.int[::1] = graph.target
    mask: cython.const_uchar[::1] = alive
    heap: _Heap = _Heap(values)
    node: cython.int
    edge: cython.int
    for node, start in sources.items():
        reached[node], value[node] = 1, start
        heap.lowered(node)
    steps: cython.int = 0
    while heap.size:
        node = heap.pop()
        for edge in range(first[node], first[node + 1]):
            if mask is None or mask[edge]:
                head: cython.int = target[edge]
                offer: cython.longlong = value[node] + weights[edge]
                if not reached[head] or offer < value[head]:
                    reached[head], value[head], arrival[head] = 1, offer, edge
                    heap.lowered(head)
        steps += 1
        if steps & PULSE == 0:
            pulse(poll)
    return result
