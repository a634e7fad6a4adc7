"""What a child's value function means, one weight at a time.

The three sums add up `summand` of each weight. Every other function is a `Fold`: a machine with
finitely many memories, which `in_reading_order` feeds the first weight first, and `from_the_end`
the last weight first. A memory or a result of None drops the run. No run is empty, since a child
that takes no step is silent.
"""

from fractions import Fraction
from functools import partial
from typing import TypeAlias

from binwa._model.functions import SUMS, BoundedSum, ChildFunction, Fold

_Triple: TypeAlias = tuple[Fraction, Fraction, Fraction]


def is_sum(function: ChildFunction) -> bool:
    """Whether the function is `sum`, `sum+` or `sum-`, which need no memory."""
    return isinstance(function, str) and function in SUMS


def summand(function: ChildFunction, weight: Fraction) -> Fraction:
    """What a weight adds to one of the three sums."""
    if function == "sum":
        return weight
    return abs(weight) if function == "sum+" else -abs(weight)


def in_reading_order(function: ChildFunction) -> Fold:
    """The function as a machine that takes the weights as the child reads them.

    For the three sums the memory is the sum itself, so there are infinitely many.
    """
    if isinstance(function, Fold):
        return function
    if isinstance(function, BoundedSum):
        if function.scope == "infix":
            return Fold(
                (_zero(function),) * 3, partial(_add_to_infixes, function), lambda sums: sums[0]
            )
        return _running_sum(function) if function.scope == "prefix" else _awaited_sum(function)
    if is_sum(function):
        return Fold(Fraction(0), lambda total, w: total + summand(function, w), lambda total: total)
    pick = min if function == "min" else max
    return Fold((), lambda seen, w: (pick((*seen, w)),), lambda seen: seen[0] if seen else None)


def from_the_end(function: ChildFunction) -> Fold | None:
    """The function as a machine that takes the last weight first. None for a user's fold."""
    if isinstance(function, Fold):
        return None
    if isinstance(function, BoundedSum) and function.scope != "infix":
        return _running_sum(function) if function.scope == "suffix" else _awaited_sum(function)
    return in_reading_order(function)


def _running_sum(bounds: BoundedSum) -> Fold:
    """Adds the weights as they come. The memory is the sum, and whether it is stuck."""

    def step(memory: tuple[Fraction, bool], weight: Fraction) -> tuple[Fraction, bool] | None:
        total, stuck = memory
        if stuck > 0:
            return memory
        if bounds.low <= (total := total + weight) <= bounds.high:
            return total, False
        if bounds.rule == "reject":
            return None
        return _clamp(total, bounds.low, bounds.high), bounds.rule == "stick"

    return Fold((_zero(bounds), False), step, lambda memory: memory[0])


def _add_to_infixes(bounds: BoundedSum, sums: _Triple, weight: Fraction) -> _Triple | None:
    """The memory is the total, and the least and the greatest sum that ends here."""
    total, least, most = sums
    least, most = min(least + weight, _zero(bounds)), max(most + weight, _zero(bounds))
    return (total + weight, least, most) if bounds.low <= least and most <= bounds.high else None


def _awaited_sum(bounds: BoundedSum) -> Fold:
    """Takes the last summand first. The memory maps the sum x of the others to the value.

    Under `clamp`, `(shift, a, b)` maps x to x + shift, held to [a, b]. Otherwise it maps x in
    [a, b] to x + shift, while any other x crosses the bound on its own side first.
    """
    low, high = bounds.low, bounds.high

    def clamped(memory: _Triple, weight: Fraction) -> _Triple:
        shift, a, b = memory
        a, b = (_clamp(_clamp(x + weight, low, high) + shift, a, b) for x in (low, high))
        return (shift + weight if a < b else _zero(bounds)), a, b

    def narrowed(memory: _Triple, weight: Fraction) -> _Triple | None:
        shift, a, b = memory
        a, b = max(low, a - weight), min(high, b - weight)
        if a <= b:
            return shift + weight, a, b
        if bounds.rule == "reject":
            return None
        return (low - high, high, high) if a > high else (high - low, low, low)

    def result(memory: _Triple) -> Fraction | None:
        shift, a, b = memory
        if bounds.rule == "clamp":
            return _clamp(shift, a, b)
        if a <= 0 <= b:
            return shift
        if bounds.rule == "reject":
            return None
        return low if a > 0 else high

    return Fold((_zero(bounds), low, high), clamped if bounds.rule == "clamp" else narrowed, result)


def _zero(bounds: BoundedSum) -> Fraction:
    """An int if the bounds are ints, which add much faster than fractions."""
    return bounds.low * 0


def _clamp(number: Fraction, low: Fraction, high: Fraction) -> Fraction:
    return max(low, min(high, number))
