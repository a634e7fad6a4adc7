"""Warnings about what is legal but surely a slip."""

import warnings

import pytest

from binwa import SpecWarning, load, load_system, parse, parse_system
from binwa._formats.lint import unproduced
from tests.formats.samples import CASES, EVERYTHING, QUAK, SPEC


def slips(text, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        parse(text, **options)
    assert all(each.category is SpecWarning for each in caught)
    return [str(each.message).removeprefix("<text>:") for each in caught]


def test_a_misspelt_accepting_state():
    assert slips(SPEC.replace("accepting: found", "accepting: fuond")) == [
        "11: the accepting state fuond appears in no transition; did you mean 'found'?",
        "9: the child wait can never accept: it reaches no accepting state",
    ]


def test_a_misspelt_initial_state():
    assert slips(SPEC.replace("initial: q", "initial: p")) == [
        "5: the initial state p appears in no transition"
    ]


def test_a_child_that_is_never_called():
    assert slips(SPEC.replace("/ wait", "/ 1")) == ["9: the child wait is never called"]


def test_a_child_accepts_from_where_it_is_called():
    text = SPEC.replace("counting -> found", "other -> found")
    assert "can never accept" in slips(text)[0]
    assert slips(text.replace("/ wait", "/ wait@other")) == []


def test_nothing_is_read_after_the_left_edge():
    text = SPEC.replace("counting -> found", "counting -> edge : ^\nedge -> found")
    assert "can never accept" in slips(text.replace("forward", "backward"))[0]
    assert slips(text.replace("forward", "backward") + "accepting: edge") == []


def test_a_silent_child_needs_no_transition():
    assert (
        slips(SPEC.replace("/ wait", "/ wait c") + "child c forward sum\ninitial: s\naccepting: s")
        == []
    )


def test_a_decimal_comma():
    assert slips(SPEC.replace("/ wait", "/ wait 2,5")) == [
        "6: 2,5 is two numbers; write a decimal with a point"
    ]
    assert slips(SPEC.replace("/ wait", "/ wait, 2, 5")) == []


def test_slips_in_quak():
    assert slips(QUAK.replace("r : 1,", "r : 0,"), parent="sup", child="sum") == [
        "6: the child child1 is never called"
    ]


def test_slips_are_few():
    names = " ".join(f"s{i}" for i in range(1000))
    assert len(slips(SPEC + f"accepting: {names}")) == 20


def test_a_warning_names_the_file_and_the_caller(tmp_path):
    path = tmp_path / "a.nwa"
    path.write_text(SPEC.replace("/ wait", ""))
    with pytest.warns(SpecWarning, match=r"a\.nwa:9: ") as caught:
        load(path)
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_no_false_alarms():
    assert slips(EVERYTHING) == []
    for path in CASES.glob("*.nwa"):
        (load if "\nparent " in path.read_text() else load_system)(path)


def test_letters_that_a_system_never_produces():
    spec = parse(SPEC + 'letter read: "r1(*)"\nletter other: "*"')
    system = parse_system('system\ninitial: s\ns -> s : r "r1(a)"\nunreached -> s : g')
    assert unproduced(spec, system) == ["the system never produces the letters g, idle"]
    assert unproduced(parse(SPEC), parse_system("system\ninitial: s\ns -> s : r g idle")) == []
