"""Limits of words with growing groups and of families, worked out from the definitions."""

from fractions import Fraction
from math import inf

import pytest

import binwa
from tests.evaluation.words import answer, case, value

# The value of an a is 1 at an even distance from the last c, and 0 at an odd one.
PARITY = """
parent {}
  initial: even
  even -> odd : a / 0
  odd -> even : a / 1
  even -> even : c / 5
  odd -> even : c / 7
"""


@pytest.mark.parametrize(
    ("name", "parent", "word", "expected"),
    [
        ("art", None, "(r idle^n g)", inf),
        ("art", None, "(r^N g)", inf),
        ("art", "liminf", "(r^n g)", 1),
        ("art", "liminf", "(r^n idle^n g)", inf),
        ("art", "inf", "(r^n idle^n g)", 2),
        ("art", "sup", "(r idle^N g)", inf),
        ("art", "sup", "(r idle g idle^N)", 2),
        # One long wait in each round of n short ones: (n + 1 + n) / (1 + n).
        ("art", None, "(r idle^n g [r g]^n)", 2),
        # The long wait comes first, and dwarfs all that went before.
        ("art", "limavg", "(r idle^N g [r g]^N)", 2),
        ("art", "limsupavg", "(r idle^N g [r g]^N)", inf),
        ("art", "limavg", "([r g]^N r idle^N g)", 1),
        ("art", "limsupavg", "([r g]^N r idle^N g)", 2),
        ("aw", None, "(r idle g idle^n)", 0),
        ("aw", None, "(r idle^n g idle^n)", Fraction(1, 2)),
        ("aw", "limsupavg", "(r idle^N g idle^N)", 1),
        ("sparse", None, "(a b^N c)", 1),
        ("sparse", None, "(a b^n c)", 2),
        ("sparse", "limsupavg", "(a b^N c)", inf),
        ("late_backward", None, "(a b^N c)", 1),
        ("cut_inside_edge", None, "(a b^N c)", -2),
        ("forward_gain", None, "(a b^N c)", -inf),
        ("forward_gain", None, "(a b^n c)", 0),
        # Just before b, the last two calls have collected 3N, over N values.
        ("limsupavg_overlap", "limavg", "(a x^N b x^N)", -inf),
        ("limsupavg_overlap", None, "(a x^N b x^N)", -3),
        ("limsupavg_overlap", None, "(a x^n b x^n)", -2),
        # Children that reach back over all earlier rounds.
        ("ae", None, "(1 0^n -1 0^n)", Fraction(1, 2)),
        ("ae", None, "(1^n -1^n)", inf),
        ("ae", None, "(-1^N)", -inf),
        ("ae", "liminf", "3 (1^N -1^N)", 3),
        ("ae", "inf", "(1^n -3^20)", -1770),
        ("battery", None, "(1^n -1^n)", Fraction(5, 2)),
        ("long_transient", None, "(a^n)", 10**18),
        # Choices.
        ("mr", None, "(c w^n r)", inf),
        ("mr", None, "(c w idle^N r)", 1),
        ("mr", None, "(c idle^n w idle^n [c w]^n)", 2),
        ("silent_choice", None, "(a c^n)", Fraction(1, 2)),
        ("regret_universality", None, "(c x^n)", inf),
        ("regret_universality", "liminf", "(c x^N)", 1),
        ("twoway_one_value", None, "(o x^n m x^n c)", inf),
        ("twoway_one_value", None, "(o x^n m c [o m c]^n)", 2),
        ("twoway_loops", None, "(a^n b)", -inf),
    ],
)
def test_growing_words(name, parent, word, expected):
    assert value(case(name, parent=parent), word) == expected


@pytest.mark.parametrize(
    ("parent", "word", "expected"),
    [("limsup", "(a^n c)", 7), ("limsup", "c (a^N c)", 5), ("sup", "(a^N c)", 7)],
)
def test_the_parity_of_a_count_matters(parent, word, expected):
    assert value(PARITY.format(parent), word) == expected


def test_a_child_may_add_up_every_other_round():
    spec = """
    parent liminf
      initial: p
      p -> p : a
      p -> p : c / alternate
    child alternate backward sum+
      initial: on
      accepting: f
      on -> on : a / 1
      off -> off : a
      on -> off : c
      off -> on : c
      on, off -> f : ^
    """
    assert value(spec, "(a^N c)") == inf


def test_the_cheapest_cycle_may_cost_too_much_to_reach():
    spec = """
    parent limavg
      initial: p
      p -> q : a / 5
      q -> p : a / 5
      p -> cheap : a / back back back back back back back back back back back back
      cheap -> cheap : a / 0
      cheap -> p : a / 5
      p, q, cheap -> p : c
    child back backward sum+
      initial: s
      accepting: f
      s -> s : a
      s -> t : c
      t -> t : a / 1
      t -> f : c
    """
    assert value(spec, "(a^n c)") == 5


def test_a_run_may_put_off_its_values_until_they_are_low():
    spec = """
    parent sup
      initial: p
      p -> p : a / fall
      p -> p : b
    child fall forward sum
      initial: s
      accepting: s f
      s -> f : a / -1
      f -> f : a / -1
    """
    assert value(spec, "(a^N b)") == value(spec, "(a^n b)") == -inf


@pytest.mark.parametrize(
    ("name", "parent", "word", "expected"),
    [
        ("prefix_pump", None, "a^n (b)", inf),
        ("art", "sup", "r idle^n g (r g)", inf),
        ("art", "limsup", "r idle^n g (r g)", 1),
        ("ae", None, "1^n 3 -1^n (0)", 3),
        ("ae", "inf", "1^n -2^n (1)", -inf),
        ("ae", None, "-1^n (1)", inf),
        ("regret_universality", None, "c x^n (c x)", inf),
    ],
)
def test_families(name, parent, word, expected):
    found = answer(case(name, parent=parent), word)
    assert (found.status, found.value, found.attained) == ("exact", expected, False)


def test_a_family_without_a_limit_has_bounds():
    found = answer(PARITY.format("sup"), "a^n (c)")
    assert (found.status, found.lower, found.upper) == ("bounds", 5, 7)
    assert "no limit" in found.reason


@pytest.mark.parametrize(("parent", "expected"), [("limavg", 1), ("liminf", 0), ("limsup", 1)])
def test_runs_with_a_choice_whose_states_follow_the_parity_of_the_round(parent, expected):
    spec = binwa.parse(f"""
        parent {parent}
          initial: p0
          accepting: p2
          p0 -> p1 : a / 0
          p0 -> p0 : b / 1
          p1 -> p2 : b / 1
          p1 -> p0 : a / 0
          p2 -> p2 : a / 0
          p2 -> p0 : a / 0
          p2 -> p1 : b / 1
    """)
    assert binwa.evaluate(spec, "(b^n b a)").value == expected
