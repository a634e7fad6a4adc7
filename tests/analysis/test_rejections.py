"""Behaviours without a value are reported, each for its cause."""

import pytest

import binwa
from tests.analysis.specs import only_word, server, timer

STRICT = """
    alphabet: r g idle fail
    parent limavg
      initial: q
      q -> q : r / wait
      q -> q : g idle
      {more}
    child wait forward sum+
      initial: s
      accepting: f
      s -> s : r / 1
      s -> t : idle / 1
      s, t -> f : g
"""
CHOICE = "q -> other : g \n other -> q : g"


@pytest.mark.parametrize("more", ["", CHOICE])
@pytest.mark.parametrize(
    ("prefix", "loop", "causes"),
    [
        ("", "r idle g", []),
        ("", "r", ["unfinished"]),
        ("r idle idle", "r g", ["child"]),
        ("r g fail", "r g", ["parent"]),
        ("r g", "idle", ["quiet"]),
    ],
)
def test_each_cause_is_told_apart(more, prefix, loop, causes):
    spec = binwa.parse(STRICT.format(more=more))
    answer = binwa.minimum(spec, only_word(prefix, loop))
    assert [rejection.cause for rejection in answer.rejections] == causes
    assert (answer.status == "empty") == bool(causes)


def test_a_parent_that_misses_a_set_rejects():
    answer = binwa.minimum(binwa.catalog.average_workload(), only_word("grant", "request"))
    assert [rejection.cause for rejection in answer.rejections] == ["parent"]


def test_forall_excuses_what_it_is_told_to():
    spec = timer()
    assert binwa.check(spec, server(3), forall="<= 3").cause == "quiet"
    assert binwa.check(spec, server(3), forall="<= 3", ignore_quiet=True).holds is True
    assert binwa.check(spec, forall=">= 1", ignore_quiet=True).cause == "unfinished"
    assert binwa.check(spec, forall=">= 1", accepted_only=True).holds is True


def test_a_parent_without_transitions_rejects_everything():
    spec = binwa.Spec(binwa.Parent("limavg", initial=0, transitions=[]), alphabet=["a"])
    answer = binwa.minimum(spec, only_word("", "a"))
    assert (answer.status, answer.rejections[0].cause) == ("empty", "parent")


def test_a_deadlock_is_reported_beside_the_answer():
    moves = [(0, "r", 1), (1, "g", 0), (1, "idle", 2)]
    answer = binwa.maximum(timer(), binwa.System(initial=0, transitions=moves))
    assert (answer.value, str(answer.deadlock)) == (1, "r idle")


def test_the_absence_of_finite_is_pointed_out_where_it_hides_a_worse_value():
    moves = [(0, "r", 1), (1, "g", 0), (1, "idle", 2), (2, "g", 3), (3, "idle", 3)]
    system = binwa.System(initial=0, transitions=moves)
    without, with_finite = (binwa.maximum(timer(p), system) for p in ("sup", "sup finite"))
    assert (without.value, with_finite.value) == (1, 2)
    assert "`parent sup finite`" in without.warnings[0]
    assert not with_finite.warnings
    assert not binwa.maximum(timer("sup"), server(3)).warnings
