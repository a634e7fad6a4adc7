"""Breadth-first search: what can be reached, and the shortest walk that ends in a wanted edge."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

import cython

from binwa._kernels.graph import Graph, Mask
from binwa._kernels.loading import Poll, pulse
from binwa._kernels.scratch import zeros

PULSE = cython.declare(cython.int, 0xFFFF)


@cython.final
@cython.cclass
class _Search:
    """The nodes found so far, in order, each with the edge that led to it."""

    first: cython.int[::1]
    target: cython.int[::1]
    alive: cython.const_uchar[::1]
    seen: cython.uchar[::1]
    queue: cython.int[::1]
    arrival: cython.int[::1]  # By place in the queue, the edge taken, or -1 at a source.
    before: cython.int[::1]  # By place in the queue, the place of that edge's source.
    size: cython.int

    def __init__(self, graph: Graph, sources: Iterable[int], alive: Mask | None) -> None:
        graph.check_per_edge(alive)
        self.first, self.target, self.alive = graph.first, graph.target, alive
        nodes = graph.nodes
        self.seen = zeros("B", nodes, sparse=True)
        self.queue, self.arrival, self.before = [zeros("i", nodes, sparse=True) for _ in range(3)]
        self.size = 0
        for source in sources:
            if not 0 <= source < nodes:
                raise IndexError(f"there is no node {source}")
            self.visit(source, -1, -1)

    @cython.cfunc
    @cython.inline
    def visit(self, node: cython.int, edge: cython.int, before: cython.int) -> cython.void:
        if not self.seen[node]:
            self.seen[node] = 1
            self.queue[self.size] = node
            self.arrival[self.size] = edge
            self.before[self.size] = before
            self.size += 1

    @cython.cfunc
    def run(self, keys: cython.int[::1], ends: Mask | None, poll: Poll) -> list[int] | None:
        wanted: cython.const_uchar[::1] = ends
        place: cython.int = 0
        edge: cython.int
        while place < self.size:
            node: cython.int = self.queue[place]
            for edge in range(self.first[node], self.first[node + 1]):
                if self.alive is None or self.alive[edge]:
                    if wanted is not None and wanted[keys[edge]]:
                        return self.walk_through(place, edge)
                    self.visit(self.target[edge], edge, place)
            place += 1
            if place & PULSE == 0:
                pulse(poll)
        return None

    @cython.cfunc
    def walk_through(self, place: cython.int, edge: cython.int) -> list[int]:
        walk = [edge]
        while self.arrival[place] >= 0:
            walk.append(self.arrival[place])
            place = self.before[place]
        walk.reverse()
        return walk


def reachable(
    graph: Graph, sources: Iterable[int], alive: Mask | None = None, poll: Poll = None
) -> bytearray:
    """The mask of the nodes that can be reached from the sources, themselves included."""
    search: _Search = _Search(graph, sources, alive)
    search.run(graph.target, None, poll)
    return bytearray(search.seen)


def walk_until(
    graph: Graph,
    sources: Iterable[int],
    keys: array[int],
    wanted: Mask,
    alive: Mask | None = None,
    poll: Poll = None,
) -> list[int] | None:
    """A shortest walk from a source whose last edge e has wanted[keys[e]] set, if there is one.

    With the graph's targets for keys, it is a shortest non-empty walk to a wanted node.
    """
    graph.check_per_edge(keys)
    search: _Search = _Search(graph, sources, alive)
    return search.run(keys, wanted, poll)
