from fractions import Fraction

import pytest

from binwa._model.errors import InputError
from binwa._model.values import Threshold, exact, format_value


@pytest.mark.parametrize(
    ("text", "number"), [("3", 3), ("-0.25", Fraction(-1, 4)), ("7/2", Fraction(7, 2))]
)
def test_numbers_are_read_exactly(text, number):
    assert exact(text) == number


@pytest.mark.parametrize("number", [0.1, "1/0", "three", None])
def test_what_is_no_exact_number_is_refused(number):
    with pytest.raises(InputError):
        exact(number)


def test_long_numbers_pass_pythons_cap_on_digits():
    text = "7" * 6000
    assert format_value(exact(text)) == text


def test_the_opposite_threshold_admits_the_other_values():
    for relation in ("<", "<=", ">", ">="):
        threshold = Threshold.parse(f"{relation} 1")
        assert all(threshold.admits(v) != threshold.opposite().admits(v) for v in (0, 1, 2))
