"""The accepting runs of a spec, as a finite graph with no weight summed yet.

A configuration adds to the skeleton the slots of the forward children, whose breakpoints make each
of them end, and the *guard*: the states from which a backward child would accept here. The guard
is a function of the past, and a backward call is allowed only if its state is in it. Neither
depends on how many children are active, so the graph is finite at any width.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from binwa._analysis.layer import AHEAD_ENDS, EMITS, Layer
from binwa._analysis.skeleton import Arc
from binwa._analysis.steps import Emitted, Slots, Step, regroup
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Begun, Entry, Lowered, lower
from binwa._model.spec import Spec


class _Configuration(NamedTuple):
    slots: Slots
    guard: frozenset[int]
    has_emitted: bool
    """Set only where one value is enough."""


def runs_over(
    skeleton: Layer[Arc], lowered: Lowered, finite: bool, apart: bool = False
) -> Layer[Step]:
    """With `finite`, a run that has emitted keeps the mark EMITS. For `apart` see `regroup`."""
    skeleton.effort.budget.stage = "following the children"

    def step(now: _Configuration, arc: Arc) -> Iterator[tuple[_Configuration, Step]]:
        entries = lowered.labels[arc.label]
        ways_on = [lowered.ahead.moves[state].get(arc.letter, ()) for state, _ in now.slots]
        ways_in = [ways_to_begin(entry, arc.letter, now.guard) for entry in entries]
        if not all(ways_on) or not all(ways_in):
            return
        guard = next_guard(lowered, now.guard, arc.letter)
        for begun in product(*ways_in):
            calls = [(entry, b) for entry, b in zip(entries, begun, strict=True) if b is not None]
            emits = now.has_emitted or any(entry.emits for entry, _ in calls)
            joining = [call.ahead for _, call in calls]
            for chosen in product(*ways_on):
                group = regroup(lowered.ahead, now.slots, chosen, joining, apart)
                values = tuple(
                    Emitted(call.weight, slot, call.behind)
                    for (entry, call), slot in zip(calls, group.joined, strict=True)
                    if entry.is_measured
                )
                marks = arc.marks | EMITS * emits | AHEAD_ENDS * group.is_breakpoint
                yield (
                    _Configuration(group.slots, guard, finite and emits),
                    Step(arc.letter, marks, arc.label, values, group.moves, group.states),
                )

    start = _Configuration((), first_guard(lowered), False)
    return skeleton.product(step, [start], alive=skeleton.useful, marks=EMITS | AHEAD_ENDS)


def accepted_runs(spec: Spec, skeleton: Layer[Arc]) -> Layer[Step]:
    """The runs without their weights, which is all that the accepted language needs."""
    return runs_over(skeleton, lower(spec, "language", skeleton.effort), spec.parent.finite)


def first_guard(lowered: Lowered) -> frozenset[int]:
    """The guard before the first letter. DONE is in every guard."""
    return next_guard(lowered, frozenset([DONE]), lowered.edge)


def next_guard(lowered: Lowered, guard: frozenset[int], letter: int) -> frozenset[int]:
    return frozenset([DONE, *(state for state, _, _ in lowered.behind.arrivals(letter, guard))])


def ways_to_begin(entry: Entry, letter: int, guard: frozenset[int]) -> list[Begun | None]:
    """How a call can begin so that its backward half accepts. None stands for silence."""
    starts = [begun for begun in entry.starts.get(letter, ()) if begun.behind in guard]
    return [*starts, None] if entry.may_be_silent else [*starts]
