"""The written form of words."""

import pytest

from binwa import Repeat, Word
from binwa._formats.words import parse_word
from tests.formats.samples import error_of


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("r g (r idle^3 g)", Word(("r", "g"), ("r", Repeat(("idle",), 3), "g"))),
        ("(a^999999999999)", Word((), (Repeat(("a",), 999999999999),))),
        ("([a b^2]^n c^n)", Word((), (Repeat(("a", Repeat(("b",), 2)), "n"), Repeat(("c",), "n")))),
        ("([a^N b]^2)", Word((), (Repeat((Repeat(("a",), "N"), "b"), 2),))),
        ("a^n b^0 (-1)", Word((Repeat(("a",), "n"), Repeat(("b",), 0)), ("-1",))),
        ('("r1(d1)" "#"^2 n)', Word((), ("r1(d1)", Repeat(("#",), 2), "n"))),
        ("a b", Word(("a", "b"))),
        ("", Word()),
    ],
)
def test_reading_and_writing(text, word):
    assert parse_word(text) == word
    assert str(word) == text


def test_loose_spelling():
    assert str(parse_word(" a,b\n(“x y”\xa0−1 ^ 2[cafe\u0301]^3)\n")) == 'a b ("x y" -1^2 café^3)'


@pytest.mark.parametrize(
    ("text", "column", "report"),
    [
        ("a (b", 5, "expected a letter or ')'"),
        ("a ()", 3, "at least one letter"),
        ("([a^0]^n)", 1, "at least one letter"),
        ("([]^2 a)", 3, "at least one letter"),
        ("(a) b", 5, "nothing can follow"),
        ("(a)^3", 4, "[a b]^3 repeats a group"),
        ("([a b])", 7, "expected '^'"),
        ("([a)", 4, "expected a letter or ']'"),
        ("(a^-1)", 4, "expected a count"),
        ("(a^²)", 4, "expected a count"),
        ("(a^2^3)", 5, "must follow a letter or a group"),
        ("(r1(d1))", 4, "in quotes"),
        ("(a #)", 4, "double quotes"),
        ("([a^n]^n)", 8, "cannot nest"),
        ("(a^n b^N)", 8, "both"),
        ("a^N (b)", 3, "only in the loop"),
        ("a^n (b^n)", 8, "the loop cannot grow"),
    ],
)
def test_faults(text, column, report):
    error = error_of(parse_word, text)
    assert error.column == column
    assert report in str(error)
