"""The runs whose value under `inf`, `sup`, `liminf` or `limsup` is at most a threshold.

The guard carries the best value of each backward state, and each slot the *allowance* of its worst
child: how much that child may still collect. Numbers are kept within a `reach`. Beyond it they are
rounded against the run, which keeps only runs that truly pass, or in its favour, which keeps all
that do. Where weights have one sign, both give the same words.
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


class _Memory(NamedTuple):
    allowances: tuple[_Amount, ...]
    guard: tuple[tuple[int, _Amount], ...]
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
    has_rounded: bool = False

    def over(self, runs: Layer[Step]) -> Layer[Checked]:
        guard = self._next_guard({DONE: 0}, self.lowered.edge)
        start = _Memory((), guard, self.function == "sup")
        return runs.product(self._step, [start], alive=runs.useful, marks=PASSES)

    def _step(self, now: _Memory, step: Step) -> Iterator[tuple[_Memory, Checked]]:
        guard = dict(now.guard)
        next_guard = self._next_guard(guard, step.letter)
        for checked, passes, has_begun in self._choices(now, step):
            allowances = self._allowances(now, step, checked, guard)
            if allowances is not None:
                label = Checked(step.letter, step.marks | PASSES * passes)
                yield _Memory(allowances, next_guard, has_begun), label

    def _choices(self, now: _Memory, step: Step) -> Iterator[tuple[Sequence[Emitted], bool, bool]]:
        """The values to check, whether that earns the mark, and whether the phase has begun."""
        if self.function in ("sup", "limsup"):
            if not now.has_begun:
                yield (), False, False
            yield step.values, True, True
            return
        yield (), now.has_begun, now.has_begun
        if not now.has_begun and all(allowance == INF for allowance in now.allowances):
            yield from (([value], True, self.function == "inf") for value in step.values)

    def _allowances(
        self, now: _Memory, step: Step, checked: Sequence[Emitted], guard: dict[int, _Amount]
    ) -> tuple[_Amount, ...] | None:
        """The allowances after the step, or None if some child can no longer keep its own."""
        left: list[_Amount] = [INF] * (len(step.states) + 1)  # The last is for those that are DONE.
        for move, allowance in zip(step.moves, now.allowances, strict=True):
            left[move.slot] = min(left[move.slot], plus(allowance, -move.weight))
        for value in checked:
            allowance = plus(self.threshold, -value.weight, -guard[value.behind])
            left[value.slot] = min(left[value.slot], allowance)
        ahead = self.lowered.ahead
        for slot, state in enumerate((*step.states, DONE)):
            if left[slot] >= ahead.most[state]:
                left[slot] = INF
            elif left[slot] < ahead.least[state]:
                return None
            else:
                left[slot] = -self._rounded(-left[slot])
        return None if -INF in left else tuple(left[:-1])

    def _next_guard(
        self, guard: dict[int, _Amount], letter: int
    ) -> tuple[tuple[int, _Amount], ...]:
        best: dict[int, _Amount] = {DONE: 0}
        for state, target, weight in self.lowered.behind.arrivals(letter, guard):
            best[state] = min(best.get(state, INF), plus(guard[target], weight))
        return tuple((state, self._rounded(best[state])) for state in sorted(best))

    def _rounded(self, cost: _Amount) -> _Amount:
        if isinstance(cost, float) or abs(cost) <= self.reach:
            return cost
        self.has_rounded = True
        if cost > 0:
            return self.reach if self.is_generous else INF
        return -INF if self.is_generous else -self.reach
