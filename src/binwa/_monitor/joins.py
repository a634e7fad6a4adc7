"""Value functions as monoids: what a piece of a run must remember to be joined at either end.

A log shows a run in pieces, and not always in the child's own order, with weights that may be
times. So each function sums a piece up in a *memo*: `of` makes one from a weight, `join` puts two
in a row, and `value` reads a whole run's, which begins with `start` and ends with `end`. None is a
dropped run.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any, TypeAlias

from binwa._model.functions import BoundedSum, Fold
from binwa._model.values import INF, exact

Amount: TypeAlias = int | Fraction | float
"""An exact number, as an int where it can be for speed, or an infinity."""
Memo: TypeAlias = Any


def lean(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number


class Join(ABC):
    """A value function. `empty` is the memo of no weights."""

    empty: Memo
    start: Memo
    end: Memo
    is_ordered = False
    """Whether memos are numbers, of which a lesser is never worse."""

    @abstractmethod
    def of(self, weight: Amount) -> Memo: ...

    @abstractmethod
    def join(self, first: Memo, second: Memo) -> Memo: ...

    @abstractmethod
    def value(self, memo: Memo) -> Amount | None: ...


class Plain(Join):
    """`sum`, `min` or `max`. A memo is the value itself."""

    is_ordered = True

    def __init__(self, name: str) -> None:
        self.name = name
        self.empty = self.start = self.end = {"sum": 0, "min": INF, "max": -INF}[name]

    def of(self, weight: Amount) -> Memo:
        return weight

    def join(self, first: Memo, second: Memo) -> Memo:
        if self.name == "sum":
            return -INF if type(first) is float or type(second) is float else first + second
        return min(first, second) if self.name == "min" else max(first, second)

    def value(self, memo: Memo) -> Amount | None:
        value: Amount = memo
        return value


class Bounded(Join):
    """A sum in prefix or suffix order. A memo `(low, high, shift)` maps a level to the next one.

    The map that admits only the level 0 stands where the adding begins.
    """

    def __init__(self, function: BoundedSum) -> None:
        self.function = function
        self.low, self.high = lean(function.low), lean(function.high)
        self._forward = function.scope == "prefix"
        self.empty = self.within(self.low, self.high)
        zero = self.within(0, 0)
        self.start, self.end = (zero, self.empty) if self._forward else (self.empty, zero)

    def join(self, first: Memo, second: Memo) -> Memo:
        return self._then(first, second) if self._forward else self._then(second, first)

    @abstractmethod
    def within(self, low: Amount, high: Amount, shift: Amount = 0) -> Memo:
        """The memo with these three numbers."""

    @abstractmethod
    def _then(self, first: Memo, second: Memo) -> Memo: ...


class Clamp(Bounded):
    """The memo adds `shift`, and cuts the result back to `[low, high]`."""

    def within(self, low: Amount, high: Amount, shift: Amount = 0) -> Memo:
        return low, high, shift

    def of(self, weight: Amount) -> Memo:
        return self._then(self.empty, (self.low, self.high, weight))

    def _then(self, first: Memo, second: Memo) -> Memo:
        low, high, shift = second
        least, most = (min(max(level + shift, low), high) for level in first[:2])
        return least, most, 0 if least == most else first[2] + shift

    def value(self, memo: Memo) -> Amount | None:
        level: Amount = memo[0]
        return level


class Cutoff(Bounded):
    """`reject` and `stick`. The memo adds `shift` to a level in `[low, high]`.

    A lesser level crosses the lower bound first, and a greater one the upper bound. Each end is a
    pair: a number, and a hair (-1, 0 or 1) added to it, so that the range can be empty.
    """

    def within(self, low: Amount, high: Amount, shift: Amount = 0) -> Memo:
        return (low, 0), (high, 0), shift

    def of(self, weight: Amount) -> Memo:
        return self._then(self.empty, self.within(self.low - weight, self.high - weight, weight))

    def _then(self, first: Memo, second: Memo) -> Memo:
        low, high, shift = first
        (next_low, low_hair), (next_high, high_hair), next_shift = second
        least = max(low, min((next_low - shift, low_hair), (high[0], high[1] + 1)))
        most = min(high, max((next_high - shift, high_hair), (low[0], low[1] - 1)))
        if least <= most:
            return least, most, shift + next_shift
        return (least, most, 0) if self.function.rule == "stick" else None

    def value(self, memo: Memo) -> Amount | None:
        low, high, shift = memo
        level: Amount = self.low if low > (0, 0) else self.high if high < (0, 0) else shift
        return level


class Infix(Join):
    """A memo is the sum, the least and greatest sum of a prefix, and those of a suffix."""

    def __init__(self, function: BoundedSum) -> None:
        self.low, self.high = lean(function.low), lean(function.high)
        self.empty = self.start = self.end = (0, 0, 0, 0, 0)

    def of(self, weight: Amount) -> Memo:
        least, most = min(weight, 0), max(weight, 0)
        return (weight, least, most, least, most) if self.low <= weight <= self.high else None

    def join(self, first: Memo, second: Memo) -> Memo:
        if first[3] + second[1] < self.low or first[4] + second[2] > self.high:
            return None
        return (
            first[0] + second[0],
            min(first[1], first[0] + second[1]),
            max(first[2], first[0] + second[2]),
            min(second[3], second[0] + first[3]),
            max(second[4], second[0] + first[4]),
        )

    def value(self, memo: Memo) -> Amount | None:
        total: Amount = memo[0]
        return total


class Replay(Join):
    """A user's fold. A memo is its memory if the piece begins the run, and else all the weights."""

    def __init__(self, fold: Fold, sign: int) -> None:
        self._fold, self._sign = fold, sign
        self.empty = self.end = False, ()
        self.start = True, fold.initial

    def of(self, weight: Amount) -> Memo:
        return False, (Fraction(self._sign * weight),)

    def join(self, first: Memo, second: Memo) -> Memo:
        (begins, memory), (_, weights) = first, second
        if not begins:
            return False, memory + weights
        for weight in weights:
            memory = self._fold.step(memory, weight)
            if memory is None:
                return None
        return True, memory

    def value(self, memo: Memo) -> Amount | None:
        result = self._fold.result(memo[1])
        return None if result is None else self._sign * lean(exact(result))


def join_of(function: str | BoundedSum | Fold, sign: int) -> Join:
    """The monoid that gives `sign` times a run's value from `sign` times its weights."""
    if isinstance(function, Fold):
        return Replay(function, sign)
    if isinstance(function, str):
        if function in ("min", "max"):
            return Plain("min" if (function == "min") == (sign > 0) else "max")
        return Plain("sum")
    if sign < 0:
        function = BoundedSum(-function.high, -function.low, function.scope, function.rule)
    if function.scope == "infix":
        return Infix(function)
    return Clamp(function) if function.rule == "clamp" else Cutoff(function)
