"""Strongly connected components, and the cycles in them that meet a generalised Büchi condition.

A run can stay for ever in exactly those components whose inner edges together carry every mark,
since one closed walk can pass through all the inner edges of a component.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from binwa._kernels.breadth import walk_until
from binwa._kernels.graph import Graph, Mask, filled, scatter
from binwa._kernels.loading import Poll, pulse
from binwa._kernels.scratch import zeros
from binwa._model.errors import InternalError

PULSE = cython.declare(cython.int, 0xFFFF)
_WORD = 63
_WORD_MASK = 0x7FFF_FFFF_FFFF_FFFF


class Marks:
    """Edge e carries the bit set masks[kinds[e]], and a cycle must collect all of `required`."""

    __slots__ = ("kinds", "masks", "required")

    def __init__(self, kinds: array[int], masks: Sequence[int], required: int) -> None:
        self.kinds = kinds
        self.masks = masks
        self.required = required


@cython.final
@cython.cclass
class _DepthFirst:
    """Gabow's path-based search, on explicit stacks.

    `waiting` holds the visited nodes that have no component yet. They form groups that are known
    to be strongly connected, and `starts` holds the height at which each group begins.
    """

    first: cython.int[::1]
    target: cython.int[::1]
    alive: cython.const_uchar[::1]
    label: cython.int[::1]  # 0 if unvisited, its height while waiting, then -1 - its component.
    waiting: cython.int[::1]
    starts: cython.int[::1]
    path: cython.int[::1]
    resume: cython.int[::1]  # For each node of the path, the next edge to try.
    height: cython.int
    groups: cython.int
    depth: cython.int
    found: cython.int

    def __init__(self, graph: Graph, alive: Mask | None) -> None:
        nodes = graph.nodes
        self.first, self.target, self.alive = graph.first, graph.target, alive
        self.label = zeros("i", nodes)
        self.waiting, self.starts, self.path, self.resume = [
            zeros("i", nodes, sparse=True) for _ in range(4)
        ]
        self.height = self.groups = self.depth = self.found = 0

    @cython.cfunc
    def run(self, component: cython.int[::1], poll: Poll) -> cython.void:
        steps: cython.longlong = 0
        node: cython.int
        for node in range(len(self.label)):
            if self.label[node] == 0:
                self.enter(node)
            while self.depth:
                self.advance()
                steps += 1
                if steps & PULSE == 0:
                    pulse(poll)
        for node in range(len(self.label)):
            component[node] = -1 - self.label[node]

    @cython.cfunc
    @cython.inline
    def enter(self, node: cython.int) -> cython.void:
        self.waiting[self.height] = node
        self.height += 1
        self.label[node] = self.starts[self.groups] = self.height
        self.groups += 1
        self.path[self.depth] = node
        self.resume[self.depth] = self.first[node]
        self.depth += 1

    @cython.cfunc
    @cython.inline
    def advance(self) -> cython.void:
        """Go down the next edge to an unvisited node, or else go back."""
        node: cython.int = self.path[self.depth - 1]
        edge: cython.int
        for edge in range(self.resume[self.depth - 1], self.first[node + 1]):
            if self.alive is None or self.alive[edge]:
                label: cython.int = self.label[self.target[edge]]
                if label == 0:
                    self.resume[self.depth - 1] = edge + 1
                    self.enter(self.target[edge])
                    return
                while 0 < label < self.starts[self.groups - 1]:
                    self.groups -= 1
        self.depth -= 1
        if self.label[node] == self.starts[self.groups - 1]:
            self.groups -= 1
            self.found += 1
            while self.height >= self.starts[self.groups]:
                self.height -= 1
                self.label[self.waiting[self.height]] = -self.found


def components(graph: Graph, alive: Mask | None = None, poll: Poll = None) -> array[int]:
    """The component of each node, from 0. No alive edge leads to a higher component."""
    graph.check_per_edge(alive)
    result = filled(graph.nodes)
    search: _DepthFirst = _DepthFirst(graph, alive)
    search.run(result, poll)
    return result


def recurrent(
    graph: Graph, marks: Marks | None = None, alive: Mask | None = None, poll: Poll = None
) -> bytearray:
    """The mask of the alive edges inside those components that carry every required mark."""
    component = components(graph, alive, poll)
    inner = bytearray(b"\1") * graph.edges if alive is None else bytearray(alive)
    _drop_crossing(graph, component, inner, poll)
    if marks is not None:
        graph.check_per_edge(marks.kinds)
        for shift in range(0, marks.required.bit_length(), _WORD):
            required = marks.required >> shift & _WORD_MASK
            masks = array("q", [mask >> shift & required for mask in marks.masks])
            _drop_lacking(graph, component, inner, marks.kinds, masks, required, poll)
    return inner


def accepting_cycle(
    graph: Graph, marks: Marks | None, start_node: int, alive: Mask | None = None, poll: Poll = None
) -> list[int]:
    """A short non-empty closed walk from `start_node` that collects every required mark.

    It goes to the nearest edge with a mark still missing, again and again, and then home.
    """
    inner = recurrent(graph, None, alive, poll)
    walk: list[int] = []
    node = start_node
    missing = 0 if marks is None else marks.required
    while marks is not None and missing:
        wanted = bytes([mask & missing != 0 for mask in marks.masks])
        leg = _found(walk_until(graph, [node], marks.kinds, wanted, inner, poll))
        walk += leg
        pulse(poll)
        missing &= ~marks.masks[marks.kinds[leg[len(leg) - 1]]]
        node = graph.target[leg[len(leg) - 1]]
    if node != start_node or not walk:
        home = scatter(graph.nodes, [start_node])
        walk += _found(walk_until(graph, [node], graph.target, home, inner, poll))
    return walk


def _found(leg: list[int] | None) -> list[int]:
    if leg is None:
        raise InternalError("a component that should hold an accepting cycle holds none")
    return leg


def _drop_crossing(
    graph: Graph, component: cython.int[::1], alive: cython.uchar[::1], poll: Poll
) -> None:
    first: cython.int[::1] = graph.first
    target: cython.int[::1] = graph.target
    node: cython.int
    edge: cython.int
    for node in range(len(component)):
        if node & PULSE == PULSE:
            pulse(poll)
        for edge in range(first[node], first[node + 1]):
            alive[edge] &= component[target[edge]] == component[node]


@cython.boundscheck(True)
def _drop_lacking(
    graph: Graph,
    component: cython.int[::1],
    inner: cython.uchar[::1],
    kinds: cython.int[::1],
    masks: cython.longlong[::1],
    required: cython.longlong,
    poll: Poll,
) -> None:
    """Drop the components that lack a required mark, for as many marks as fit one word."""
    first: cython.int[::1] = graph.first
    carried: cython.longlong[::1] = array("q", [0]) * len(component)
    node: cython.int
    edge: cython.int
    for node in range(len(component)):
        if node & PULSE == PULSE:
            pulse(poll)
        for edge in range(first[node], first[node + 1]):
            if inner[edge]:
                carried[component[node]] |= masks[kinds[edge]]
    for node in range(len(component)):
        if carried[component[node]] != required:
            for edge in range(first[node], first[node + 1]):
                inner[edge] = 0
