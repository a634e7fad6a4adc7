"""The references give the known answers of tests/cases, and agree with each other."""

from functools import partial
from itertools import count
from math import inf

import pytest

import binwa
from binwa._formats.words import parse_word
from binwa._model.functions import SUMS
from binwa._model.values import parse_value
from tests.cases.table import FOLDER, ROWS
from tests.reference.brute import Brute
from tests.reference.lassos import Lasso, is_behaviour, short_lassos
from tests.reference.literal import greatest_limsupavg, least_limavg
from tests.reference.unknown import Unknown, known
from tests.reference.widths import width_within


def _load(name):
    return binwa.load(FOLDER / name)


def _lasso(text):
    return Lasso.of(parse_word(text), longest=200)


def _rows(command):
    return [pytest.param(row, id=row.command) for row in ROWS if row.arguments[0] == command]


def _is_in_the_paper(spec):
    return spec.parent.function == "limavg" and all(
        child.function in SUMS and child.direction != "twoway" for child in spec.children.values()
    )


@pytest.mark.parametrize("row", _rows("eval"))
def test_brute_force_gives_the_known_value(row):
    _, name, word = row.arguments
    value = Brute(_load(name)).value(_lasso(word))
    assert (inf if value is None else value) == parse_value(row.expected)


def test_brute_force_does_not_take_a_long_transient_for_a_drift():
    spec = binwa.parse("""
        alphabet: a
        parent limavg
          initial: p
          p -> p : a / least
        child least backward sum+
          initial: s
          accepting: f
          s -> s : a / 1
          s -> f : ^
          s -> f : a / 1000000
        """)
    with pytest.raises(Unknown):
        Brute(spec).value(_lasso("(a)"))


@pytest.mark.parametrize(
    ("word", "fate"), [("(r g)", "accepted"), ("r g (idle)", "quiet"), ("r (idle)", "rejected")]
)
def test_brute_force_tells_quiet_from_rejected(word, fate):
    assert Brute(_load("art.nwa")).fate(_lasso(word)) == fate


@pytest.mark.parametrize(
    "row", [row for row in _rows("min") if _is_in_the_paper(_load(row.values[0].arguments[1]))]
)
def test_literal_procedure_gives_the_known_minimum_or_knows_that_k_is_too_low(row):
    _, name, *options = row.arguments
    system = binwa.load_system(FOLDER / options[1]) if options else None
    found = least_limavg(_load(name), system, k=3)
    if found.enough:
        assert found.value == parse_value(row.expected)
    else:
        assert found.value >= parse_value(row.expected)


@pytest.mark.parametrize(
    "name", ["sparse", "late_backward", "cut_inside_edge", "forward_gain", "conveyor"]
)
def test_a_small_k_is_known_to_be_enough_at_bounded_width(name):
    assert least_limavg(_load(f"{name}.nwa"), k=3).enough


@pytest.mark.parametrize("name", ["art", "aw", "cap_too_low", "accepted_at_inf"])
def test_no_k_is_enough_without_a_bound_on_the_width(name):
    assert not least_limavg(_load(f"{name}.nwa"), k=3).enough


def test_literal_procedure_finds_the_optimum_once_k_allows_it():
    spec = _load("cap_too_low.nwa")
    assert least_limavg(spec, k=8).value > least_limavg(spec, k=9).value == parse_value("19/2")


def _only_word(lasso):
    letters = lasso.prefix + lasso.loop
    targets = [*range(1, len(letters)), len(lasso.prefix)]
    return binwa.System(initial=0, transitions=zip(count(), letters, targets))


@pytest.mark.parametrize(("resolve", "best"), [("min", least_limavg), ("max", greatest_limsupavg)])
def test_on_a_system_of_one_word_the_literal_procedure_is_brute_force(resolve, best):
    options = {"parent": "limavg", "child": "sum", "resolve": resolve, "letters": 2}
    compared = 0
    for seed in range(30):
        spec = binwa.random_spec(seed, directions=("forward", "backward"), **options)
        for lasso, value in known(Brute(spec).value, short_lassos(spec.alphabet, 2)):
            for _, found in known(partial(best, spec, k=2), [_only_word(lasso)]):
                if found.enough:
                    assert (found.value if found.accepts else None) == value, (seed, lasso)
                    compared += found.accepts
    assert compared > 30


def test_no_short_lasso_beats_the_literal_procedure():
    compared = 0
    for seed in range(40):
        spec = binwa.random_spec(
            seed, parent="limavg", child="sum", directions=("forward", "backward"), letters=2
        )
        least, greatest, brute = least_limavg(spec, k=2), greatest_limsupavg(spec, k=2), Brute(spec)
        if least.enough:
            values = {brute.value(lasso) for lasso in short_lassos(spec.alphabet, 3)} - {None}
            assert all(least.value <= value <= greatest.value for value in values), seed
            compared += len(values)
    assert compared > 20


@pytest.mark.parametrize(
    ("name", "word", "width"),
    [
        ("art.nwa", "(r r r g)", 3),
        ("art.nwa", "(r)", 0),
        ("dcp.nwa", "(c r r idle w w)", 4),
        ("sparse.nwa", "(a b c)", 2),
        ("conveyor.nwa", "(a)", 3),
        ("twoway_one_value.nwa", "(o x m x c)", 1),
        ("regret_universality.nwa", "(c x^5)", 10),
    ],
)
def test_naive_width(name, word, width):
    assert width_within(Brute(_load(name)).unweighted, _lasso(word), rounds=6) == width


def test_short_lassos_lists_each_word_once():
    words = {str(lasso) for lasso in short_lassos(("a", "b"), 2)}
    assert words == {"(a)", "(b)", "(a b)", "(b a)", "a (b)", "b (a)"}


@pytest.mark.parametrize(
    ("word", "allowed"), [("idle (r idle g)", True), ("(r g)", False), ("r r g (idle)", False)]
)
def test_a_behaviour_needs_a_fair_run(word, allowed):
    assert is_behaviour(binwa.load_system(FOLDER / "server.nwa"), _lasso(word)) == allowed
