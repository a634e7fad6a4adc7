"""Exact values for the eye. Decimals are rounded from the fraction itself, never from a float."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction

from binwa._model.values import Value, format_value

_MOST_DIGITS_SHOWN = 60
_MOST_PLAIN_DIGITS = 15


def decimal(value: Value | int, digits: int = 6) -> str:
    """The value as a decimal of so many significant digits, or more if they precede the point."""
    return _rounded(value, digits)[0]


def spell_value(value: Value | int) -> str:
    """The exact value, and its decimal if that helps: `4`, `7/2 (3.5)`, `1/3 (about 0.333333)`."""
    text = format_value(value)
    rounded, is_exact = _rounded(value, 6)
    if rounded == text:
        return text
    rounded = rounded if is_exact else f"about {rounded}"
    if len(text) > _MOST_DIGITS_SHOWN:
        return f"{rounded} ({len(text):,} characters in full; see --json)"
    return f"{text} ({rounded})"


def brief(value: Value | int, most: int = 9) -> str:
    """The exact value if it fits in so many characters, else `~` and a short decimal."""
    text = format_value(value)
    if len(text) <= most:
        return text
    rounded, is_exact = _rounded(value, 3, plain_digits=most - 2)
    return rounded if is_exact else f"~{rounded}"


def counted(number: int, noun: str) -> str:
    """Such as `1 state` or `1,024 states`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _rounded(
    value: Value | int, digits: int, plain_digits: int = _MOST_PLAIN_DIGITS
) -> tuple[str, bool]:
    """The decimal, and whether it is exact."""
    if isinstance(value, float):
        return format_value(value), True
    whole = abs(int(Fraction(value)))
    if whole < 10**plain_digits:
        digits = max(digits, len(str(whole)) + (digits > 3))
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])
    quotient = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    is_exact = not context.flags[Inexact]
    if is_exact:
        quotient = context.normalize(quotient)
    is_plain = -min(plain_digits, 6) <= quotient.adjusted() < plain_digits
    return format(quotient, "f" if is_plain else "e").replace("e+", "e"), is_exact
