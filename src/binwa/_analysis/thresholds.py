"""The runs whose value under `inf`, `sup`, `liminf` or `limsup` is at most a threshold.

The guard carries the best value of each backward state, and each slot the *excess* of its worst
child: its value so far less the threshold. Numbers are kept within a `reach`. Beyond it they are
rounded against the run, which keeps only runs that truly pass, or generously, which keeps all that
do. Where weights have one sign, both give the same words.

A light loop beside a heavy threshold has too many sums to list. A generous machine with a
`patience` counts only so many light weights for each child, which is often enough to refute.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from binwa._analysis.layer import PASSES, Layer
from binwa._analysis.steps import Emitted, Step
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Lowered
from binwa._lowering.walkers import plus
from binwa._model.values import INF

_Amount = int | float
_Cost = tuple[_Amount, int]
"""An amount, and how many light weights it holds if those are being counted."""

_FREE: _Cost = (-INF, 0)
_HEAVY_STEPS = 64
"""A weight is light if the threshold holds it more often than this."""


class _Memory(NamedTuple):
    excesses: tuple[_Cost, ...]
    guard: tuple[tuple[int, _Cost], ...]
    has_begun: bool
    """For `inf`, that a value has passed. For `sup` and `limsup`, that from now on all must."""


class Checked(NamedTuple):
    letter: int
    marks: int


@dataclass
class Passing:
    """The machine that holds the values to a threshold."""

    lowered: Lowered
    function: str
    threshold: int
    reach: int
    is_generous: bool
    patience: int | None = None
    has_rounded: bool = False

    def over(self, runs: Layer[Step]) -> Layer[Checked]:
        guard = self._next_guard({DONE: (0, 0)}, self.lowered.edge)
        start = _Memory((), guard, self.function == "sup")
        return runs.product(self._step, [start], alive=runs.useful, marks=PASSES)

    def _step(self, now: _Memory, step: Step) -> Iterator[tuple[_Memory, Checked]]:
        guard = dict(now.guard)
        next_guard = self._next_guard(guard, step.letter)
        for checked, passes, has_begun in self._choices(now, step):
            excesses = self._excesses(now, step, checked, guard)
            if excesses is not None:
                label = Checked(step.letter, step.marks | PASSES * passes)
                yield _Memory(excesses, next_guard, has_begun), label

    def _choices(self, now: _Memory, step: Step) -> Iterator[tuple[Sequence[Emitted], bool, bool]]:
        """The values to check, whether that earns the mark, and whether the phase has begun."""
        if self.function in ("sup", "limsup"):
            if not now.has_begun:
                yield (), False, False
            yield step.values, True, True
            return
        yield (), now.has_begun, now.has_begun
        if not now.has_begun and all(excess == _FREE for excess in now.excesses):
            yield from (([value], True, self.function == "inf") for value in step.values)

    def _excesses(
        self, now: _Memory, step: Step, checked: Sequence[Emitted], guard: dict[int, _Cost]
    ) -> tuple[_Cost, ...] | None:
        """The excesses after the step, or None if some child can no longer end without one."""
        worst = [_FREE] * (len(step.states) + 1)  # The last is for those that are DONE.
        for move, excess in zip(step.moves, now.excesses, strict=True):
            worst[move.slot] = max(worst[move.slot], self._added(excess, move.weight))
        for value in checked:
            amount = plus(guard[value.behind][0], value.weight, -self.threshold)
            worst[value.slot] = max(worst[value.slot], (amount, 0))
        ahead = self.lowered.ahead
        for slot, state in enumerate((*step.states, DONE)):
            if -worst[slot][0] >= ahead.most[state]:
                worst[slot] = _FREE
                continue
            if -worst[slot][0] < ahead.least[state]:
                return None
            worst[slot] = self._rounded(worst[slot])
            if worst[slot][0] == INF:
                return None
        return tuple(worst[:-1])

    def _next_guard(self, guard: dict[int, _Cost], letter: int) -> tuple[tuple[int, _Cost], ...]:
        best: dict[int, _Cost] = {DONE: (0, 0)}
        for state, target, weight in self.lowered.behind.arrivals(letter, guard):
            best[state] = min(best.get(state, (INF, 0)), self._added(guard[target], weight))
        return tuple((state, self._rounded(best[state])) for state in sorted(best))

    def _added(self, cost: _Cost, weight: int) -> _Cost:
        amount, lights = cost
        if isinstance(amount, float):
            return cost
        if self.patience is None or not 0 < weight * _HEAVY_STEPS < abs(self.threshold):
            return amount + weight, lights
        return cost if lights == self.patience else (amount + weight, lights + 1)

    def _rounded(self, cost: _Cost) -> _Cost:
        amount = cost[0]
        if isinstance(amount, float) or abs(amount) <= self.reach:
            return cost
        self.has_rounded = True
        if amount > 0:
            return self.reach if self.is_generous else INF, 0
        return _FREE if self.is_generous else (-self.reach, 0)
