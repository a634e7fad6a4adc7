"""`min`, `max`, bounded sums and folds: the running result moves into the child's states.

Such a child collects nothing while it walks and pays its value when it stops. A `suffix` sum takes
the weights last to first, so there the child guesses its value at the start, pays it, and checks
the guess as it walks. Just one guess fits each run.
"""

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from binwa._lowering.effort import Effort
from binwa._lowering.written import Moves, Weight, Written, plain, units_between
from binwa._model.errors import LimitError
from binwa._model.functions import BoundedSum, Fold
from binwa._model.limits import MOST_CHILD_STATES, MOST_STATES_OF_WIDE_SUM
from binwa._model.numbering import Numbering
from binwa._model.table import State
from binwa._model.values import exact

_Pairs: TypeAlias = Numbering[tuple[int, Hashable]]


class _Machine(NamedTuple):
    """A step or a result of None drops the run."""

    initial: Hashable
    step: Callable[[Any, Weight], Hashable | None]
    result: Callable[[Any], Weight | None]
    most_states: int = MOST_CHILD_STATES


def with_memory(
    child: Written, function: str | BoundedSum | Fold, effort: Effort, can_age: bool
) -> Written:
    """A child whose plain sum is the given function of the weights of this one.

    `can_age` says that it is a deterministic forward child.
    """
    suffix = isinstance(function, BoundedSum) and function.scope == "suffix"
    machine = _machine(function)
    weights = {move[1] for row in child.moves for some in row.values() for move in some}
    has_one_sign = min(weights, default=0) >= 0 or max(weights) <= 0
    if isinstance(function, BoundedSum) and units_between(function, weights) > MOST_CHILD_STATES:
        machine = machine._replace(most_states=MOST_STATES_OF_WIDE_SUM)
    if isinstance(function, BoundedSum) and function.rule == "reject" and can_age and has_one_sign:
        return _with_deadline(child, machine, effort)
    return (_last_to_first if suffix else _first_to_last)(child, machine, effort)


def _with_deadline(child: Written, machine: _Machine, effort: Effort) -> Written:
    """A sum that only moves away from 0 and rejects past its bound, whatever its scope.

    It pays as it walks, so that children of different ages can share a slot.
    """
    pairs: _Pairs = Numbering()
    entries = _entries(child, machine, pairs)
    moves = _product(child.moves, machine, pairs, effort)
    sums = [machine.result(memory) or 0 for _, memory in pairs]
    return Written(
        entries,
        [
            {a: [(q, sums[q] - so_far, side) for q, _, side in some] for a, some in row.items()}
            for so_far, row in zip(sums, moves, strict=True)
        ],
        {number: 0 for number, (state, _) in enumerate(pairs) if state in child.stops},
        [(state, max(total, -total)) for (state, _), total in zip(pairs, sums, strict=True)],
    )


def _entries(
    child: Written, machine: _Machine, pairs: _Pairs
) -> dict[State | None, list[tuple[int, Weight]]]:
    return {
        entry: [(pairs((state, machine.initial)), weight) for state, weight in starts]
        for entry, starts in child.entries.items()
    }


def _first_to_last(child: Written, machine: _Machine, effort: Effort) -> Written:
    pairs: _Pairs = Numbering()
    entries = _entries(child, machine, pairs)
    moves = _product(child.moves, machine, pairs, effort)
    return Written(entries, moves, dict(_results(pairs, set(child.stops), machine)))


def _last_to_first(child: Written, machine: _Machine, effort: Effort) -> Written:
    pairs: _Pairs = Numbering()
    stops = {pairs((state, machine.initial)): weight for state, weight in child.stops.items()}
    moves = _turned(_product(_turned(child.moves), machine, pairs, effort))
    entries = {
        entry: _results(pairs, {state for state, _ in starts}, machine)
        for entry, starts in child.entries.items()
    }
    return Written(entries, moves, stops)


def _product(moves: Moves, machine: _Machine, pairs: _Pairs, effort: Effort) -> Moves:
    """The moves between all pairs of a state and a memory that the given pairs reach."""
    tick = effort.meter()
    result: Moves = []
    for state, memory in pairs:
        if len(result) == machine.most_states:
            raise LimitError(
                f"a child's value function has more than {machine.most_states:,} states: narrow its"
                " range, or use a plain sum"
            )
        result.append({})
        for letter, some in moves[state].items():
            for target, weight, side in some:
                tick()
                if (after := machine.step(memory, weight)) is not None:
                    result[-1].setdefault(letter, []).append((pairs((target, after)), 0, side))
    return result


def _results(pairs: _Pairs, states: set[int], machine: _Machine) -> list[tuple[int, Weight]]:
    return [
        (number, value)
        for number, (state, memory) in enumerate(pairs)
        if state in states and (value := machine.result(memory)) is not None
    ]


def _turned(moves: Moves) -> Moves:
    result: Moves = [{} for _ in moves]
    for source, row in enumerate(moves):
        for letter, some in row.items():
            for target, weight, side in some:
                result[target].setdefault(letter, []).append((source, weight, side))
    return result


def _machine(function: str | BoundedSum | Fold) -> _Machine:
    if isinstance(function, BoundedSum):
        return _bounded_sum(function)
    if isinstance(function, Fold):
        return _fold(function)
    pick = min if function == "min" else max
    return _Machine(
        None, lambda best, weight: weight if best is None else pick(best, weight), lambda best: best
    )


def _bounded_sum(function: BoundedSum) -> _Machine:
    """The memory is the sum so far, and then whatever else the rule needs."""
    low, high = plain(function.low), plain(function.high)

    def reject(memory: tuple[Weight], weight: Weight) -> Hashable | None:
        return (memory[0] + weight,) if low <= memory[0] + weight <= high else None

    def clamp(memory: tuple[Weight], weight: Weight) -> Hashable:
        return (max(low, min(high, memory[0] + weight)),)

    def stick(memory: tuple[Weight, ...], weight: Weight) -> Hashable:
        if len(memory) > 1:
            return memory
        total = memory[0] + weight
        return (total,) if low <= total <= high else (max(low, min(high, total)), "stuck")

    def infix(memory: tuple[Weight, Weight, Weight], weight: Weight) -> Hashable | None:
        total, least, most = (part + weight for part in memory)  # Of the sums that end here.
        return (total, min(least, 0), max(most, 0)) if low <= least and most <= high else None

    if function.scope == "infix":
        return _Machine((0, 0, 0), infix, lambda memory: memory[0])
    rules = {"reject": reject, "clamp": clamp, "stick": stick}
    return _Machine((0,), rules[function.rule], lambda memory: memory[0])


def _fold(fold: Fold) -> _Machine:
    """The user's memory, and whether a weight has been read: no result is asked before that."""

    def step(memory: tuple[Hashable, bool], weight: Weight) -> Hashable | None:
        after = fold.step(memory[0], Fraction(weight))
        return None if after is None else (after, True)

    def result(memory: tuple[Hashable, bool]) -> Weight | None:
        value = fold.result(memory[0]) if memory[1] else None
        return None if value is None else plain(exact(value))

    return _Machine((fold.initial, False), step, result)
