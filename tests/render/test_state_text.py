"""How the states of a model in Python are shown."""

from typing import NamedTuple

import pytest

import binwa
from binwa._render.style import state_text


class Queue(NamedTuple):
    waiting: frozenset
    turn: int = 0


class Printed(Queue):
    def __str__(self):
        return "printed"


class Represented(Queue):
    def __repr__(self):
        return "represented"


@pytest.mark.parametrize(
    ("state", "text"),
    [
        ("idle", "idle"),
        (("idle", None, (1,), ()), "('idle', None, (1,), ())"),
        (frozenset(), "{}"),
        (frozenset({10, 9, 8}), "{8, 9, 10}"),
        (frozenset("cab"), "{'a', 'b', 'c'}"),
        ((Queue(frozenset({1})), 0), "((waiting={1}, turn=0), 0)"),
        ((Printed(frozenset()), Represented(frozenset())), "(printed, represented)"),
    ],
)
def test_text(state, text):
    assert state_text(state) == text


def test_answers_and_pictures_use_it():
    def moves(queue):
        yield ("grant", Queue(frozenset())) if queue.waiting else ("request", Queue(frozenset({1})))

    spec = binwa.catalog.average_response_time()
    model = binwa.System.explore(Queue(frozenset()), moves)
    answer = binwa.maximum(spec, model)
    for text in (str(answer), binwa.explain(spec, answer.witness, model), binwa.draw(model)):
        assert "(waiting={1}, turn=0)" in text


def test_explain_asks_for_the_witness_of_an_answer():
    spec = binwa.catalog.average_response_time()
    with pytest.raises(binwa.InputError, match="pass the answer's witness"):
        binwa.explain(spec, binwa.minimum(spec))
