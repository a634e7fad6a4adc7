"""The least `inf`, `liminf`, `sup` and `limsup` over the accepting runs.

The first two need one low value, on any edge of an accepting run, or of an accepting component.
In a block a value is a line or a parabola, so it is lowest at an end or at the vertex. The other
two need all values under a threshold, and the least threshold is found by bisection.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial

from binwa._evaluation.blocks import Block, Items, cells, in_late_rounds
from binwa._evaluation.numbers import (
    BOTTOM,
    LATE,
    MARGIN,
    ROUND,
    TOWER,
    Num,
    Poly,
    UndecidedError,
    Variable,
    leading,
    limit,
    substituted,
    terms_in,
)
from binwa._evaluation.runs import Runs, Values, first_states, leading_from
from binwa._model.values import INF, Value

_MOST_BITS = 1 << 20
_TOO_LONG = "the value is a count of ^N, too long to write down"
_HUGE = Variable(MARGIN).value
_LATE = Variable(LATE).value


def least_inf(runs: Runs) -> Value:
    return _over_all_rounds(_values(runs.useful(), 1))


def least_liminf(runs: Runs) -> Value:
    def study(tail: Block) -> Value:
        bodies = (runs.within(tail, states).body for states in runs.components)
        return min(limit(value) for body in bodies for value in set(_values(body, 1)))

    return in_late_rounds(runs.tail, study)


def least_limsup(runs: Runs) -> Value:
    if runs.is_single:
        return in_late_rounds(runs.tail, lambda tail: -limit(min(_values(tail.body, -1))))
    late, states = _late(runs.tail), first_states([runs.tail])
    return _least_threshold(
        runs,
        late,
        is_unbounded_below=lambda: _keeps_to(-_HUGE, runs, late, states),
        is_unbounded_above=lambda: not _keeps_to(_HUGE, runs, late, states),
    )


def least_sup(runs: Runs, is_family: bool) -> Value:
    runs = Runs(runs.useful(), runs.required, runs.budget)
    items, tail = runs.items, runs.tail
    if all(len(cell) == 1 for cell in cells(items)):
        return -_over_all_rounds(_values(items, -1))
    states = first_states(items)

    def is_unbounded_below() -> bool:
        """Whether a run can emit nothing finite for as long as it likes, and then low values."""
        if is_family:
            return _keeps_to(-_HUGE, runs, items, states)
        early = [*items[:-1], Block(tail.body, _LATE, tail.variable)]
        waiting = leading_from(states, early, runs.budget, partial(_are_within, BOTTOM))[0]
        return _keeps_to(-_HUGE, runs, _late(tail), waiting)

    def is_unbounded_above() -> bool:
        if is_family:
            return not _keeps_to(_HUGE, runs, items, states)
        return not _keeps_to(_HUGE, runs, _late(tail), first_states([tail]))

    return _least_threshold(runs, items, is_unbounded_below, is_unbounded_above)


def _late(tail: Block) -> Items:
    """The tail from a round on that is as late as needed."""
    variable = Variable(ROUND)
    body = tail.moved(tail.body, variable.value + _LATE, 0)
    return [Block(body, INF, tail.variable and variable, tail.rounds)]


def _are_within(threshold: Num, values: Values) -> bool:
    return all(optional or value <= threshold for value, optional in values)


def _keeps_to(threshold: Num, runs: Runs, items: Items, states: Iterable[int]) -> bool:
    """Whether some accepting run on the items, from these states, has no greater value."""
    kept = leading_from(states, items, runs.budget, partial(_are_within, threshold))[1]
    return Runs(kept, runs.required, runs.budget).accepts


def _values(items: Items, sign: int) -> Iterator[Num]:
    """Values among which is the least. With sign -1, the negated values that must be emitted."""
    for item in items:
        if type(item) is not Block:
            for edge in item:
                for value, optional in edge[3]:
                    if sign > 0:
                        yield value
                    elif not optional:
                        yield -value
        else:
            for value in set(_values(item.body, sign)):
                yield from _low_points(value, item)


def _low_points(value: Num, block: Block) -> Iterator[Num]:
    """What a value is at the ends of a block and around its vertex."""
    if block.count == INF and leading(value)[0] >= [(ROUND, 1)] and leading(value)[1] < 0:
        yield BOTTOM
        return
    terms = terms_in(value, block.variable)
    if block.variable is None or len(terms) == 1:
        yield value
        return
    points = [0] if block.count == INF else [0, block.count - 1]
    if len(terms) > 2:
        if len(terms) > 3 or Poly in map(type, [*terms[1:], block.count]):
            raise UndecidedError("a value is a polynomial in several counts")
        vertex = -terms[1] // (2 * terms[2])
        points += [point for point in (vertex, vertex + 1) if 0 < point < block.count]
    yield from (substituted(value, block.variable, point) for point in points)


def _over_all_rounds(values: Iterator[Num]) -> Value:
    least = min(values, default=INF)
    if type(least) is Poly and least.variable.rank >= TOWER:
        raise UndecidedError(_TOO_LONG)
    return limit(least)


def _least_threshold(
    runs: Runs,
    items: Items,
    is_unbounded_below: Callable[[], bool],
    is_unbounded_above: Callable[[], bool],
) -> Value:
    """The least threshold that an accepting run keeps to. Mostly it stands in the items."""
    suffices = partial(_keeps_to, runs=runs, items=items, states=first_states(items))
    edges = (edge for cell in cells(items) for edge in cell)
    values = {value for edge in edges for value, _ in edge[3]}
    known = sorted(value for value in values if type(value) is int)
    at = bisect_left(known, True, key=suffices)
    if at == 0 and is_unbounded_below():
        return -INF
    if at == len(known) and is_unbounded_above():
        return INF
    if Poly not in map(type, values):
        return Fraction(known[at])
    return Fraction(_least_integer(suffices, known[min(at, len(known) - 1)] if known else 0))


def _least_integer(suffices: Callable[[int], bool], guess: int) -> int:
    low, high, stride = guess - 1, guess, 1
    while not suffices(high):
        _check_size(stride)
        low, high, stride = high, high + stride, 2 * stride * stride
    while suffices(low):
        _check_size(stride)
        low, high, stride = low - stride, low, 2 * stride * stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high


def _check_size(number: int) -> None:
    if number.bit_length() > _MOST_BITS:
        raise UndecidedError(_TOO_LONG)
