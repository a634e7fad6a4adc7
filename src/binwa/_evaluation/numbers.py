"""Numbers that depend on a count: polynomials that can be added and compared like integers.

Code written for integers runs on them unchanged, and so treats many counts at once. A comparison
is decided at the variable of highest rank, which is of one of two kinds:

- A *large* variable exceeds any expression in those of lower rank, so the leading term decides.
  `least` records from which value on that has been true, if one can be named.
- A *ranging* variable stands for each of 0, 1, ..., `horizon` - 1. The comparison is decided at 0,
  and the horizon shrinks to where the outcome first changes.

Either way every branch taken is the right one for all the values that the variable stands for.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count, pairwise, zip_longest
from typing import Any, TypeAlias

from binwa._model.errors import LimitError
from binwa._model.values import INF, Value

Num: TypeAlias = Any
"""An int, a Fraction, a `Poly` or `BOTTOM`."""

MARGIN, MEMBER, LATE, ROUND, TOWER = range(5)
"""Ranks: a constant as large as needed, the n of a family, a late round, the round of the loop, and
the first of the counts of `^N`. Above them all rank the repetitions of groups."""

_group_ranks = count(1 << 40)


class UndecidedError(LimitError):
    """The word is beyond what the evaluator can prove."""


class ResidueError(Exception):
    """A division needs the remainder of a variable. Its owner splits it by remainder."""

    def __init__(self, variable: "Variable", modulus: int) -> None:
        self.variable = variable
        self.modulus = modulus


class _Bottom(float):
    """Minus infinity, which unlike the float can be added to an integer of any size."""

    def __add__(self, other: Num) -> "_Bottom":
        return self

    __radd__ = __add__


BOTTOM = _Bottom("-inf")
"""The value of a child whose runs have no least value."""


class Variable:
    """A ranging variable if it has a horizon, and else a large one."""

    def __init__(self, rank: int | None = None, horizon: Num = None) -> None:
        self.rank = next(_group_ranks) if rank is None else rank
        self.horizon = horizon
        self.least: Num = 0

    @property
    def value(self) -> "Poly":
        return Poly(self, (0, 1))

    def later(self, rounds: int) -> "Variable":
        """What takes the place of this variable some rounds later."""
        return self

    def is_negative(self, terms: Sequence[Num]) -> bool:
        """Whether the polynomial in this variable with these coefficients is below zero."""
        if self.horizon is None:
            if Poly in map(type, terms):
                self.least = INF
            else:
                self.least = max(self.least, max(map(abs, terms[:-1])) // abs(terms[-1]) + 2)
            return bool(terms[-1] < 0)
        negative = bool(terms[0] < 0)
        if any(term != 0 and (term < 0) != negative for term in terms[1:]):
            self.horizon = _first_change(terms, negative, self.horizon)
        return negative


class Poly:
    """The sum of `terms[i] * variable**i`. The terms hold only variables of lower rank."""

    __slots__ = ("terms", "variable")

    def __init__(self, variable: Variable, terms: tuple[Num, ...]) -> None:
        self.variable = variable
        self.terms = terms

    def __add__(self, other: Num) -> Num:
        if type(other) is Poly:
            if other.variable is self.variable:
                pairs = zip_longest(self.terms, other.terms, fillvalue=0)
                return _poly(self.variable, [a + b for a, b in pairs])
            if other.variable.rank > self.variable.rank:
                return other + self
        elif isinstance(other, float):
            return other
        return Poly(self.variable, (self.terms[0] + other, *self.terms[1:]))

    def __mul__(self, other: Num) -> Num:
        if type(other) is Poly and other.variable.rank > self.variable.rank:
            return other * self
        if type(other) is not Poly or other.variable is not self.variable:
            return _poly(self.variable, [term * other for term in self.terms])
        terms = [0] * (len(self.terms) + len(other.terms) - 1)
        for i, a in enumerate(self.terms):
            for j, b in enumerate(other.terms):
                terms[i + j] += a * b
        return _poly(self.variable, terms)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Poly":
        return Poly(self.variable, tuple([-term for term in self.terms]))

    def __sub__(self, other: Num) -> Num:
        return self + -other

    def __rsub__(self, other: Num) -> Num:
        return -self + other

    def __floordiv__(self, divisor: Num) -> Num:
        """A margin and a late round may be chosen to divide evenly. No other variable may."""
        rest = [divided(term, divisor) for term in self.terms[1:]]
        for term in rest:
            if type(term) is Poly:
                raise UndecidedError("a turning point depends on a product of two counts")
            if term.denominator > 1 and self.variable.rank not in (MARGIN, LATE):
                raise ResidueError(self.variable, term.denominator)
        return Poly(self.variable, (self.terms[0] // divisor, *rest))

    def __lt__(self, other: Num) -> bool:
        return other > 0 if isinstance(other, float) else _is_negative(self - other)

    def __gt__(self, other: Num) -> bool:
        return other < 0 if isinstance(other, float) else _is_negative(other - self)

    def __le__(self, other: Num) -> bool:
        return not self > other

    def __ge__(self, other: Num) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        """Whether the two are the same polynomial, not whether they are equal somewhere."""
        return type(other) is Poly and other.variable is self.variable and other.terms == self.terms

    def __hash__(self) -> int:
        return hash(self.terms)

    def __repr__(self) -> str:
        return f"Poly({self.variable.rank}, {self.terms})"


def divided(number: Num, divisor: Num) -> Num:
    """The exact quotient by an int or a Fraction."""
    if type(number) is Poly:
        return Poly(number.variable, tuple([divided(term, divisor) for term in number.terms]))
    if type(divisor) is Poly:
        raise UndecidedError("a turning point depends on a product of two counts")
    return Fraction(number, divisor) if number % divisor else number // divisor


def substituted(number: Num, variable: Variable, value: Num, rounds: int = 0) -> Num:
    """The number with a value for one variable, and the counts of `^N` some rounds later."""
    if type(number) is not Poly or number.variable.rank < variable.rank:
        return number
    terms = [substituted(term, variable, value, rounds) for term in number.terms]
    own = number.variable
    return _horner(terms, value if own is variable else own.later(rounds).value)


def terms_in(number: Num, variable: Variable | None) -> tuple[Num, ...]:
    """The coefficients of the powers of a variable, whatever its rank."""
    if type(number) is not Poly or variable is None or number.variable.rank < variable.rank:
        return (number,)
    if number.variable is variable:
        return number.terms
    columns = zip_longest(*(terms_in(term, variable) for term in number.terms), fillvalue=0)
    return tuple(_poly(number.variable, list(column)) for column in columns)


def summed(number: Num, variable: Variable | None, stop: Num) -> Num:
    """The sum of the number over the values 0 to `stop` - 1 of a variable, by Newton's series."""
    terms = terms_in(number, variable)
    samples = [_horner(terms, i) for i in range(len(terms))]
    total, binomial = 0, 1
    for i in range(len(terms)):
        binomial = divided(binomial * (stop - i), i + 1)
        total += binomial * samples[0]
        samples = [b - a for a, b in pairwise(samples)]
    return total


def growing(number: Num) -> Num:
    """The number without its constant term."""
    if type(number) is not Poly:
        return 0
    return Poly(number.variable, (growing(number.terms[0]), *number.terms[1:]))


def variables(number: Num) -> int:
    """How many variables a linear number has."""
    found = 0
    while type(number) is Poly:
        found, number = found + 1, number.terms[0]
    return found


def leading(number: Num) -> tuple[list[tuple[int, int]], Num]:
    """The order of growth, as ranks with exponents, and the coefficient of the largest term."""
    order = []
    while type(number) is Poly:
        order.append((number.variable.rank, len(number.terms) - 1))
        number = number.terms[-1]
    return order, number


def limit(top: Num, bottom: Num = 1) -> Value:
    """What `top / bottom` tends to as all variables grow. `bottom` is positive."""
    if isinstance(top, float):
        return float(top)
    (order, a), (other, b) = leading(top), leading(bottom)
    if order > other:
        return INF if a > 0 else -INF
    return Fraction(a, b) if order == other else Fraction(0)


def _poly(variable: Variable, terms: list[Num]) -> Num:
    while len(terms) > 1 and terms[-1] == 0:
        terms.pop()
    return Poly(variable, tuple(terms)) if len(terms) > 1 else terms[0]


def _horner(terms: Sequence[Num], value: Num) -> Num:
    total = terms[-1]
    for term in terms[-2::-1]:
        total = total * value + term
    return total.numerator if type(total) is Fraction and total.denominator == 1 else total


def _is_negative(number: Num) -> bool:
    return number.variable.is_negative(number.terms) if type(number) is Poly else bool(number < 0)


def _first_change(terms: Sequence[Num], negative: bool, horizon: Num) -> Num:
    """Where a polynomial first changes between negative and not, if that is before the horizon."""
    if len(terms) > 2:
        return _first_change_of_parabola(terms, negative, horizon)
    if horizon != INF and (_horner(terms, horizon - 1) < 0) == negative:
        return horizon
    base, slope = terms
    if type(slope) is Poly:
        raise UndecidedError("a turning point depends on a product of two counts")
    return -(base // slope) if negative else base // -slope + 1


def _first_change_of_parabola(terms: Sequence[Num], negative: bool, horizon: Num) -> Num:
    """Bisects on either side of the vertex, where the parabola is monotone."""
    if len(terms) > 3 or any(type(term) is Poly for term in terms):
        raise UndecidedError("a turning point is the root of a polynomial in several counts")
    vertex = max(0, -terms[1] // (2 * terms[2]))
    past_roots = max(map(abs, terms)) // abs(terms[2]) + 2
    for low, high in ((0, vertex), (vertex, vertex + 1), (vertex + 1, vertex + past_roots)):
        if (_horner(terms, high) < 0) != negative:
            while high - low > 1:
                middle = (low + high) // 2
                same = (_horner(terms, middle) < 0) == negative
                low, high = (middle, high) if same else (low, middle)
            return min(horizon, high)
    return horizon
