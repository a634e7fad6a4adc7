"""The least `inf`, `liminf`, `sup` and `limsup` over the accepting runs.

The first two need one low value, on any edge of an accepting run, or of an accepting component.
In a block a value is a line or a parabola, so it is lowest at an end or at the vertex. The other
two need all values under a threshold, and the least threshold is found by bisection.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction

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
from binwa._evaluation.runs import Runs
from binwa._model.values import INF, Value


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
    tail = runs.tail
    if tail.variable is not None:
        variable = Variable(ROUND)
        late = tail.moved(tail.body, variable.value + Variable(LATE).value, 0)
        tail = Block(late, INF, variable, tail.rounds)
    margin = Variable(MARGIN).value
    return _least_threshold(runs, [tail], -margin, margin)


def least_sup(runs: Runs, is_family: bool) -> Value:
    useful = Runs(runs.useful(), runs.required, runs.budget)
    if all(len(cell) == 1 for cell in cells(useful.items)):
        return -_over_all_rounds(_values(useful.items, -1))
    if is_family:
        margin = Variable(MARGIN).value
        return _least_threshold(useful, useful.items, -margin, margin)
    if useful.tail.variable is not None and least_limsup(useful) == INF:
        return INF
    return _least_threshold(useful, useful.items, BOTTOM, INF)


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
        raise UndecidedError("the value is a count of ^N, too long to write down")
    return limit(least)


def _least_threshold(runs: Runs, items: Items, lowest: Num, highest: Num) -> Value:
    """The least threshold that an accepting run on the items can keep to.

    It is infinite if `lowest` is enough or `highest` is not. Mostly it is a value that stands in
    the items, so those are tried first.
    """

    def suffices(threshold: Num) -> bool:
        return runs.only(
            lambda values: all(optional or value <= threshold for value, optional in values), items
        ).accepts

    edges = (edge for cell in cells(items) for edge in cell)
    values = {value for edge in edges for value, _ in edge[3]}
    known = sorted(value for value in values if type(value) is int)
    at = bisect_left(known, True, key=suffices)
    if at == 0 and suffices(lowest):
        return -INF
    if at == len(known) and not suffices(highest):
        return INF
    if Poly not in map(type, values):
        return Fraction(known[at])
    return Fraction(_least_integer(suffices, known[min(at, len(known) - 1)] if known else 0))


def _least_integer(suffices: Callable[[int], bool], guess: int) -> int:
    low, high, stride = guess - 1, guess, 1
    while not suffices(high):
        low, high, stride = high, high + stride, 2 * stride * stride
    while suffices(low):
        low, high, stride = low - stride, low, 2 * stride * stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high
