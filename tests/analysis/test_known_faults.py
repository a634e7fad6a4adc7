"""Kinds of fault that tools for nested weighted automata are known to have had."""

from fractions import Fraction
from math import inf

import pytest

import binwa

PARENTS = ["inf", "sup", "liminf", "limsup", "limavg", "limsupavg"]

WAIT = """
child wait forward sum+
  initial: counting
  accepting: found
  counting -> counting : !g / 1
  counting -> found : g
"""


def _range(spec):
    least, greatest = binwa.minimum(spec), binwa.maximum(spec)
    assert least.status == greatest.status == "exact"
    return least.value, greatest.value


def _assert_empty(spec):
    least, greatest = binwa.minimum(spec), binwa.maximum(spec)
    assert (least.status, least.value) == ("empty", inf)
    assert (greatest.status, greatest.value) == ("empty", -inf)


@pytest.mark.parametrize("resolve", ["min", "max"])
@pytest.mark.parametrize(
    ("parent", "value"),
    [("inf", 1), ("liminf", 1), ("sup", 3), ("limsup", 3), ("limavg", 2), ("limsupavg", 2)],
)
def test_overlapping_calls_keep_their_own_values(parent, value, resolve):
    # On the only word, (r r r g), three calls meet in one state and return 3, 2 and 1.
    spec = binwa.parse(f"""
        alphabet: r g
        parent {parent} resolve {resolve}
          initial: p0
          p0 -> p1 : r / wait
          p1 -> p2 : r / wait
          p2 -> p3 : r / wait
          p3 -> p0 : g
        {WAIT}""")
    assert _range(spec) == (value, value)
    assert binwa.evaluate(spec, "(r r r g)").value == value


@pytest.mark.parametrize("parent", PARENTS)
def test_a_child_that_never_stops_is_not_lost(parent):
    # (a) would be worth 0, but its first call never ends. Only (b) is accepted.
    spec = binwa.parse(f"""
        alphabet: a b g
        parent {parent}
          initial: start
          start -> cheap : a / wait
          cheap -> cheap : a / 0
          start, dear -> dear : b / 7
        {WAIT}""")
    assert _range(spec) == (7, 7)
    assert binwa.evaluate(spec, "(a)").status == "empty"


@pytest.mark.parametrize("parent", PARENTS)
def test_the_parent_may_accept_while_calls_are_pending(parent):
    # Each child reads three letters, so some call is pending at every position.
    spec = binwa.parse(f"""
        alphabet: a
        parent {parent}
          initial: even
          accepting: odd
          even -> odd : a / three
          odd -> even : a / three
        child three forward sum
          initial: s0
          accepting: s3
          s0 -> s1 : a / 1
          s1 -> s2 : a / 2
          s2 -> s3 : a / 3
        """)
    assert _range(spec) == (6, 6)


FEW_CALLS = """
    alphabet: r g
    parent {}
      initial: p0
      p0 -> p1 : r / wait
      p1 -> p1 : g
"""


@pytest.mark.parametrize("parent", PARENTS)
def test_a_run_with_finitely_many_calls_is_rejected(parent):
    spec = binwa.parse(FEW_CALLS.format(parent) + WAIT)
    _assert_empty(spec)
    assert binwa.evaluate(spec, "r (g)").status == "empty"


@pytest.mark.parametrize("parent", ["inf finite", "sup finite"])
def test_finite_accepts_a_run_with_finitely_many_calls(parent):
    assert _range(binwa.parse(FEW_CALLS.format(parent) + WAIT)) == (1, 1)


@pytest.mark.parametrize("resolve", ["min", "max"])
@pytest.mark.parametrize("parent", PARENTS)
def test_an_empty_language_passes_no_threshold(parent, resolve):
    # The accepting state is left at once and never seen again.
    spec = binwa.parse(f"""
        alphabet: a
        parent {parent} resolve {resolve}
          initial: once
          accepting: once
          once, after -> after : a / 0
        """)
    _assert_empty(spec)
    for threshold in (">= -1000000", "<= 1000000", ">= -inf", "<= inf"):
        assert binwa.check(spec, exists=threshold).holds is False
        assert binwa.check(spec, forall=threshold).holds is False


@pytest.mark.parametrize("child", ["sum", "sum+", "sum[-1,1] prefix stick"])
@pytest.mark.parametrize("parent", PARENTS)
def test_fractional_weights_are_exact(parent, child):
    # Every call returns 1/10 + 1/3.
    spec = binwa.parse(f"""
        alphabet: a
        parent {parent}
          initial: p
          p -> p : a / two
        child two forward {child}
          initial: s0
          accepting: s2
          s0 -> s1 : a / 0.1
          s1 -> s2 : a / 1/3
        """)
    assert _range(spec) == (Fraction(13, 30), Fraction(13, 30))
    assert binwa.check(spec, exists="<= 13/30").holds is True
    assert binwa.check(spec, exists="< 13/30").holds is False
    assert binwa.check(spec, forall="> 0.4333333333333333333333").holds is True


@pytest.mark.parametrize("parent", PARENTS)
def test_a_child_with_one_state_is_not_the_silent_one(parent):
    # It may stay silent, but an accepting run needs values, and each of them is 5.
    spec = binwa.parse(f"""
        alphabet: a
        parent {parent}
          initial: p
          p -> p : a / lone
        child lone forward max
          initial: s
          accepting: s
          s -> s : a / 5
        """)
    assert _range(spec) == (5, 5)


@pytest.mark.parametrize(("rule", "steps"), [("stick", 2), ("clamp", 1)])
@pytest.mark.parametrize("parent", PARENTS)
def test_a_bound_may_exceed_64_bits(parent, rule, steps):
    # Three steps up cross the bound of two steps. Stuck, that is the value; clamped, one comes off.
    step = 2**63 + 1
    spec = binwa.parse(f"""
        alphabet: a
        parent {parent}
          initial: p
          p -> p : a / climb
        child climb forward sum[0,{2 * step}] prefix {rule}
          initial: s0
          accepting: s4
          s0 -> s1 : a / {step}
          s1 -> s2 : a / {step}
          s2 -> s3 : a / {step}
          s3 -> s4 : a / {-step}
        """)
    value = steps * step
    assert _range(spec) == (value, value)
    assert binwa.check(spec, exists=f">= {value}").holds is True
    assert binwa.check(spec, exists=f">= {value + 1}").holds is False
