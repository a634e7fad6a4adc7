"""Random specs: the evaluator against brute force, and its leaps against spelling out."""

from contextlib import suppress
from math import inf

import pytest

from binwa import Repeat, Word, random_spec
from binwa._evaluation import averages, layout
from binwa._model.words import unroll
from tests.evaluation.unrolling import estimate
from tests.evaluation.words import answer, random_word
from tests.reference.brute import Brute
from tests.reference.unknown import Unknown

WIDE = [
    f"sum[-40,25] {scope} {rule}" for scope in ("prefix", "suffix") for rule in ("clamp", "stick")
]


def outcome(found):
    return found.status, found.lower, found.upper


def test_lassos_agree_with_brute_force():
    compared = 0
    for seed in range(400):
        spec = random_spec(seed)
        word = random_word(seed, spec.alphabet, loop=[2] * (seed % 3))
        found = answer(spec, word)
        with suppress(Unknown):
            expected = Brute(spec).value((tuple(unroll(word.prefix)), tuple(unroll(word.loop))))
            assert (None if found.status == "empty" else found.value) == expected, seed
            compared += expected is not None
    assert compared > 200


def test_leaps_agree_with_spelling_out(monkeypatch):
    cases = []
    for seed in range(250):
        spec = random_spec(
            seed, child=WIDE[seed % 4] if seed % 10 < 1 else None, deterministic=False
        )
        word = random_word(seed, spec.alphabet, [17] * (seed % 2), [23, 30][: seed % 3])
        cases.append((seed, spec, word, outcome(answer(spec, word))))
    monkeypatch.setattr(layout, "_MOST_SPELT_GROUP", 0)
    monkeypatch.setattr(averages, "_MOST_UNROLLED", 0)
    for seed, spec, word, expected in cases:
        assert outcome(answer(spec, word)) == expected, seed


def test_a_family_tends_to_its_value():
    for seed in range(150):
        spec = random_spec(seed)
        family = random_word(seed, spec.alphabet, ["n"] * (1 + seed % 2))
        values = []
        for n in range(10**9, 10**9 + 6):
            prefix = [Repeat(i.items, n) if isinstance(i, Repeat) else i for i in family.prefix]
            value = answer(spec, Word(tuple(prefix), family.loop)).value
            values.append(value if abs(value) < 10**6 else value * inf)
        assert outcome(answer(spec, family))[1:] == (min(values), max(values)), seed


@pytest.mark.parametrize("parent", ["limavg", "inf", "sup", "liminf", "limsup"])
def test_long_stretches_approach_the_value_of_a_growing_word(parent):
    compared = 0
    for seed in range(11):
        spec = random_spec(seed, parent=parent, resolve="min", states=2, children=1)
        word = random_word(seed, spec.alphabet, loop=["n"])
        found = answer(spec, word)
        with suppress(Unknown):
            near, nearer = (estimate(spec, word, range(1, n + 9), 4, n, 4) for n in (8, 20))
            if found.status == "empty":
                assert nearer is None, seed
            elif abs(found.value) == inf and nearer != found.value:
                assert (nearer - near) * found.value > 0, seed
            elif nearer != found.value:
                assert abs(nearer - found.value) < max(0.2, 0.7 * abs(near - found.value)), seed
            compared += found.status == "exact"
    assert compared > 4


@pytest.mark.parametrize("kind", ["n", "N"])
def test_growing_words_have_exact_values_in_the_right_order(kind):
    for seed in range(24):
        spec = random_spec(seed, parent="limavg", resolve="min")
        word = random_word(seed, spec.alphabet, loop=[kind] * (1 + seed % 3))
        functions = ["inf", "liminf", "limavg", "limsupavg", "limsup", "sup"]
        found = {each: answer(spec.override(parent=each), word) for each in functions}
        assert all(found[each].status != "bounds" for each in functions if each != "limsupavg")
        lowers = [found[each].lower for each in functions]
        assert lowers == sorted(lowers), seed
