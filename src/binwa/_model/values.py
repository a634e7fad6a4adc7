"""Exact values: fractions and the two infinities, as text and against thresholds."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from binwa._model.errors import InputError
from binwa._model.limits import MOST_DIGITS

Value: TypeAlias = Fraction | float
"""A `Fraction`, or `math.inf` or `-math.inf`. No other float is ever a value."""

Number: TypeAlias = int | Fraction | Decimal | str
"""What a user may write for an exact number."""

INF: float = math.inf

_NUMBER = re.compile(r"([+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+))(?:/([0-9]+))?")
_THRESHOLD = re.compile(r"\s*(<=|>=|<|>)\s*(\S+)\s*")
_RELATIONS: dict[str, Callable[[Value, Value], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def is_number(text: str) -> bool:
    """Whether the text is written as an integer, a decimal or a fraction."""
    return _NUMBER.fullmatch(text) is not None


def exact(number: Number) -> Fraction:
    """The number as a fraction. Floats are refused, since 0.1 is not one tenth."""
    if isinstance(number, Fraction):
        return number
    if isinstance(number, int) or (isinstance(number, Decimal) and number.is_finite()):
        return Fraction(number)
    if not isinstance(number, str):
        raise InputError(
            f"{number!r} is not an exact number",
            hint="write an int, a Fraction, or a string such as '0.1'",
        )
    if len(number) > MOST_DIGITS:
        raise InputError(f"a number may have at most {MOST_DIGITS:,} digits")
    match = _NUMBER.fullmatch(number)
    if match is None:
        raise InputError(f"'{number}' is not a number", hint="write it as 3, -0.25 or 7/2")
    # Decimal reads digits exactly, and is free of the cap that Python puts on int(text).
    top, bottom = (Fraction(Decimal(part)) for part in match.groups("1"))
    if not bottom:
        raise InputError(f"'{number}' divides by zero")
    return top / bottom


def parse_value(text: str) -> Value:
    """Read what `format_value` writes, or any other exact number."""
    infinite = {"inf": INF, "+inf": INF, "-inf": -INF}
    return infinite[text.lower()] if text.lower() in infinite else exact(text)


def format_value(value: Value | int) -> str:
    """The value as `4`, `7/2`, `inf` or `-inf`."""
    if isinstance(value, float):
        return "inf" if value > 0 else "-inf"
    top = f"{Decimal(value.numerator):f}"
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator):f}"


@dataclass(frozen=True)
class Threshold:
    """A comparison with a fixed value, such as `<= 3`."""

    relation: str
    bound: Value

    @classmethod
    def parse(cls, text: str) -> "Threshold":
        plain = text.replace("≤", "<=").replace("≥", ">=").replace("−", "-")
        match = _THRESHOLD.fullmatch(plain)
        if match is None:
            raise InputError(
                f"'{text}' is not a threshold",
                hint="write one of <, <=, >, >= and then a number, as in '<= 3'",
            )
        return cls(match[1], parse_value(match[2]))

    @property
    def is_upper(self) -> bool:
        """Whether small values pass."""
        return self.relation.startswith("<")

    @property
    def is_strict(self) -> bool:
        return not self.relation.endswith("=")

    def admits(self, value: Value) -> bool:
        return _RELATIONS[self.relation](value, self.bound)

    def opposite(self) -> "Threshold":
        """The threshold that admits exactly the other values."""
        relation = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}[self.relation]
        return Threshold(relation, self.bound)

    def __str__(self) -> str:
        return f"{self.relation} {format_value(self.bound)}"
