"""The least ratio of weight to count over the cycles of a graph, exactly.

Policy iteration proposes a cycle and potentials. No answer is given until potentials have been
checked against every edge (see `costs`), so nothing rests on how they were found.

Policy iteration mostly needs a few dozen rounds, but on some graphs it needs one for each node or
more, so its rounds are capped. Bellman-Ford then takes over: at the ratio of the best cycle it
finds either potentials or a better cycle, which is tried next (Newton's method). After a few such
steps, every other step cuts a quarter or more off an interval that holds the optimum. Two ratios
differ by at least 1 / (nC)^2, so the worst case is O(nm log(nWC)) arithmetic operations, for n
nodes, m edges, weights up to W and counts up to C.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from binwa._kernels.bellman import potentials
from binwa._kernels.components import recurrent
from binwa._kernels.costs import costs_at, total, without_slack
from binwa._kernels.graph import Graph, Mask, packed, scatter
from binwa._kernels.howard import iterate_policies
from binwa._kernels.loading import Poll, exactly, pulse
from binwa._kernels.paths import path
from binwa._model.errors import InternalError

POLICY_ROUNDS = 200
POLICY_PATIENCE = 25
NEWTON_STEPS = 20
_NODES_ROOT_PER_SCALE = 125
_SHORTCUT_WORK = 1 << 19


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
        if self._level is None or len(best) in (1, self._level.count(1)):
            return best
        tight_edges = self._tight.count(1)
        if tight_edges == len(best):
            return best
        graph = self._problem.graph
        for edge in self._counting_edges(min(32, 2 + _SHORTCUT_WORK // tight_edges)):
            home = scatter(graph.nodes, [graph.source(edge)])
            back = path(graph, [graph.target[edge]], home, self._tight, self._problem.poll)
            if back is not None and len(back[1]) + 1 < len(best):
                best = [edge, *back[1]]
        return best

    def _counting_edges(self, parts: int) -> Iterator[int]:
        """The first tight edge that counts, if any, in each of so many equal parts of the edges."""
        tight, counts = self._tight, self._problem.counts
        size = math.ceil(len(tight) / parts)
        for begin in range(0, len(tight), size):
            edge = tight.find(1, begin, begin + size)
            while edge >= 0 and not counts[edge]:
                edge = tight.find(1, edge + 1, begin + size)
            if edge >= 0:
                yield edge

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
    # On a large graph, news of a long cycle needs many rounds to spread, and Bellman-Ford is dear.
    scale = max(1, math.isqrt(graph.nodes) // _NODES_ROOT_PER_SCALE)
    limits = scale * POLICY_ROUNDS, scale * POLICY_PATIENCE
    cycle, guess = exactly(iterate_policies, graph, *problem.columns, *limits, poll)
    # Failing that, any cycle that counts, and then any of negative weight.
    cycle = cycle or problem.challenge(1, 0, guess)[0] or problem.challenge(0, 1)[0]
    return None if cycle is None else _descend(problem, cycle, guess)


class _Problem:
    """A graph with its weights and counts, and the mask of the edges that lie on a cycle."""

    def __init__(
        self, graph: Graph, weights: Sequence[int], counts: Sequence[int], inner: Mask, poll: Poll
    ) -> None:
        self.graph = graph
        self.weights = packed(weights)
        self.counts = packed(counts)
        self.inner = inner
        self.columns = self.weights, self.counts, inner
        self.poll = poll

    @cached_property
    def floor(self) -> Fraction:
        """No cycle that counts has a lower ratio. The search raises it."""
        return Fraction(min(0, min(self.weights)) * self.graph.nodes)

    def ratio_of(self, cycle: list[int]) -> Fraction | None:
        """The ratio of a cycle that has one, with None for minus infinity."""
        weight, count = exactly(total, self.weights, cycle), exactly(total, self.counts, cycle)
        if count == 0 and weight >= 0:
            raise InternalError("a cycle that neither counts nor gains was taken for a better one")
        return Fraction(weight, count) if count else None

    def challenge(
        self, p: int, q: int, guess: Sequence[int] | None = None
    ) -> tuple[list[int] | None, bytearray | None]:
        """A cycle that beats p/q, or else the edges without slack under checked potentials."""
        pulse(self.poll)
        if guess is not None:
            level = exactly(without_slack, self.graph, p, q, *self.columns, guess, self.poll)
            if level is not None:
                return None, level
        costs = exactly(costs_at, p, q, *self.columns)
        potential, cycle = exactly(potentials, self.graph, costs, self.inner, self.poll)
        if cycle is not None:
            return cycle, None
        level = exactly(without_slack, self.graph, p, q, *self.columns, potential, self.poll)
        if level is None:
            raise InternalError("the potentials of a least cycle ratio do not prove it least")
        return None, level


def _descend(problem: _Problem, cycle: list[int], guess: Sequence[int] | None) -> Ratio:
    """Go from a cycle to better ones until none is left."""
    steps = 0
    while (value := problem.ratio_of(cycle)) is not None:
        steps += 1
        probe = value
        if steps > NEWTON_STEPS and steps % 2 and problem.floor < value:
            probe = _near_middle(problem.floor, value)
        better, level = problem.challenge(probe.numerator, probe.denominator, guess)
        guess = None
        if better is not None:
            cycle = better
        elif probe == value:
            return Ratio(problem, value, cycle, level)
        else:
            problem.floor = probe
    return Ratio(problem, -math.inf, cycle, None)


def _near_middle(low: Fraction, high: Fraction) -> Fraction:
    """A fraction with a small denominator in the middle half of an interval."""
    denominator = math.ceil(2 / (high - low))
    return Fraction(round((low + high) / 2 * denominator), denominator)
