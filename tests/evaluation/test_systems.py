"""Whether a system accepts a word."""

import pytest

from binwa import System, load_system, random_spec
from binwa._evaluation import accepts
from binwa._formats.words import parse_word
from binwa._model.budget import Budget
from tests.evaluation.words import CASES, random_word
from tests.reference.lassos import Lasso, is_behaviour

EVEN = System(initial=0, transitions=[(0, "a", 1), (1, "a", 0), (0, "b", 0)])
NOT_FIVE = System(
    initial=0,
    transitions=[(i, "a", min(i + 1, 6)) for i in range(7)]
    + [(i, "b", 6) for i in (1, 2, 3, 4, 6)],
)
GUESS = System(
    initial="p",
    accepting=[["q"], ["r"]],
    transitions=[("p", ["a", "b"], "p"), ("p", "a", "q"), ("q", "a", "r"), ("r", "a", "p")],
)


@pytest.mark.parametrize(
    ("system", "word", "expected"),
    [
        (EVEN, "(a^n b)", False),
        (EVEN, "(a^n a^n b)", True),
        (EVEN, "b (a^N b)", True),
        (EVEN, "(a^N b)", False),
        (EVEN, "(a^1000000000000 b)", True),
        (EVEN, "a^999999999999 (b)", False),
        (EVEN, "a^n (b)", False),
        (EVEN, "[a a]^n (b)", True),
        (EVEN, "a a b a", True),
        (EVEN, "a b", False),
        (EVEN, "", True),
        (EVEN, "(c)", False),
        (NOT_FIVE, "a^n (b)", False),
        (NOT_FIVE, "[a a]^n (b)", True),
        (GUESS, "(a a b)", False),
        (GUESS, "(a^n b)", True),
        (GUESS, "(a b^n)", False),
    ],
)
def test_words(system, word, expected):
    assert accepts(system, parse_word(word), Budget()) is expected


def test_a_deadline_ends_a_growing_wait():
    word = parse_word("(r idle^n g)")
    assert accepts(load_system(CASES / "flaky.nwa"), word, Budget()) is True
    assert accepts(load_system(CASES / "resting.nwa"), word, Budget()) is False


def test_a_spent_budget_decides_nothing():
    assert accepts(EVEN, parse_word("(a)"), Budget(timeout=-1)) is None


def test_random_systems():
    verdicts = set()
    for seed in range(300):
        spec = random_spec(seed, system=True, letters=2)
        word = random_word(seed, spec.alphabet, loop=[3] * (seed % 2))
        expected = is_behaviour(spec.system, Lasso.of(word))
        assert accepts(spec.system, word, Budget()) is expected, seed
        verdicts.add(expected)
    assert verdicts == {True, False}
