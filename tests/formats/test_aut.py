"""Systems in Aldebaran format."""

import pytest

from binwa import parse_system
from tests.formats.samples import AUT, error_of


def test_labels_with_and_without_quotes():
    system = parse_system(AUT)
    assert (system.initial, system.accepting) == ([1], [])
    assert [row[:3] for row in system.transitions] == [
        (1, "r1(d1, é)", 0),
        (0, "i", 2),
        (2, "s4(a,b)", 1),
    ]


def test_one_state_or_label_in_two_spellings():
    system = parse_system('des(0,3,1)\n(0,a,00)\n( 0 , "a" , 0 )\n\n(0,"#"x"",0)')
    assert (system.states, system._table.letters) == ((0,), ("a", '#"x"'))


def test_announced_states_take_no_memory():
    system = parse_system(f"des (7, 1, {10**15})\n(7, a, 999999999)")
    assert (system.states, system.initial) == ((7, 999999999), [7])
    assert list(system.transitions) == [(7, "a", 999999999, None)]


def test_no_transitions():
    assert parse_system("des (0, 0, 1)").states == (0,)


@pytest.mark.parametrize(
    ("old", "new", "line", "report"),
    [
        ("(1, 3, 3)", "(1, 4, 3)", 1, "cut short"),
        ("(1, 3, 3)", "(1, 2, 3)", 1, "announces 2 transitions, but the file has 3"),
        ("(1, 3, 3)", "(3, 3, 3)", 1, "initial state 3"),
        ("(1, 3, 3)", "(1, 3)", 1, "expected the header"),
        ("i, 2)", "i, 3)", 3, "no state 3"),
        ("i, 2)", "i, 2", 3, "expected a transition"),
        ("i, 2)", "i, -2)", 3, "expected a transition"),
        ("i, 2)", "i, 4294967298)", 3, "nine digits"),
        ("i, 2)", "i, 2 1/2 1)", 3, "probabilistic"),
        ("i, 2)", ", 2)", 3, "expected a label"),
        ("i, 2)", '"i, 2)', 3, "not closed"),
    ],
)
def test_faults(old, new, line, report):
    error = error_of(parse_system, AUT.replace(old, new))
    assert error.line == line
    assert report in str(error)
