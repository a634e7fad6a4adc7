"""Decimals are rounded exactly, at any size."""

import random
from fractions import Fraction
from math import inf

import pytest

from binwa._render.numbers import brief, decimal, spell_value


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(4), "4"),
        (Fraction(0), "0"),
        (Fraction(1000), "1000"),
        (-inf, "-inf"),
        (Fraction(-7, 2), "-7/2 (-3.5)"),
        (Fraction(2, 3), "2/3 (about 0.666667)"),
        (Fraction(1, 10**9), "1/1000000000 (1e-9)"),
        (Fraction(10**9 - 1, 10**9), "999999999/1000000000 (about 1.00000)"),
        (Fraction(2**53 + 1), "9007199254740993 (about 9.00720e15)"),
        (Fraction(123456789 * 2 + 1, 2), "246913579/2 (123456789.5)"),
        (Fraction(10**5000, 3), "about 3.33333e4999 (5,003 characters in full; see --json)"),
    ],
    ids=range(11),
)
def test_a_value_comes_with_its_decimal(value, text):
    assert spell_value(value) == text


def test_decimals_are_within_half_a_unit_of_their_last_digit():
    dice = random.Random(1)
    for _ in range(500):
        top, bottom = (dice.randrange(1, 10 ** dice.randint(1, 400)) for _ in range(2))
        value = Fraction(top, bottom)
        assert abs(Fraction(decimal(value)) - value) <= value * Fraction(5, 10**6)


def test_a_short_form_says_when_it_is_not_exact():
    assert brief(Fraction(11, 3)) == "11/3"
    assert brief(Fraction(100001, 30000)) == "~3.33"
    assert brief(Fraction(10**18)) == "1e18"
    assert brief(Fraction(10**18 + 1)) == "~1.00e18"
