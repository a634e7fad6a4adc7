"""The parent's run on each key of a tape, which gives each event its label.

With choices, the best run has the fewest calls without a value, and then the best value; a run
with values beats one without. The least mean is found as Dinkelbach did: the run that minimises
the sum of `value - mean` for the mean so far has a lesser mean, unless that was the least. For the
least or the greatest value, one pass finds it, and a second keeps to the runs that have it. Ties go
to the fewest rejected calls, the most values, and the best sum, in this order.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate

from binwa._kernels import scan, scan_choice
from binwa._model.functions import AVERAGES
from binwa._monitor.numbers import Numbers
from binwa._monitor.plan import Plan
from binwa._monitor.summary import prefers_least
from binwa._monitor.tape import Column, Tape, zeros

_ADD, _LEAST, _GREATEST = range(3)


def follow_parent(plan: Plan, tape: Tape) -> None:
    """Label the tape by the one run of a parent without choices."""
    letters = len(plan.spec.alphabet)
    moves = array("i", [-1]) * (2 * len(plan.spec.parent.states) * letters)
    for move in plan.moves:
        at = 2 * (move.source * letters + move.letter)
        moves[at], moves[at + 1] = move.target, move.label
    states = array("i", plan.initial) * tape.key_count
    for batch in tape.batches:
        word, keys, labels = batch["letters"], batch["keys"], zeros("H", batch.size)
        bad = scan.run_parent(word, keys, moves, letters, states, labels)
        if bad >= 0:
            error = plan.stuck([states[keys[bad]]], word[bad], tape.key_name(keys[bad]))
            raise batch.blame(error, bad)
        batch["labels"] = labels


def choose_runs(
    plan: Plan, tape: Tape, numbers: Numbers, may_be_infinite: bool, tell: Callable[[int], None]
) -> None:
    """Label a tape, on which every slot's values are stored, by each key's best run."""
    try:
        _Chooser(plan, tape, numbers, tell).choose(may_be_infinite)
    except OverflowError:
        _Chooser(plan, tape, replace(numbers, is_wide=True), tell).choose(may_be_infinite)


class _Chooser:
    def __init__(
        self, plan: Plan, tape: Tape, numbers: Numbers, tell: Callable[[int], None]
    ) -> None:
        self._plan, self._tape, self._numbers, self._tell = plan, tape, numbers, tell
        self._nodes = 2 * len(plan.spec.parent.states)
        top = numbers.top
        self._aims = numbers.column([top, top, 0, 0], tape.key_count)
        letters = [move.letter for move in plan.moves]
        self._moves = array("i", [number for move in plan.moves for number in move[1:]])
        self._parent = (
            array("i", [bisect_left(letters, a) for a in range(len(plan.spec.alphabet) + 1)]),
            self._moves,
            array("i", accumulate(map(len, plan.labels), initial=0)),
            array("i", [slot for label in plan.labels for slot in label]),
            array("i", [slot.counts for slot in plan.slots]),
        )

    def choose(self, may_be_infinite: bool) -> None:
        function, top = self._plan.spec.parent.function, self._numbers.top
        if function in AVERAGES:
            if may_be_infinite:
                for key, (_, cost) in enumerate(self._best(_LEAST)):
                    self._aims[4 * key] = -top if cost[1] == -top else top
            while self._lower_means():
                pass
        else:
            least = prefers_least(function) == (self._plan.sign > 0)
            for key, (_, cost) in enumerate(self._best(_LEAST if least else _GREATEST)):
                self._aims[4 * key + (not least)] = cost[1]
        ends = array("i", [node for node, _ in self._best(_ADD, with_trail=True)])
        for batch in reversed(self._tape.batches):
            labels = zeros("H", batch.size)
            scan_choice.retrace(batch["keys"], batch["trail"], self._moves, ends, labels)
            batch["labels"] = labels

    def _lower_means(self) -> bool:
        """Aim each key at the mean of its best run. Gives whether any mean has changed."""
        aims, changed = self._aims, False
        for key, (_, (_, score, _, fewer, total)) in enumerate(self._best(_ADD)):
            is_first = not aims[4 * key + 3]
            if fewer and aims[4 * key] > 0 and (is_first or score < 0):
                aims[4 * key + 2], aims[4 * key + 3], changed = total, -fewer, True
        return changed

    def _best(self, score: int, with_trail: bool = False) -> list[tuple[int, Column]]:
        """One pass. Gives each key's best last node, and its cost."""
        numbers, tape, width = self._numbers, self._tape, 5 * self._nodes
        start = [-1] * width
        for state in self._plan.initial:
            empty = {_ADD: 0, _LEAST: numbers.top, _GREATEST: -numbers.top}[score]
            start[10 * state : 10 * state + 5] = [0, empty, 0, 0, 0]
        costs, fresh = numbers.column(start, tape.key_count), numbers.column(start)
        fixed = *self._parent, score, numbers.top, self._aims, costs, fresh
        for batch in tape.batches:
            word, keys, values = batch["letters"], batch["keys"], numbers.column([])
            for slot in range(len(self._plan.slots)):
                values += batch[slot]
            trail = zeros("i", batch.size * self._nodes * with_trail)
            bad = numbers.kernel(scan_choice).advance(word, keys, values, *fixed, trail)
            if bad >= 0:
                failures = costs[keys[bad] * width : (keys[bad] + 1) * width : 5]
                states = {node // 2 for node, failed in enumerate(failures) if failed >= 0}
                error = self._plan.stuck(states, word[bad], tape.key_name(keys[bad]))
                raise batch.blame(error, bad)
            if with_trail:
                batch["trail"] = trail
            self._tell(batch.start + batch.size)
        return [_best_node(costs[at : at + width]) for at in range(0, len(costs), width)]


def _best_node(costs: Column) -> tuple[int, Column]:
    """Among the nodes with the fewest failures, a marked one goes first."""
    reached = (at for at in range(0, len(costs), 5) if costs[at] >= 0)
    at = min(reached, key=lambda at: (costs[at], at % 10 == 0, costs[at + 1 : at + 5]))
    return at // 5, costs[at : at + 5]
