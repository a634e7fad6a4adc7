"""The limits of the averages along one run that repeats a cycle of rounds.

A *tally* is a sum of values and their number, and a *stream* is a list of tallies and blocks of
them. Take a cut at the same place in each pass of the cycle. From one such cut to the next, the
tally gains that of a pass, plus the next pass up to its cut, minus this pass up to its cut. By the
theorem of Stolz and Cesàro, the averages at these cuts tend to the limit of the ratio of that gain.
The lim inf is the least of these limits over all places, and the lim sup the greatest.

In a block the running sum is a parabola. So only cuts near its ends and its vertex matter, and a
repetition more or less changes no limit.
"""

from collections.abc import Iterator
from itertools import chain
from typing import TypeAlias

from binwa._evaluation.blocks import Block, Items
from binwa._evaluation.numbers import (
    Num,
    Poly,
    UndecidedError,
    divided,
    growing,
    limit,
    summed,
    terms_in,
)
from binwa._model.values import INF, Value

Tally: TypeAlias = tuple[Num, Num]


def stream(items: Items) -> Items:
    """The values along items that have one edge in each cell."""
    result: Items = []
    for item in items:
        if type(item) is Block:
            result.append(Block(stream(item.body), item.count, item.variable))
        else:
            result += [(value, 1) for value, _ in item[0][3]]
    return result


def total(values: Items) -> Tally:
    amount = number = 0
    for item in values:
        more, many = _up_to(item, item.count) if type(item) is Block else item
        amount, number = amount + more, number + many
    return amount, number


def cuts(values: Items, amount: Num = 0, number: Num = 0) -> Iterator[Tally]:
    """The tally up to each cut that can matter, starting from the given one."""
    for item in values:
        if type(item) is Block:
            for index in _turning_points(item):
                more, many = _up_to(item, index)
                yield from cuts(item.at(index), amount + more, number + many)
            more, many = _up_to(item, item.count)
        else:
            more, many = item
        amount, number = amount + more, number + many
        yield amount, number


def limit_at(cut: Tally, cycle: Tally, tail: Block, rounds: int) -> Value:
    """What the averages tend to at a cut that follows ever more passes of a cycle of rounds."""
    later = tail.next(cut, rounds)
    amount, number = (cycle[i] + later[i] - cut[i] for i in range(2))
    if number == 0:
        return -INF if amount < 0 else INF
    return limit(amount, number)


def limits(cycle: Items, tail: Block, rounds: int, detour: Items | None = None) -> set[Value]:
    """The limits at all cuts of a cycle, and of a detour that a run takes ever more rarely."""
    whole = total(cycle)
    places = {(0, 0)}
    if tail.variable is not None:
        found = chain(cuts(cycle), cuts(detour or []))
        places |= {(growing(amount), growing(number)) for amount, number in found}
    return {limit_at(cut, whole, tail, rounds) for cut in places}


def _up_to(block: Block, stop: Num) -> Tally:
    amount, number = total(block.body)
    return summed(amount, block.variable, stop), summed(number, block.variable, stop)


def _turning_points(block: Block) -> list[Num]:
    amount, number = (terms_in(part, block.variable) for part in total(block.body))
    points = [0, block.count - 1]
    if len(amount) > 2 or len(number) > 1 or Poly in map(type, amount[1:]):
        raise UndecidedError("the values drift both with the rounds and in nested long repeats")
    if len(amount) == 2 and 0 < (vertex := divided(amount[0], -amount[1])) < block.count - 1:
        points.append(vertex)
    return points
