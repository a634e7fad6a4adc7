"""One child on one key, an event at a time: the engine of the online monitor.

The past is summed up in a *crossing table*: for each state, the ways in which a child that steps
back onto the previous event first returns, accepts, or falls off the log's start. It is the table
of `_kernels.scan_twoway`, kept sparse and over memos. The calls that are still running stand on the
next event. Calls whose runs are the same, up to a constant under `sum`, share their future, so
they merge into one *group* and cost no more than one call.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

from binwa._model.errors import LimitError
from binwa._model.values import INF
from binwa._monitor.joins import Amount, Memo
from binwa._monitor.machines import DONE, Machine
from binwa._monitor.summary import Status

Run: TypeAlias = tuple[int, Memo]
"""Where a piece of a run ends, and its memo. It ends in a state on the next event, in `DONE`, or
in `-2 - state` before the log's start."""
Result: TypeAlias = tuple[Any, Amount | Status]
"""A call, and its value or else `pending`, `truncated` or `rejected`."""
Fate: TypeAlias = tuple[frozenset[Run], Amount | None, bool]
"""A group's live runs, its best value so far, and whether a run was cut off by the log's start."""

MOST_RUNS = 200_000


@dataclass(slots=True)
class Group:
    """Calls with one fate. A call's value is the fate's, plus `offset`, plus its own offset."""

    calls: list[tuple[Any, Amount]]
    offset: Amount = 0


class Walk:
    """The calls of one machine that are still running in one key's word."""

    __slots__ = ("_groups", "_held", "_machine", "_table")

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._groups: dict[Fate, Group] = {}
        self._held: tuple[int, Amount, list[tuple[Fate, Group]]] | None = None
        """A step that waits for the next event, whose time it needs."""
        self._table: dict[int, set[Run]] = {}
        if machine.looks_back:
            self._table = self._crossings(machine.edge, 0, 0)
            for state in machine.reading:
                self._table.setdefault(state, set()).add((-2 - state, machine.join.empty))

    @property
    def is_idle(self) -> bool:
        """Whether a new walk would do just the same from here on."""
        return not (
            self._groups or self._held or self._machine.looks_back or self._machine.uses_before
        )

    def read(self, letter: int, gap: Amount, call: object | None) -> list[Result]:
        """Take the next event, `gap` after the last, and a call there. Gives the calls that end."""
        machine = self._machine
        results = self._release(gap)
        groups = list(self._groups.items())
        self._groups = {}
        if call is not None:
            fate = frozenset([(0, machine.join.start)]), None, False
            groups.append((fate, Group([(call, 0)])))
        if waiting := machine.waiting[letter]:
            if machine.looks_back:
                self._held = letter, gap, groups
                return results
            held = [each for each in groups if any(run[0] in waiting for run in each[0][0])]
            groups = [each for each in groups if all(run[0] not in waiting for run in each[0][0])]
            self._held = (letter, gap, held) if held else None
        return results + self._step(letter, gap, 0, groups)

    def close(self) -> list[Result]:
        """End the word, and with it every call."""
        results = self._release(0)
        for (runs, best, truncated), group in self._groups.items():
            if best is None and any(self._machine.could_accept(*run) for run in runs):
                results += [(call, "pending") for call, _ in group.calls]
            else:
                results += _results(group, best, truncated)
        self._groups = {}
        return results

    def _release(self, after: Amount) -> list[Result]:
        if self._held is None:
            return []
        (letter, before, groups), self._held = self._held, None
        return self._step(letter, before, after, groups)

    def _step(
        self, letter: int, before: Amount, after: Amount, groups: list[tuple[Fate, Group]]
    ) -> list[Result]:
        if self._machine.looks_back:
            rows = self._table = self._crossings(letter, before, after)
        else:
            states = {state for fate, _ in groups for state, _ in fate[0]}
            rows = {state: self._paths(state, letter, before, after)[0] for state in states}
        results = []
        for fate, group in groups:
            runs, best, truncated = self._advanced(fate, rows)
            if runs:
                self._keep(runs, best, truncated, group)
            else:
                results += _results(group, best, truncated)
        return results

    def _advanced(
        self, fate: Fate, rows: dict[int, set[Run]]
    ) -> tuple[set[Run], Amount | None, bool]:
        machine, join = self._machine, self._machine.join
        runs, best, truncated = fate
        live, cut = set(), []
        for state, memo in runs:
            for end, rest in rows.get(state, ()):
                if (whole := join.join(memo, rest)) is None:
                    continue
                if end >= 0:
                    live.add((end, whole))
                elif end != DONE:
                    cut.append((-2 - end, whole))
                elif (value := join.value(whole)) is not None and (best is None or value < best):
                    best = value
        if best is None:
            truncated = truncated or any(machine.could_accept(*run) for run in cut)
            return self._pruned(live), None, truncated
        hopeful = {run for run in live if machine.might_beat(run[1], best)}
        return self._pruned(hopeful), best, False

    def _keep(self, runs: set[Run], best: Amount | None, truncated: bool, group: Group) -> None:
        """Store a group, merging the smaller into the larger if its fate is there already."""
        if self._machine.adds:
            base = min((memo for _, memo in runs if type(memo) is not float), default=0)
            if base:
                join = self._machine.join.join
                runs = {(state, join(memo, -base)) for state, memo in runs}
                best = None if best is None else join(best, -base)
                group.offset += base
        fate = frozenset(runs), best, truncated
        other = self._groups.setdefault(fate, group)
        if other is not group:
            if len(other.calls) < len(group.calls):
                self._groups[fate], other, group = group, group, other
            shift = group.offset - other.offset
            other.calls += [(call, own + shift) for call, own in group.calls]

    def _paths(
        self, state: int, letter: int, before: Amount, after: Amount
    ) -> tuple[set[Run], set[Run]]:
        """The paths that start with one move: those that leave here, and those that return."""
        join = self._machine.join
        leaving, returning = set[Run](), set[Run]()
        for move in self._machine.moves[letter].get(state, ()):
            step = join.of(move.weight_at(before, after))
            if step is not None and move.target == DONE:
                step = join.join(step, join.end)
            if step is None:
                continue
            if not move.left:
                leaving.add((move.target, step))
                continue
            for end, rest in self._table.get(move.target, ()):
                if (whole := join.join(step, rest)) is not None:
                    (returning if end >= 0 else leaving).add((end, whole))
        return self._pruned(leaving), returning

    def _crossings(self, letter: int, before: Amount, after: Amount) -> dict[int, set[Run]]:
        """The crossing table of this event: follow the paths that return, while any improves."""
        join = self._machine.join.join
        rows, returns = {}, []
        for state in self._machine.moves[letter]:
            rows[state], returning = self._paths(state, letter, before, after)
            if returning:
                returns.append((state, returning))
        rounds, changed = 0, bool(returns)
        while changed:
            rounds, changed = rounds + 1, False
            for state, returning in returns:
                longer = (
                    (end, whole)
                    for back, loop in returning
                    for end, rest in rows.get(back, ())
                    if (whole := join(loop, rest)) is not None
                )
                if new := self._pruned([*rows[state], *longer]) - rows[state]:
                    if self._machine.adds and rounds > len(rows):  # It passes a negative loop.
                        new = {(end, -INF) for end, _ in new}
                    rows[state], changed = self._pruned(rows[state] | new), True
        return rows

    def _pruned(self, runs: Iterable[Run]) -> set[Run]:
        """The runs without those that cannot be the best."""
        kept = set(runs)
        if len(kept) > 1 and self._machine.join.is_ordered:
            return set(dict(sorted(kept, reverse=True)).items())
        if len(kept) > MOST_RUNS:
            raise LimitError(f"one call of a child has more than {MOST_RUNS:,} runs that differ")
        return kept


def _results(group: Group, best: Amount | None, truncated: bool) -> list[Result]:
    if best is None:
        return [(call, "truncated" if truncated else "rejected") for call, _ in group.calls]
    if type(best) is float:
        return [(call, best) for call, _ in group.calls]
    return [(call, best + group.offset + own) for call, own in group.calls]
