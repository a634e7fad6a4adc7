"""The passes over one recorded log, in order."""

import math
from collections.abc import Callable
from fractions import Fraction
from sys import getsizeof
from typing import TypeAlias

from binwa._model.budget import Budget
from binwa._monitor import scans
from binwa._monitor.fallback import walked
from binwa._monitor.gaps import add_gaps
from binwa._monitor.machines import machine_of
from binwa._monitor.numbers import Numbers
from binwa._monitor.plan import Plan
from binwa._monitor.report import Report
from binwa._monitor.runs import choose_runs, follow_parent
from binwa._monitor.tally import Tally
from binwa._monitor.tape import Tape

Tell: TypeAlias = Callable[[str, int, int | None], None]
"""Told what is being done, how much of it is done, and out of how much if that is known."""


class Measuring:
    """Finds every call's value on a tape. With `keep`, each slot's cells stay on the tape."""

    def __init__(self, plan: Plan, tape: Tape, tell: Tell, keep: bool = False) -> None:
        self._plan, self._tape, self._tell = plan, tape, tell
        self._chooses = plan.choice() is not None
        self._keep = keep or self._chooses
        self._machines = [machine_of(plan, slot, tape.timed, True) for slot in plan.slots]
        slow = [not scans.is_compilable(machine, tape.key_count) for machine in self._machines]
        moves = [move for machine in self._machines for move in machine.all_moves]
        needs = {"before": any(m.before for m in moves), "after": any(m.after for m in moves)}
        self._timing = add_gaps(tape, {side for side in needs if needs[side] or any(slow)})
        if not self._chooses:
            follow_parent(plan, tape)
        self._walked = {
            slot: walked(
                machine, tape, self._timing, plan.letters_calling(slot), self._teller(slot)
            )
            for slot, machine in enumerate(self._machines)
            if slow[slot]
        }
        self.numbers = self._numbers()

    def report(self, top: int) -> Report:
        plan, tape = self._plan, self._tape
        tally = Tally(plan, tape, self.numbers, top)
        for slot in range(len(plan.slots)):
            for batch, values in self._cells(slot):
                if self._keep:
                    batch[slot] = values[: batch.size]
                if not self._chooses:
                    tally.add(slot, batch, values)
        if self._chooses:
            two_way = any(machine.direction == "twoway" for machine in self._machines)
            choose_runs(plan, tape, self.numbers, two_way, self._teller(None))
            for batch in tape.batches:
                for slot in range(len(plan.slots)):
                    tally.add(slot, batch, batch[slot])
        return tally.report()

    def _numbers(self) -> Numbers:
        scale, bound = 1, Fraction(0)
        for slot, machine in enumerate(self._machines):
            if slot in self._walked:
                values = {v for v in self._walked[slot] if isinstance(v, int | Fraction)}
                scale = math.lcm(scale, *{value.denominator for value in values})
                bound = max(bound, scans.greatest_size(values))
            else:
                scale = math.lcm(scale, scans.denominator(machine, self._timing))
                bound = max(bound, scans.bound(machine, self._tape.events, self._timing))
        numbers = Numbers.up_to(bound, scale, self._plan.sign)
        if numbers.is_wide:  # Such numbers all stay in memory.
            Budget().check(self._tape.events * len(self._machines) * getsizeof(numbers.top))
        return numbers

    def _cells(self, slot: int) -> scans.Scanned:
        tape, numbers, tell, done = self._tape, self.numbers, self._teller(slot), 0
        if slot in self._walked:
            results = self._walked.pop(slot)
            for batch in tape.batches:
                part = results[batch.start : batch.start + batch.size]
                yield batch, numbers.column(map(numbers.cell, part))
        elif tape.batches:
            for batch, values in scans.scanned(self._machines[slot], tape, numbers, self._timing):
                yield batch, values
                tell(done := done + batch.size)

    def _teller(self, slot: int | None) -> Callable[[int], None]:
        name = "the best run" if slot is None else self._plan.slots[slot].name or "plain numbers"
        return lambda done: self._tell(f"measuring {name}", done, self._tape.events)
