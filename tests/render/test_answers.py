"""Answers in plain words."""

from fractions import Fraction
from math import inf

import pytest

import binwa
from binwa import Answer, Rejection, Verdict, Width, Word
from binwa._formats.words import parse_word
from tests.render.samples import case, spec_named, system, texts


def answer(lower, upper=None, **more):
    status = "exact" if upper is None else "bounds"
    fields = {"question": "min", "status": status, "lower": lower, "upper": upper or lower}
    return Answer(**fields | more)


def verdict(quantifier, holds, **more):
    return Verdict(quantifier=quantifier, threshold="<= 3", holds=holds, **more)


@pytest.mark.parametrize(
    ("finding", "sentence"),
    [
        (answer(Fraction(7, 2)), "The least value is 7/2 (3.5)."),
        (answer(inf, question="max"), "The greatest value is inf."),
        (answer(1, attained=False), "The least value is 1, which no single word attains."),
        (answer(inf, status="empty"), "No word is accepted, so the least value is inf."),
        (answer(1, 2), "Not decided: the least value is between 1 and 2."),
        (answer(-inf, 2), "Not decided: the least value is at most 2."),
        (answer(1, inf), "Not decided: the least value is at least 1."),
        (answer(-inf, inf), "Not decided: no bound on the least value is known."),
        (verdict("exists", True), "Holds: some word has a value <= 3."),
        (verdict("exists", False), "Fails: no word has a value <= 3."),
        (verdict("forall", False), "Fails: not every word has a value <= 3."),
        (
            verdict("forall", True, accepted_only=True),
            "Holds: every accepted word has a value <= 3.",
        ),
        (verdict("forall", None), "Not decided: whether every word has a value <= 3."),
        (Width(width=3), "The width is 3."),
        (Width(width=None, lower=2), "Not decided: the width is at least 2."),
    ],
)
def test_the_first_line_is_a_sentence(finding, sentence):
    assert str(finding) == sentence


def test_all_that_an_answer_knows_is_told():
    found = answer(
        Fraction(4),
        question="max",
        witness=parse_word("idle^40 (r idle^3 g)"),
        method="a method",
        explored=1234,
        rejections=(Rejection("unfinished", parse_word("r (idle)")),),
        deadlock=parse_word("r r"),
        warnings=("a slip",),
        _system=system("server"),
    )
    assert str(found).splitlines() == [
        "The greatest value is 4.",
        "  witness:  idle^40 (r idle^3 g)",
        "  states:   free -idle^40-> free -r-> w1 -idle-> w2 -idle-> w3 -idle-> w4 -g-> free",
        "  method:   a method",
        "  explored: 1,234 configurations",
        "Some behaviours of the system have no value:",
        "  a child never ends: r (idle)",
        "The system can deadlock after: r r",
        "warning: a slip",
    ]


@pytest.mark.parametrize(
    ("word", "words"), [("(r idle^n g)", "round n"), ("(r g^N)", "2^m"), ("r^n (r g)", "a family")]
)
def test_growing_groups_are_explained(word, words):
    assert words in str(answer(1, witness=parse_word(word)))


def test_a_very_long_witness_is_shortened_but_not_in_json():
    found = answer(1, witness=Word(loop=("r", "g") * 5000))
    assert len(str(found)) < 500
    assert "--json" in str(found)
    assert found.to_json().count("r g") == 5000


def test_the_states_of_an_explored_model_appear():
    model = binwa.System.explore(("free", 0), lambda s: {"r": ("busy", 1), "g": ("free", 0)})
    found = answer(1, witness=parse_word("(r g)"), _system=model)
    assert "('free', 0) -r-> ('busy', 1) -g-> ('free', 0)" in str(found)


def test_a_notebook_gets_the_words_and_the_run():
    html = answer(1, witness=parse_word("(r g)"), _spec=case("art"))._repr_html_()
    assert html.startswith("<pre>The least value is 1.")
    assert "wait" in texts(html[html.index("<svg") : html.index("</div>")])


def test_names_stay_text_in_a_notebook():
    found = answer(1, witness=Word(loop=("<script>",)), _spec=spec_named("<script>"))
    assert "<script>" not in found._repr_html_()
