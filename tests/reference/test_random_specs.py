"""Random specs are repeatable, obey their options, cover the language and are not trivial."""

from hashlib import sha256

import pytest

from binwa import EDGE, BoundedSum, Call, InputError, random_spec
from tests.reference.brute import Brute
from tests.reference.determinism import is_deterministic
from tests.reference.lassos import short_lassos
from tests.reference.unknown import known


def _contents(spec):
    automata = [spec.parent, *spec.children.values(), spec.system]
    headers = [spec.parent.function, *(str(child.function) for child in spec.children.values())]
    rows = [f"{s} {a} {t}" for automaton in automata for s, a, t, _ in automaton.transitions]
    weights = [row[3].weight for child in spec.children.values() for row in child.transitions]
    return " ".join([*headers, *rows, *map(str, weights)])


def _features(spec):
    parent = spec.parent
    yield from (parent.function, f"resolve {parent.resolve}", f"{len(parent.accepting)} sets")
    yield from ["finite"] * parent.finite
    for *_, label in parent.transitions:
        yield f"{min(len(label), 2)} entries"
        for entry in label:
            yield "number" if not isinstance(entry, Call) else "call@" if entry.state else "call"
    for child in spec.children.values():
        function = child.function
        yield f"{function.scope} {function.rule}" if isinstance(function, BoundedSum) else function
        yield child.direction
        yield from ["silent"] * bool(set(child.initial) & set(child.accepting[0]))
        for _, letter, _, step in child.transitions:
            yield from ["^"] * (letter is EDGE) + ["fraction"] * (step.weight.denominator > 1)


def test_a_seed_gives_the_same_spec_for_ever():
    text = " ".join(_contents(random_spec(seed, system=True)) for seed in range(-5, 20))
    assert sha256(text.encode()).hexdigest()[:16] == "eac7e744ef50302b"


def test_seeds_cover_the_language():
    assert {feature for seed in range(300) for feature in _features(random_spec(seed))} == {
        *("limavg", "limsupavg", "inf", "sup", "liminf", "limsup", "finite"),
        *("resolve min", "resolve max", "0 sets", "1 sets", "2 sets"),
        *("0 entries", "1 entries", "2 entries", "number", "call", "call@"),
        *("sum", "sum+", "sum-", "min", "max", "infix reject"),
        *(f"{s} {rule}" for s in ("prefix", "suffix") for rule in ("reject", "stick", "clamp")),
        *("forward", "backward", "twoway", "silent", "^", "fraction"),
    }


@pytest.mark.parametrize("deterministic", [True, False])
def test_determinism_is_as_asked(deterministic):
    for seed in range(200):
        assert is_deterministic(random_spec(seed, deterministic=deterministic)) == deterministic


def test_options_are_obeyed():
    sizes = {"states": 4, "child_states": 2, "children": 3, "letters": 2, "max_weight": 7}
    for seed in range(50):
        spec = random_spec(
            seed, parent="sup", child="sum+", directions="backward", resolve="max", **sizes
        )
        assert (spec.parent.function, spec.parent.resolve, spec.system) == ("sup", "max", None)
        assert len(spec.parent.states) <= 4
        assert 1 <= len(spec.children) <= 3
        assert spec.alphabet == ("a", "b")
        for child in spec.children.values():
            assert (child.function, child.direction, len(child.states)) == ("sum+", "backward", 2)
            assert all(abs(step.weight) <= 7 for *_, step in child.transitions)


def test_the_least_sizes_give_a_spec():
    for seed in range(50):
        spec = random_spec(seed, states=1, children=0, letters=1, max_weight=0, system=True)
        assert (spec.alphabet, len(spec.parent.states), len(spec.children)) == (("a",), 1, 0)


@pytest.mark.parametrize(
    "options",
    [
        {"states": 0},
        {"child_states": 1},
        {"letters": 27},
        {"children": -1},
        {"max_weight": -1},
        {"directions": ()},
        {"directions": "sideways"},
        {"parent": "mean"},
        {"child": "product"},
        {"resolve": "both"},
    ],
    ids=str,
)
def test_a_bad_option_is_an_input_error(options):
    with pytest.raises(InputError):
        random_spec(0, **options)


def test_most_specs_accept_words_of_different_values():
    counts = []
    for spec in map(random_spec, range(60)):
        values = set()
        for _, value in known(Brute(spec).value, short_lassos(spec.alphabet, 3)):
            values |= {value} - {None}
            if len(values) == 2:
                break
        counts.append(len(values))
    assert counts.count(0) <= 6
    assert counts.count(2) >= 36
