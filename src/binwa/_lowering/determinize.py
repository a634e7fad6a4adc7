"""A one-way child with choices, as a child that has one run a word and returns the best value.

A state holds what the best run to each old state has collected, less the least of those amounts,
which is paid on the way, and the best value returned so far. When a run ends with a new best value
the child guesses whether that one is final. If so it pays the value and *lingers*: it follows the
other runs, for ever if need be, and fails should one of them do better. Just one guess is right.
If no run is best, because the values sink without end on one word, no guess is right: the caller
must rule that out.
The states are finitely many if the child's values are bounded, and often otherwise. Past the
effort's limit they form a *frontier*, whose only move is on a letter that no word holds. The result
is right on all words that lead no call there, which the caller must check too.
"""

from collections.abc import Iterator
from typing import NamedTuple

from binwa._lowering.effort import Effort
from binwa._lowering.halves import DONE, Halves, Rows, Start, keep_least, tabulate
from binwa._lowering.written import Weight
from binwa._model.numbering import Numbering

FRONTIER = 1
"""How far past `^` the number of the frontier's letter lies."""


class _Runs(NamedTuple):
    collected: frozenset[tuple[int, Weight]]
    best: Weight | None
    is_paid: bool


def determinized(child: Halves, forward: bool, edge: int, effort: Effort) -> Halves:
    """The one-way child without its choices. `edge` is the number of the letter `^`."""
    rows = child.ahead if forward else child.behind
    gains = any(w < 0 for row in rows for targets in row.values() for w in targets.values())
    states: Numbering[_Runs] = Numbering()

    def first(starts: list[Start]) -> Iterator[Start]:
        reached = {(s.ahead if forward else s.behind): s.weight for s in starts}
        for runs, weight in _guesses(reached, None, False, gains):
            state = DONE if runs is None else states(runs)
            yield Start(weight, *((state, DONE) if forward else (DONE, state)))

    def moves(runs: _Runs) -> Iterator[tuple[int, _Runs | None, Weight]]:
        if effort.limit is not None and states(runs) > effort.limit // (2 * edge + 2):
            yield edge + FRONTIER, None, 0
            return
        for letter in range(edge if forward else edge + 1):
            reached = _read(rows, runs, letter)
            if letter == edge:
                reached = {DONE: reached[DONE]} if DONE in reached else {}
            for after, weight in _guesses(reached, runs.best, runs.is_paid, gains):
                yield letter, after, weight

    starts = {
        entry: {letter: list(first(some)) for letter, some in row.items()}
        for entry, row in child.starts.items()
    }
    table = tabulate(states, moves, Effort(effort.budget))
    if not forward:
        return Halves(starts, [], table)
    return Halves(starts, table, [], frozenset(i for i, runs in enumerate(states) if runs.is_paid))


def _read(rows: Rows, runs: _Runs, letter: int) -> dict[int, Weight]:
    reached: dict[int, Weight] = {}
    for state, collected in runs.collected:
        for target, weight in rows[state].get(letter, {}).items():
            keep_least(reached, target, collected + weight)
    return reached


def _guesses(
    reached: dict[int, Weight], best: Weight | None, is_paid: bool, gains: bool
) -> Iterator[tuple[_Runs | None, Weight]]:
    """Each next state, None for the end, with the weight to pay for it."""
    ended = reached.pop(DONE, None)
    improves = ended is not None and (best is None or ended < best)
    best = ended if improves else best
    if best is not None and not gains:
        reached = {state: amount for state, amount in reached.items() if amount < best}

    def shifted(paid: Weight, is_paid: bool) -> _Runs:
        collected = frozenset((state, amount - paid) for state, amount in reached.items())
        return _Runs(collected, None if best is None else best - paid, is_paid)

    if best is not None and is_paid != improves:
        yield (shifted(best, True) if reached else None), best
    if reached and not is_paid:
        yield shifted(min(reached.values()), False), min(reached.values())
