"""Shortest paths and negative cycles: Bellman-Ford with Tarjan's subtree disassembly.

The best known paths form a forest. When a node's value falls, those of its descendants are stale,
so they leave the forest and are not scanned until the gain reaches them. If the node that offers
the gain is one of them, the forest and that edge close a negative cycle. Every value is the weight
of a simple path, so the work is at most nodes * edges whatever the weights, and usually linear.
"""

from __future__ import annotations

from array import array

import cython

from binwa._kernels.components import components
from binwa._kernels.graph import Graph, Mask, Numbers, filled, grouped
from binwa._kernels.loading import Poll, pulse

PULSE = cython.declare(cython.int, 0xFFFF)
UNREACHED = cython.declare(cython.uchar, 0)
FINITE = cython.declare(cython.uchar, 1)
UNBOUNDED = cython.declare(cython.uchar, 2)


@cython.final
@cython.cclass
class _Forest:
    """The best known paths. Each tree is a ring of its nodes in preorder, with their depths."""

    poll: Poll
    first: cython.int[::1]
    target: cython.int[::1]
    weights: cython.longlong[::1]
    alive: cython.const_uchar[::1]
    component: cython.int[::1]  # None to treat the graph as one piece.
    state: cython.uchar[::1]
    value: cython.longlong[::1]
    arrival: cython.int[::1]  # The last edge of the node's path, or -1.
    depth: cython.int[::1]  # -1 outside the forest.
    after: cython.int[::1]
    before: cython.int[::1]
    queue: cython.int[::1]  # A ring of `size` nodes to scan, from `front` on.
    queued: cython.uchar[::1]
    front: cython.Py_ssize_t
    size: cython.Py_ssize_t
    steps: cython.longlong

    def __init__(
        self,
        graph: Graph,
        weights: cython.longlong[::1],
        alive: Mask | None,
        labels: tuple[bytearray, Numbers, array[int]],
        poll: Poll,
    ) -> None:
        nodes = graph.nodes
        self.first, self.target, self.weights = graph.first, graph.target, weights
        self.alive, self.component, self.poll = alive, None, poll
        self.state, self.value, self.arrival = labels
        self.depth, self.after, self.before = filled(nodes, -1), filled(nodes), filled(nodes)
        self.queue, self.queued = filled(nodes), bytearray(nodes)
        self.front = self.size = self.steps = 0

    @cython.cfunc
    @cython.inline
    def plant(self, node: cython.int) -> cython.void:
        """Make a node the root of a new tree."""
        self.depth[node] = 0
        self.after[node] = self.before[node] = node
        self.push(node)

    @cython.cfunc
    @cython.inline
    def push(self, node: cython.int) -> cython.void:
        if not self.queued[node]:
            self.queued[node] = 1
            back: cython.Py_ssize_t = self.front + self.size
            self.queue[back if back < len(self.queue) else back - len(self.queue)] = node
            self.size += 1

    @cython.cfunc
    @cython.inline
    def pop(self) -> cython.int:
        node: cython.int = self.queue[self.front]
        self.front = self.front + 1 if self.front + 1 < len(self.queue) else 0
        self.size -= 1
        self.queued[node] = 0
        self.steps += 1
        if self.steps & PULSE == 0:
            pulse(self.poll)
        return node

    @cython.cfunc
    @cython.overflowcheck(True)
    def settle(self) -> cython.int:
        """Scan until no value falls and return -1, or an edge that closes a negative cycle."""
        edge: cython.int
        while self.size:
            node: cython.int = self.pop()
            if self.depth[node] < 0:
                continue
            for edge in range(self.first[node], self.first[node + 1]):
                if self.alive is not None and not self.alive[edge]:
                    continue
                head: cython.int = self.target[edge]
                offer: cython.longlong = self.value[node] + self.weights[edge]
                if self.component is not None and self.state[head] != FINITE:
                    if self.state[head] == UNBOUNDED:
                        continue
                    self.state[head] = FINITE
                elif offer >= self.value[head]:
                    continue
                inside: cython.bint = (
                    self.component is None or self.component[head] == self.component[node]
                )
                if inside and not self.graft(head, node):
                    return edge
                self.value[head], self.arrival[head] = offer, edge
        return -1

    @cython.cfunc
    @cython.inline
    def graft(self, node: cython.int, parent: cython.int) -> cython.bint:
        """Hang a node under a new parent, without its descendants. Fail if that closes a cycle."""
        if node == parent:
            return False
        if self.depth[node] >= 0:
            below: cython.int = self.after[node]
            while self.depth[below] > self.depth[node]:
                if below == parent:
                    return False
                self.depth[below] = -1
                below = self.after[below]
            self.link(self.before[node], below)
        self.link(node, self.after[parent])
        self.link(parent, node)
        self.depth[node] = self.depth[parent] + 1
        self.push(node)
        return True

    @cython.cfunc
    @cython.inline
    def link(self, one: cython.int, other: cython.int) -> cython.void:
        self.after[one] = other
        self.before[other] = one

    @cython.cfunc
    def cycle(self, closing: cython.int) -> list[int]:
        """The cycle that an edge closes, from that edge's target on."""
        walk = [closing]
        node: cython.int = self.source(closing)
        while node != self.target[closing]:
            walk.append(self.arrival[node])
            node = self.source(self.arrival[node])
        walk.reverse()
        return walk

    @cython.cfunc
    def source(self, edge: cython.int) -> cython.int:
        low: cython.int = 0
        high: cython.int = len(self.first) - 1
        while high - low > 1:
            middle: cython.int = low + ((high - low) >> 1)
            if self.first[middle] <= edge:
                low = middle
            else:
                high = middle
        return low

    @cython.cfunc
    def spread_unbounded(self, start: cython.int) -> cython.void:
        """Give up the scan, and mark all that a negative cycle through `start` leads to."""
        edge: cython.int
        while self.size:
            self.pop()
        self.state[start], self.arrival[start] = UNBOUNDED, -1
        self.push(start)
        while self.size:
            node: cython.int = self.pop()
            for edge in range(self.first[node], self.first[node + 1]):
                head: cython.int = self.target[edge]
                if (self.alive is None or self.alive[edge]) and self.state[head] != UNBOUNDED:
                    self.state[head], self.arrival[head] = UNBOUNDED, edge
                    self.push(head)


def bellman_ford(
    graph: Graph,
    weights: cython.longlong[::1],
    sources: dict[int, int],
    alive: Mask | None,
    poll: Poll,
) -> tuple[bytearray, Numbers, array[int], dict[int, list[int]]]:
    """Each node's state, distance and last edge, and negative cycles by the node they start at.

    The last edges lead back from a finite node to a source, and from an unbounded one to the
    start of a cycle. Components are settled one by one, each after all that lead to it.
    """
    component = components(graph, alive, poll)
    labels = _labels(graph.nodes, UNREACHED)
    forest: _Forest = _Forest(graph, weights, alive, labels, poll)
    forest.component = component
    source: cython.int
    for source, value in sources.items():
        forest.state[source], forest.value[source] = FINITE, value
    order: cython.int[::1] = grouped(component, graph.nodes, None, poll)[1]
    cycles = {}
    place: cython.int
    for place in range(len(order) - 1, -1, -1):
        node: cython.int = order[place]
        if forest.state[node] == FINITE:
            forest.plant(node)
        if place == 0 or forest.component[order[place - 1]] != forest.component[node]:
            closing: cython.int = forest.settle()
            if closing >= 0:
                cycles[forest.target[closing]] = forest.cycle(closing)
                forest.spread_unbounded(forest.target[closing])
    return labels[0], labels[1], labels[2], cycles


def potentials(
    graph: Graph, weights: cython.longlong[::1], alive: Mask | None, poll: Poll
) -> tuple[Numbers, list[int] | None]:
    """Potentials with p[target] <= p[source] + weight on each alive edge, or a negative cycle."""
    labels = _labels(graph.nodes, FINITE)
    forest: _Forest = _Forest(graph, weights, alive, labels, poll)
    node: cython.int
    for node in range(len(forest.state)):
        forest.plant(node)
    closing: cython.int = forest.settle()
    return labels[1], None if closing < 0 else forest.cycle(closing)


def _labels(nodes: int, state: int) -> tuple[bytearray, Numbers, array[int]]:
    values = array("q", [0]) * nodes if cython.compiled else [0] * nodes
    return bytearray([state]) * nodes, values, filled(nodes, -1)
