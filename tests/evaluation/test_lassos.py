"""Values of lassos, worked out from the definitions."""

import shlex
from fractions import Fraction
from math import inf

import pytest

from binwa import Child, Fold, InputError, Parent, Spec, Word, parse
from binwa._evaluation import evaluate
from binwa._formats.words import parse_word
from binwa._model.budget import Budget
from binwa._model.values import parse_value
from tests.evaluation.words import CASES, answer, case, value

ROWS = [line.split("\t") for line in (CASES / "expected.tsv").read_text().splitlines()]
HUGE = 10**18

# After position n the child `up` returns n, `down` returns -n, and `hill` min(n, 2 * HUGE + 1 - n).
DRIFTS = f"""
alphabet: a b
child up backward sum
  initial: s
  accepting: f
  s -> s : * / 1
  s -> f : ^
child down backward sum
  initial: s
  accepting: f
  s -> s : * / -1
  s -> f : ^
child hill backward sum
  initial: s t
  accepting: f
  s -> s : * / 1
  s -> f : ^
  t -> t : * / -1
  t -> f : ^ / {2 * HUGE + 1}
"""


def drifting(function, *lines):
    return parse("\n".join([DRIFTS, f"parent {function}", "initial: p", *lines]))


@pytest.mark.filterwarnings("ignore::binwa.SpecWarning")
class TestDrift:
    @pytest.mark.parametrize(
        ("function", "label", "expected"),
        [
            ("limavg", "up down", 0),
            ("limsupavg", "up down", Fraction(1, 2)),
            ("limavg", "down up", Fraction(-1, 2)),
            ("limsupavg", "down up", 0),
            ("limavg", "hill", -inf),
            ("sup", "hill", HUGE),
            ("limsup", "hill", -inf),
            ("inf", "up", 1),
            ("liminf", "up", inf),
            ("sup", "down", -1),
            ("sup resolve max", "hill", inf),
        ],
    )
    def test_one_run(self, function, label, expected):
        assert value(drifting(function, f"p -> p : a / {label}"), "(a)") == expected

    def test_a_run_may_wait_before_it_takes_a_falling_value(self):
        lines = "p -> p : a", "p -> q : a / down", "q -> p : a / up"
        assert value(drifting("limavg", *lines), "(a)") == -inf

    def test_a_run_may_dodge_the_top_of_a_transient(self):
        lines = "p -> p : a / hill", "p -> q : a / 7", "q -> q : a / 9"
        assert value(drifting("sup", *lines), "(a)") == 9

    def test_values_may_fall_across_runs_though_on_none(self):
        lines = "accepting: q", "p -> p : a", "p -> q : a / down", "q -> q : a"
        assert value(drifting("inf finite", *lines), "(a)") == -inf
        assert value(drifting("sup finite", *lines), "(a)") == -inf

    def test_a_rare_rising_value_moves_only_the_lim_sup(self):
        lines = "accepting: q", "p -> p : a / 2", "p -> q : a / up", "q -> p : a / 2"
        assert value(drifting("limavg", *lines), "(a)") == 2
        assert value(drifting("limsupavg", *lines), "(a)") == 3

    def test_the_lim_sup_prefers_the_order_that_dips(self):
        lines = "p -> p : a / up down", "p -> q : a / down up", "q -> p : a / 1"
        assert value(drifting("limsupavg", *lines), "(a)") == Fraction(1, 3)


@pytest.mark.parametrize("row", [row for row in ROWS if row[0].startswith("eval")], ids=str)
def test_known_cases(row):
    _, name, word = shlex.split(row[0])
    assert value(case(name.removesuffix(".nwa")), word) == parse_value(row[1])


@pytest.mark.parametrize(
    ("name", "word", "expected"),
    [
        ("art", f"(r idle^{HUGE} g)", HUGE + 1),
        ("art", f"(r^{HUGE} g)", Fraction(HUGE + 1, 2)),
        ("art", f"([r^{HUGE} g]^{HUGE} r g)", Fraction(HUGE**2 * (HUGE + 1) // 2 + 1, HUGE**2 + 1)),
        ("ae", f"1^{HUGE} (0)", HUGE),
        ("ae", f"(1^{HUGE} -1^{HUGE})", Fraction(HUGE, 2)),
        ("mr", f"(c w^{2 * HUGE})", Fraction(HUGE + 1, 2)),
        ("regret_universality", f"(c x^{2 * HUGE + 1})", HUGE + 1),
        ("twoway_one_value", f"(o x^{HUGE} m c)", HUGE + 1),
        ("art", "(" + "[" * 60 + "r g" + "]^2" * 60 + ")", 1),
    ],
)
def test_huge_counts(name, word, expected):
    assert value(case(name), word) == expected


@pytest.mark.parametrize("scope", ["prefix", "suffix"])
@pytest.mark.parametrize("rule", ["clamp", "stick"])
def test_a_wide_bounded_sum_fills_up(scope, rule):
    assert value(case("battery", child=f"sum[0,{HUGE}] {scope} {rule}"), "(1)") == HUGE


def test_a_wide_bounded_sum_overflows_late():
    found = answer(case("battery", child=f"sum[0,{HUGE}] suffix reject"), "(1)")
    assert (found.status, found.rejections[0].cause) == ("empty", "child")


def test_a_child_without_a_least_value_beside_a_huge_weight():
    spec = case("twoway_loops").override(parent="inf")
    assert value(spec, "b (a)") == -inf
    falling = Child(
        "c", "forward", "sum", initial=0, accepting=0, transitions=[(0, "a", 0, -(10**400))]
    )
    parent = Parent("limavg", initial=0, transitions=[(0, "a", 0, ["c", 10**400])])
    assert value(Spec(parent, [falling]), "(a)") == -inf


def test_a_fold_of_the_user():
    parity = Fold(0, lambda odd, weight: (odd + weight) % 2, lambda odd: "1/3" if odd else None)
    spec = case("art").override(child=parity)
    assert value(spec, "(r idle idle g)") == Fraction(1, 3)
    assert answer(spec, "(r idle g)").rejections[0].cause == "child"


def test_only_counts_one_child_but_all_must_accept():
    spec = case("dcp", only="back")
    assert value(spec, "(c r r idle w w w)") == Fraction(3, 2)
    assert answer(spec, "(c w)").rejections[0].cause == "quiet"
    assert answer(case("dcp", only="ahead"), "r (c w)").rejections[0].cause == "child"


def test_labels_of_a_system_stand_for_letters():
    spec = 'letter job: "job(*)"\nletter other: "*"\nparent sup\ninitial: p\n'
    assert value(spec + "p -> p : job / 3\np -> p : other / 1", '("job(1)" tau)') == 3


@pytest.mark.parametrize(
    ("name", "word", "cause"),
    [
        ("art", "r (idle)", "unfinished"),
        ("art", "r g (idle)", "quiet"),
        ("dcp", "r (c r)", "child"),
        ("dcp", "c (r)", "parent"),
        ("sparse", "(a a)", "parent"),
        ("twoway_one_value", "(o m x^n c)", None),
        ("art", "(r idle^n)", "unfinished"),
        ("art", "r^n (idle)", "unfinished"),
    ],
)
def test_why_a_word_is_rejected(name, word, cause):
    found = answer(case(name), word)
    assert [each.cause for each in found.rejections or []] == [cause] * bool(cause)
    assert (found.status, found.value) == ("empty" if cause else "exact", inf)


def test_a_rejected_word_is_lowest_under_resolve_max():
    found = answer("alphabet: a b\nparent sup resolve max\ninitial: p\np -> p : a / 1", "(b)")
    assert (found.status, found.value) == ("empty", -inf)


def test_a_spent_budget_gives_true_bounds():
    found = evaluate(case("art"), parse_word("(r g)"), Budget(timeout=-1))
    assert (found.status, found.lower, found.upper) == ("bounds", 0, inf)
    assert "time limit" in found.reason


@pytest.mark.parametrize(
    ("word", "message"),
    [
        (Word(("r", "g")), "finite"),
        (Word((), ("grant",)), "no letter"),
        ("(" + "[r " * 9 + "g" + "]^5000" * 9 + ")", "nest at most"),
    ],
)
def test_bad_words(word, message):
    with pytest.raises(InputError, match=message):
        answer(case("art"), word)
