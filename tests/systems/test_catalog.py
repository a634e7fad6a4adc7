"""The catalogue's functions, and the commented specs that go with them."""

from fractions import Fraction

import pytest

import binwa
from binwa import InputError, catalog

CHANGES = {"charge": 2, "use": -1}
ARGUMENTS = {
    "average_energy": [CHANGES],
    "average_bounded_energy": [CHANGES, 0, 5],
    "average_battery_charge": [CHANGES, 5],
}


def shape(spec):
    parent = spec.parent
    automata = [
        (each.initial, [set(states) for states in each.accepting], set(each.transitions))
        for each in (parent, *spec.children.values())
    ]
    children = [(child.name, child.direction, child.function) for child in spec.children.values()]
    return spec._alphabet, parent.function, parent.finite, parent.resolve, children, automata


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", catalog.__all__)
def test_each_text_is_its_function(name):
    built = getattr(binwa.catalog, name)(*ARGUMENTS.get(name, ()))
    assert shape(binwa.parse(catalog._template(name))) == shape(built)
    assert shape(binwa.parse(binwa.dumps(built))) == shape(built)


def test_texts_and_functions_have_the_same_names():
    assert sorted(name.replace("-", "_") for name in catalog._TEMPLATES) == catalog.__all__
    with pytest.raises(InputError, match="did you mean 'minimal-regret'"):
        catalog._template("min-regret")


def test_other_labels_get_a_letter_unless_the_alphabet_is_given():
    spec = catalog.average_response_time("other", ["yes", "no"], patterns={"no": "no*"})
    assert spec.alphabet == ("other", "yes", "no", "other_")
    assert [spec._alphabet.find(label) for label in ("nope", "tick")] == ["no", "other_"]
    strict = catalog.average_response_time("r", "g", alphabet=["r", "g", "idle"])
    assert strict._alphabet.find("tick") is None


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: catalog.average_workload("a", ["b", "a"]), "a cannot be both request and grant"),
        (lambda: catalog.minimal_regret(commit=[]), "commit needs at least one letter"),
        (lambda: catalog.average_workload(alphabet=["request"]), "grant is not in the alphabet"),
        (lambda: catalog.average_energy({"a": 0.5}), "not an exact number"),
        (lambda: catalog.average_energy(["a"]), "must map letters to numbers"),
        (lambda: catalog.average_battery_charge(CHANGES, 3, initial=4), "outside the bounds"),
    ],
)
def test_bad_arguments(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_an_unknown_keyword_is_not_ignored():
    with pytest.raises(TypeError, match="pattern"):
        catalog.average_workload(pattern={})


STEPS = {str(change): change for change in range(-3, 4)}


@pytest.mark.parametrize(
    ("spec", "word", "value"),
    [
        (catalog.average_response_time("r", "g"), "(g r i i r r i g)", "11/3"),
        (catalog.maximal_response_time("r", "g"), "r i i g r g (i)", "3"),
        (catalog.average_workload("r", "g"), "(g r i i r r i g)", "11/8"),
        (catalog.average_workload("r", "g"), "g (i)", "inf"),
        (catalog.average_energy(STEPS), "2 -1 3 (-1 1)", "7/2"),
        (catalog.average_energy(STEPS, initial="1/2"), "2 (i)", "5/2"),
        (catalog.average_bounded_energy(STEPS, 0, 4), "2 -1 3 (-1 1)", "7/2"),
        (catalog.average_bounded_energy(STEPS, 0, 3), "2 -1 3 (-1 1)", "inf"),
        (catalog.average_bounded_energy(STEPS, 0, 3), "-1 3 (0)", "inf"),
        (catalog.average_bounded_energy(STEPS, 0, 3, initial=1), "-1 3 (0)", "3"),
        (catalog.average_battery_charge(STEPS, 3), "2 -1 3 (-1 1)", "5/2"),
        (catalog.average_battery_charge(STEPS, 3, initial=3), "1 -1 (0)", "2"),
        (catalog.data_consistency("r", "w", "c"), "(c w i r)", "3"),
        (catalog.minimal_regret("r", "w", "c"), "(c w i r)", "1"),
        (catalog.minimal_regret("r", "w", "c", timed=True), "r (c i w i i)", "2"),
    ],
)
def test_values_of_words(spec, word, value):
    assert binwa.evaluate(spec, word).value == (float if value == "inf" else Fraction)(value)
