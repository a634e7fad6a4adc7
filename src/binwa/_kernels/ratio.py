"""The least ratio of weight to count over the cycles of a graph, exactly.

Policy iteration proposes a cycle. A shortest-path search on the costs at its ratio then yields
either potentials, which prove it best and are checked, or a better cycle, which is tried next
(Newton's method). Both can be slow on contrived graphs, so the rounds of policy iteration are
capped, and after a few steps of Newton's method every other step narrows an interval around the
optimum by a quarter. Two ratios differ by at least 1 / (nC)^2, so the worst case is
O(nm log(nWC)) arithmetic operations, for n nodes, m edges, weights up to W and counts up to C.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from binwa._kernels.bellman import potentials
from binwa._kernels.components import recurrent
from binwa._kernels.costs import costs_at, total, without_slack
from binwa._kernels.graph import Graph, Mask, packed, scatter, where
from binwa._kernels.howard import iterate_policies
from binwa._kernels.loading import Poll, exactly
from binwa._kernels.paths import path
from binwa._model.errors import InternalError

POLICY_ROUNDS = 50
POLICY_PATIENCE = 3
NEWTON_STEPS = 20
_SHORTCUTS_TRIED = 16


class Ratio:
    """The least ratio, a Fraction or minus infinity, and the cycles that attain it."""

    def __init__(
        self, problem: _Problem, value: Fraction | float, cycle: list[int], level: Mask | None
    ) -> None:
        self.value = value
        self._problem = problem
        self._found = cycle
        self._level = level

    def tight(self) -> bytearray:
        """The mask of the edges on a cycle with weight = value * count, even if both are 0."""
        return bytearray(self._tight)

    @cached_property
    def cycle(self) -> list[int]:
        """A simple cycle with this ratio: the shortest through one of a few of the tight edges."""
        best = self._found
        if self._level is None or len(best) == 1 or self._tight.count(1) == len(best):
            return best
        graph, counts = self._problem.graph, self._problem.counts
        counting = [edge for edge in where(self._tight) if counts[edge]]
        for edge in counting[:: math.ceil(len(counting) / _SHORTCUTS_TRIED)]:
            home = scatter(graph.nodes, [graph.source(edge)])
            back = path(graph, [graph.target[edge]], home, self._tight, self._problem.poll)
            if back is not None and len(back[1]) + 1 < len(best):
                best = [edge, *back[1]]
        return best

    @cached_property
    def _tight(self) -> bytearray:
        if self._level is None:
            raise ValueError("only a finite ratio has tight edges")
        return recurrent(self._problem.graph, None, self._level, self._problem.poll)


def least_ratio(
    graph: Graph,
    weights: Sequence[int],
    counts: Sequence[int],
    alive: Mask | None = None,
    poll: Poll = None,
) -> Ratio | None:
    """The least sum(weights) / sum(counts) over the alive cycles, or None if none has a ratio.

    No count is negative. A cycle of count 0 has the ratio minus infinity if its weight is
    negative, and else has none.
    """
    graph.check_per_edge(weights, counts, alive)
    inner = recurrent(graph, None, alive, poll)
    if 1 not in inner:
        return None
    problem = _Problem(graph, weights, counts, inner, poll)
    cycle = problem.first_cycle()
    return None if cycle is None else _descend(problem, cycle)


class _Problem:
    """A graph with its weights and counts, and the mask of the edges that lie on a cycle."""

    def __init__(
        self, graph: Graph, weights: Sequence[int], counts: Sequence[int], inner: Mask, poll: Poll
    ) -> None:
        self.graph = graph
        self.weights = packed(weights)
        self.counts = packed(counts)
        self.inner = inner
        self.poll = poll

    def first_cycle(self) -> list[int] | None:
        """A good cycle, or failing that one that counts, or failing that a negative one."""
        columns = self.weights, self.counts, self.inner
        limits = POLICY_ROUNDS, POLICY_PATIENCE, self.poll
        cycle = exactly(iterate_policies, self.graph, *columns, *limits)
        return cycle or self.challenge(1, 0)[0] or self.challenge(0, 1)[0]

    def ratio_of(self, cycle: list[int]) -> Fraction | None:
        """The ratio of a cycle that has one, with None for minus infinity."""
        weight, count = exactly(total, self.weights, cycle), exactly(total, self.counts, cycle)
        if count == 0 and weight >= 0:
            raise InternalError("a cycle that neither counts nor gains was taken for a better one")
        return Fraction(weight, count) if count else None

    def challenge(self, p: int, q: int) -> tuple[list[int] | None, bytearray | None]:
        """A cycle that beats p/q, or else the edges without slack under checked potentials."""
        costs = exactly(costs_at, p, q, self.weights, self.counts, self.inner)
        potential, cycle = exactly(potentials, self.graph, costs, self.inner, self.poll)
        if cycle is not None:
            return cycle, None
        level = exactly(without_slack, self.graph, costs, potential, self.inner)
        if level is None:
            raise InternalError("the potentials of a least cycle ratio do not prove it least")
        return None, level


def _descend(problem: _Problem, cycle: list[int]) -> Ratio:
    """Go from a cycle to better ones until none is left."""
    steps = 0
    floor = None
    while (value := problem.ratio_of(cycle)) is not None:
        better, level = problem.challenge(value.numerator, value.denominator)
        if better is None:
            return Ratio(problem, value, cycle, level)
        cycle = better
        steps += 1
        if steps > NEWTON_STEPS and (value := problem.ratio_of(cycle)) is not None:
            if floor is None:
                floor = Fraction(min(0, min(problem.weights)) * problem.graph.nodes)
            if floor < value:
                probe = _near_middle(floor, value)
                better, _ = problem.challenge(probe.numerator, probe.denominator)
                floor, cycle = (probe, cycle) if better is None else (floor, better)
    return Ratio(problem, -math.inf, cycle, None)


def _near_middle(low: Fraction, high: Fraction) -> Fraction:
    """A fraction with a small denominator in the middle half of an interval."""
    denominator = math.ceil(2 / (high - low))
    return Fraction(round((low + high) / 2 * denominator), denominator)
