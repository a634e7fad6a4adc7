"""Reachability and shortest paths, for weights of any sign and size. A walk is a list of edges."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence

from binwa._kernels.bellman import bellman_ford, potentials
from binwa._kernels.breadth import reachable, walk_until
from binwa._kernels.components import recurrent
from binwa._kernels.dijkstra import dijkstra, none_negative
from binwa._kernels.graph import Graph, Mask, Numbers, packed, scatter, where
from binwa._kernels.loading import Poll, exactly

__all__ = [
    "FINITE",
    "UNBOUNDED",
    "UNREACHED",
    "Distances",
    "coreachable",
    "distances",
    "negative_cycle",
    "path",
    "reachable",
]

UNREACHED, FINITE, UNBOUNDED = 0, 1, 2


def coreachable(
    graph: Graph, goal_mask: Mask, alive: Mask | None = None, poll: Poll = None
) -> bytearray:
    """The mask of the nodes from which a goal can be reached, the goals included."""
    return reachable(graph.reversed(alive, poll)[0], where(goal_mask), None, poll)


def path(
    graph: Graph,
    sources: Iterable[int],
    goal_mask: Mask,
    alive: Mask | None = None,
    poll: Poll = None,
) -> tuple[int, list[int]] | None:
    """A nearest goal and a walk of fewest edges to it, which is empty if a source is a goal."""
    if len(goal_mask) != graph.nodes:
        raise ValueError(f"{len(goal_mask)} values were given for {graph.nodes} nodes")
    starts = list(sources)
    for source in starts:
        if goal_mask[source]:
            return source, []
    walk = walk_until(graph, starts, graph.target, goal_mask, alive, poll)
    return None if walk is None else (graph.target[walk[-1]], walk)


class Distances:
    """The least weight of a walk from the sources to each node.

    `state` says for each node whether it is UNREACHED, FINITE or UNBOUNDED (minus infinity), and
    `value` holds the distances of the finite ones.
    """

    def __init__(
        self,
        graph: Graph,
        sources: Iterable[int],
        alive: Mask | None,
        state: bytearray,
        value: Numbers,
        arrival: array[int],
        cycles: Mapping[int, list[int]] | None = None,
    ) -> None:
        self.state = state
        self.value = value
        self._graph = graph
        self._sources = sources
        self._alive = alive
        self._arrival = arrival
        self._cycles = cycles or {}

    def path_to(self, node: int) -> list[int]:
        """A lightest walk from a source to a finite node."""
        if self.state[node] != FINITE:
            raise ValueError(f"node {node} has no lightest walk")
        return self._trace_back(node)[1]

    def pump_to(self, node: int) -> tuple[list[int], list[int], list[int]]:
        """A stem from a source, a negative cycle, and a tail from there to an unbounded node."""
        if self.state[node] != UNBOUNDED:
            raise ValueError(f"no negative cycle leads to node {node}")
        start, tail = self._trace_back(node)
        stem = path(self._graph, self._sources, scatter(len(self.state), [start]), self._alive)
        assert stem is not None
        return stem[1], list(self._cycles[start]), tail

    def _trace_back(self, node: int) -> tuple[int, list[int]]:
        walk = []
        while (edge := self._arrival[node]) >= 0:
            walk.append(edge)
            node = self._graph.source(edge)
        return node, walk[::-1]


def distances(
    graph: Graph,
    weights: Sequence[int],
    sources: Mapping[int, int] | Iterable[int],
    alive: Mask | None = None,
    poll: Poll = None,
) -> Distances:
    """The distances from some nodes, each of which starts at the value it maps to, or else at 0."""
    graph.check_per_edge(weights, alive)
    starts = dict(sources) if isinstance(sources, Mapping) else dict.fromkeys(sources, 0)
    if starts and not 0 <= min(starts) <= max(starts) < graph.nodes:
        raise IndexError("a source is not a node")
    alive = None if alive is None else bytes(alive)
    numbers = packed(weights)
    if exactly(none_negative, numbers, alive):
        reached = exactly(dijkstra, graph, numbers, starts, alive, poll)
        return Distances(graph, starts, alive, *reached)
    labels = exactly(bellman_ford, graph, numbers, starts, alive, poll)
    return Distances(graph, starts, alive, *labels)


def negative_cycle(
    graph: Graph, weights: Sequence[int], alive: Mask | None = None, poll: Poll = None
) -> list[int] | None:
    """A simple cycle of negative weight anywhere in the alive subgraph, if there is one."""
    graph.check_per_edge(weights, alive)
    inner = recurrent(graph, None, alive, poll)
    return exactly(potentials, graph, packed(weights), inner, poll)[1]
