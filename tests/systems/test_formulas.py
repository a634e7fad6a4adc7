"""Formulas: their syntax, their meaning, and the letters that they define."""

import pickle
import random
from itertools import combinations

import pytest

from binwa import InputError, LimitError
from binwa._model.alphabet import Alphabet
from binwa._model.budget import Budget
from binwa._model.formula_syntax import parse_formula, valuation_label, valuation_of
from binwa._systems import satisfiability
from binwa._systems.satisfiability import satisfiable
from tests.systems.lassos import random_formula

NAMES = ["a", "b", "c", "d"]
VALUATIONS = [set(true) for size in range(5) for true in combinations(NAMES, size)]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("a|b&!c", "a | b & !c"),
        ("(a|b)&!(c&d)", "(a | b) & !(c & d)"),
        ("¬a ∧ b ∨ ~c && d || !!e", "!a & b | !c & d | e"),
        ("a & TRUE | false", "a"),
        ('"true" & "x = \\"1\\"" & -1', '"true" & "x = \\"1\\"" & -1'),
        ("!true", "false"),
    ],
)
def test_syntax(text, written):
    formula = parse_formula(text)
    assert str(formula) == written
    assert parse_formula(written) == formula == pickle.loads(pickle.dumps(formula))


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("", "expected a proposition, not the end", 1),
        ("a & | b", r"expected a proposition, not '\|'", 5),
        ("a b", r"expected &, \|", 3),
        ("a -> b", r"expected &, \|", 3),
        ("(a", "closing parenthesis", 3),
        ('a & "b', "closing quote", 5),
        ("(" * 10**5, "nest at most 100", 102),
    ],
    ids=range(7),
)
def test_errors_point_at_their_cause(text, message, column):
    with pytest.raises(InputError, match=message) as caught:
        parse_formula(text)
    assert caught.value.column == column


def test_long_formulas_need_no_deep_recursion():
    assert str(parse_formula("!" * 20_001 + "a")) == "!a"
    assert parse_formula(" & ".join(f"p{i}" for i in range(5000))).depth == 2


def test_meaning_and_satisfiability_agree_with_python():
    rng = random.Random(1)
    for _ in range(400):
        text = " & ".join(random_formula(rng, NAMES, 3) for _ in range(3))
        code = compile(text.replace("!", "~"), "<formula>", "eval")
        values = [bool(eval(code, {n: -(n in true) for n in NAMES})) for true in VALUATIONS]
        formula = parse_formula(text)
        assert [formula.holds(true) for true in VALUATIONS] == values
        assert satisfiable(formula, Budget()) == any(values)
        assert parse_formula(str(formula)) == formula


def test_satisfiability_does_not_list_valuations():
    free = " & ".join(f"(a{i} | b{i})" for i in range(60))
    impossible = "(x | y) & (!x | y) & (x | !y) & (!x | !y)"
    assert not satisfiable(parse_formula(f"{free} & {impossible}"), Budget())


def test_a_hard_formula_ends_at_a_limit(monkeypatch):
    monkeypatch.setattr(satisfiability, "MOST_WORK", 10)
    with pytest.raises(LimitError, match="too hard"):
        satisfiable(parse_formula("(x | y) & (!x | y) & (x | !y) & (!x | !y)"), Budget())


@pytest.mark.parametrize("true", [set(), {"a"}, {"a,b", 'x="}"', "é"}])
def test_valuations_read_back(true):
    assert valuation_of(valuation_label(true)) == true


@pytest.mark.parametrize(
    "label", ["a", "{", "{a b}", "{a,}", '{"a": 1}', "{" + "a" * 10**5 + " b}"], ids=range(6)
)
def test_other_labels_are_no_valuations(label):
    assert valuation_of(label) is None


@pytest.mark.parametrize(
    ("label", "letter"),
    [
        ("both", "both"),
        ("r1(x)", "read"),
        ("x", "either"),
        ("z", "other"),
        ("{a}", "a"),
        ("{a,z}", "a"),
        ("{a,b}", "both"),
        ("{a,x}", "either"),
        ("{tick,a,b}", "tick"),
        ("{}", "other"),
        ('{"r1(x)",z}', "read"),
    ],
)
def test_which_letter_a_label_has(label, letter):
    patterns, formulas = {"read": "r1(*)", "other": "*"}, {"both": "a & b", "either": "x | y"}
    assert Alphabet.of(["a", "b", "tick"], patterns, formulas).letter_of(label) == letter


def test_two_letters_on_one_step_are_an_error():
    with pytest.raises(InputError, match="letter both = a & b"):
        Alphabet.of(["a", "b"], {"other": "*"}).letter_of("{a,b}")
