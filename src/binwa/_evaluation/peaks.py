"""The least lim sup average on a lasso whose values drift, where the parent has a choice.

In round t a value is `slope * t + base`. If the slopes of some cycle add up to less than zero, the
answer is minus infinity. Otherwise each node has a *height* such that an edge's slope is the height
it climbs plus a *toll* of at least zero. For a ratio r, the sum of `value - r` so far, divided by
t, is then the height of the node plus a *level*, and must stay at most zero. A toll raises the
level. Only a long stay in a *basin*, a component of free edges below some height, can lower it,
and at best to the least mean per round of its cycles.

So a run hops from basin to basin. Each hop needs some headroom, which the basin that it leaves
provides from some r on. The answer is the least r at which the hops make an accepting cycle.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from binwa._evaluation.blocks import Block
from binwa._evaluation.numbers import terms_in
from binwa._evaluation.ratios import Chains
from binwa._evaluation.runs import Ring, Runs
from binwa._kernels.components import components, recurrent
from binwa._kernels.graph import scatter, where
from binwa._kernels.paths import distances, negative_cycle
from binwa._kernels.ratio import least_ratio
from binwa._model.budget import Budget
from binwa._model.values import INF, Value


class _Basin(NamedTuple):
    edges: tuple[int, ...]
    height: int


def least_peak(tail: Block, required: int, budget: Budget) -> Value:
    """`tail` is one accepting component, spelt out, with values linear in its variable."""
    ring = Ring(tail.body, budget)
    chains = Chains(ring)
    slopes = [(*terms_in(value, tail.variable), 0)[1] for value in chains.values]
    if negative_cycle(chains.graph, slopes, None, budget.check) is not None:
        return -INF
    bases = [terms_in(value, tail.variable)[0] for value in chains.values]
    land = _Land(chains, slopes, bases, set(ring.first.values()), budget)
    hops = list(land.hops(required))

    def suffices(ratio: Value) -> bool:
        cell = tuple((source, target, mark, ()) for source, target, mark, r in hops if r <= ratio)
        return Runs([Block([cell], INF)], required, budget).accepts

    ratios = sorted({hop[3] for hop in hops} - {INF})
    return [*ratios, INF][bisect_left(ratios, True, key=suffices)]


class _Land:
    def __init__(
        self, chains: Chains, slopes: list[int], bases: list[int], starts: set[int], budget: Budget
    ) -> None:
        """`starts` are the nodes at which a round begins."""
        self._chains, self._bases, self._starts, self._budget = chains, bases, starts, budget
        graph = self._graph = chains.graph
        self._ends = list(zip(graph.sources(), graph.target, strict=True))
        heights = self._heights = distances(
            graph, slopes, range(graph.nodes), None, budget.check
        ).value
        self._tolls = [
            s + heights[a] - heights[b] for s, (a, b) in zip(slopes, self._ends, strict=True)
        ]
        self._into: list[list[int]] = [[] for _ in range(graph.nodes)]
        for edge, target in enumerate(graph.target):
            self._into[target].append(edge)

    def hops(self, required: int) -> Iterator[tuple[int, int, int, Value]]:
        """Two basins, a mark to collect on the way or none, and the least ratio that allows it."""
        basins, ratio = self._basins(), cache(self._ratio)
        for j, goal in enumerate(basins):
            plain = self._headroom({self._ends[edge][0]: goal.height for edge in goal.edges})
            for mark in [0, *(1 << bit for bit in range(required.bit_length()))]:
                needs = self._headroom(self._through(mark, plain)) if mark else plain
                for i, basin in enumerate(basins):
                    need = min(needs[self._ends[edge][0]] for edge in basin.edges)
                    yield i, j, mark, ratio(basin, max(need, basin.height))

    def _basins(self) -> list[_Basin]:
        found: dict[tuple[int, ...], int] = {}
        tops = [max(self._heights[a], self._heights[b]) for a, b in self._ends]
        for height in sorted(set(tops)):
            self._budget.check()
            free = bytes(
                not toll and top <= height for toll, top in zip(self._tolls, tops, strict=True)
            )
            component = components(self._graph, free)
            inside: dict[int, list[int]] = {}
            for edge in where(recurrent(self._graph, None, free)):
                inside.setdefault(component[self._ends[edge][0]], []).append(edge)
            for edges in inside.values():
                found.setdefault(tuple(edges), height)
        return [_Basin(*basin) for basin in found.items()]

    def _through(self, mark: int, needs: dict[int, int]) -> dict[int, int]:
        """The headroom for paths that begin with an edge that has the mark."""
        found: dict[int, int] = {}
        for edge, (source, target) in enumerate(self._ends):
            if self._chains.marks[edge] & mark:
                need = max(self._heights[source], self._tolls[edge] + needs[target])
                found[source] = min(need, found.get(source, need))
        return found

    def _headroom(self, goals: dict[int, int]) -> dict[int, int]:
        """How far below zero the level must be at each node, to reach a goal with what it needs."""
        needs, todo = dict(goals), deque(goals)
        while todo:
            self._budget.check()
            target = todo.popleft()
            for edge in self._into[target]:
                source = self._ends[edge][0]
                need = max(self._heights[source], self._tolls[edge] + needs[target])
                if source not in needs or need < needs[source]:
                    needs[source] = need
                    todo.append(source)
        return needs

    def _ratio(self, basin: _Basin, headroom: int) -> Value:
        """The least ratio at which a stay in the basin gives that much headroom."""
        weights = [
            base + (headroom - self._heights[source] if source in self._starts else 0)
            for base, (source, _) in zip(self._bases, self._ends, strict=True)
        ]
        alive = scatter(len(weights), basin.edges)
        found = least_ratio(self._graph, weights, self._chains.counts, alive, self._budget.check)
        return INF if found is None else found.value
