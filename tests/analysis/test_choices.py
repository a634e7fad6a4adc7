"""The worst word of a spec whose children have choices."""

import math
from fractions import Fraction

import pytest

import binwa

PARENTS = ["limavg", "limsupavg", "inf", "sup", "liminf", "limsup"]


def spec(parent, function, moves, alphabet="a"):
    return binwa.parse(f"""
        alphabet: {alphabet}
        parent {parent}
          initial: p
          p -> p : * / c
        child c forward {function}
          initial: s
          accepting: f
          {moves}
    """)


@pytest.mark.parametrize("parent", PARENTS)
def test_a_child_without_a_best_run_still_accepts(parent):
    sinking = spec(parent, "sum-", "s -> f : a \n s -> s : a / 1")
    answer = binwa.maximum(sinking, timeout=0.2)
    assert answer.status != "empty"
    assert answer.lower == -math.inf


@pytest.mark.parametrize("parent", PARENTS)
def test_a_child_that_could_wait_for_ever_returns_its_best_value(parent):
    assert binwa.maximum(spec(parent, "min", "s -> f : a / 4 \n s -> s : a / 1")).value == 1


def test_a_better_value_that_never_comes_does_not_count():
    moves = "s -> f : a / 5 \n s -> t : a \n t -> t : a \n s, t -> f : b / 1"
    answer = binwa.maximum(spec("limavg", "max", moves, "a b"))
    assert (answer.value, str(answer.witness)) == (5, "(a)")


def test_old_children_may_end_while_young_ones_go_on():
    sinking = spec("sup", "sum-", "s -> f : a \n s -> s : a / 1")
    assert binwa.check(sinking, exists="<= -5").holds is True


def test_a_fold_is_solved_and_flattened():
    distinct = binwa.Fold(frozenset(), lambda seen, weight: seen | {weight}, len)
    moves = "s -> t : a / 1 \n s -> t : b / 2 \n t -> f : a / 1 \n t -> f : b / 2"
    folded = spec("limavg", "sum", moves, "a b").override(child=distinct)
    assert (binwa.minimum(folded).value, binwa.maximum(folded).value) == (1, 2)
    flat = binwa.parse(binwa.dumps(binwa.flatten(folded)))
    assert not flat.children
    assert binwa.evaluate(flat, "(a a b)").value == Fraction(5, 3)


def test_unbounded_values_cannot_be_flattened():
    with pytest.raises(binwa.InputError, match="infinitely many values"):
        binwa.flatten(binwa.catalog.average_response_time())
