"""A fault in a .nwa file is told with its place, its cause and, where possible, a cure."""

import pytest

from binwa import load, parse
from tests.formats.samples import SPEC, error_of

# What to replace in the sample and by what; then the line, the column and a part of the report.
FAULTS = [
    ("parent", "parnet", 4, 1, "did you mean 'parent'?"),
    ("limavg", "limavgg", 4, 8, "did you mean 'limavg'?"),
    ("limavg", "", 4, 8, "expected a function"),
    ("limavg", "limavg finite", 4, 1, "finite goes only with inf and sup"),
    ("limavg", "sup resolv max", 4, 12, "did you mean 'resolve'?"),
    ("# Response", "// Response", 1, 1, "a comment starts with #"),
    ("# Response time.", "q -> q : r", 1, 1, "must stand in a parent"),
    ("# Response time.", "initial: q", 1, 1, "must stand in a parent"),
    ("# Response time.", "letter x: r1(*)", 1, 13, "double quotes"),
    ("# Response time.", "letter é = a & (b | ) # c", 1, 21, "expected a proposition"),
    ("# Response time.", "letter x = a\nletter x = b", 2, 8, "already has a formula"),
    ("alphabet: r g idle", "", 12, 26, "declares none"),
    ("initial: q", "initial q", 5, 11, "expected ':'"),
    ("initial: q", "initial:", 5, 11, "expected a state"),
    ("initial: q", "", 4, 1, "needs a line initial:"),
    ("initial: q", "parent sup", 5, 3, "defined twice"),
    ("q -> q : r", "q => q : r", 6, 5, "an arrow is written ->"),
    ("q -> q : r", "q ⇒ q : r", 6, 5, "U+21D2 rightwards double arrow"),
    ("q -> q : r", "q -> q r", 6, 10, "expected ':'"),
    ("q -> q : r", "-> q : r", 6, 3, "expected a state"),
    ("q -> q : r", "q -> q p : r", 6, 3, "one target"),
    ("q -> q : r", "q -> q -> q : r", 6, 10, "not '->'"),
    ("q -> q : r", "é, €1 -> q : r", 6, 6, "U+20AC"),
    ("q -> q : r", "q -> €1 : r", 6, 8, "U+20AC"),
    ("q -> q : r", "q -> q :", 6, 12, "expected letters"),
    ("r / wait", "r / wiat", 6, 16, "did you mean 'wait'?"),
    ("r / wait", "r /", 6, 15, "expected a child's name"),
    ("r / wait", "r wait", 6, 14, "put a slash before it"),
    ("r / wait", "r / wait@countin", 6, 21, "did you mean 'counting'?"),
    ("r / wait", "r / 1 / 2", 6, 18, "a fraction has no spaces"),
    ("r / wait", "r / 1/0", 6, 16, "divides by zero"),
    (": g idle", ": g idel", 7, 14, "did you mean 'idle'?"),
    (": g idle", ": g !idle", 7, 14, "exclusions alone"),
    (": g idle", ": g \x1b[0m", 7, 14, "colour codes"),
    (": g idle", ": g ^", 7, 14, "only backward and two-way"),
    (": g idle", ': g "idle', 7, 14, "not closed"),
    (": g idle", ": g idle // c", 7, 19, "a comment starts with #"),
    ("child wait", "child 5", 9, 1, "cannot be a number"),
    ("forward", "foward", 9, 12, "did you mean 'forward'?"),
    ("forward", "twoway", 12, 32, "expected the move"),
    ("sum+", "sum[0,5] clmp", 9, 20, "did you mean 'clamp'?"),
    ("sum+", "sum[1,5]", 9, 20, "must include 0"),
    ("accepting: found", "", 9, 1, "needs a line accepting:"),
    ("accepting: found", "final: found", 11, 3, "did you mean 'accepting'?"),
    ("!g / 1", "!gg / 1", 12, 27, "did you mean 'g'?"),
    ("!g / 1", "!^", 12, 27, "cannot be excluded"),
    ("!g / 1", "!g / 1 left", 12, 33, "only a two-way child"),
    ("!g / 1", "!g / 1,5", 12, 33, "one weight"),
    ("!g / 1", "!g / 1e3", 12, 31, "expected a weight"),
    ("found : g", "found : g\nsystem\ninitial: s\ns -> s : r / 1", 16, 12, "have no label"),
    ("found : g", "found : g\nsystem\ninitial: s\ns -> s : r idl", 16, 12, "did you mean 'idle'?"),
    ("parent limavg", "system", 9, 1, "there is no parent"),
]


@pytest.mark.parametrize(("old", "new", "line", "column", "report"), FAULTS)
def test_fault(old, new, line, column, report):
    text = SPEC.replace(old, new, 1)
    error = error_of(parse, text)
    assert (error.line, error.column, error.text) == (line, column, text.split("\n")[line - 1])
    assert report in str(error)


def test_the_whole_report(tmp_path):
    path = tmp_path / "art.nwa"
    path.write_text(SPEC.replace("/ wait", "/ wiat"))
    assert str(error_of(load, path)).split("\n") == [
        f"{path}:6:16: there is no child named wiat",
        "    q -> q : r / wiat",
        "                 ^",
        "  did you mean 'wait'?",
    ]


def test_a_long_name_makes_no_long_report():
    assert len(str(error_of(parse, SPEC.replace("/ wait", "/ " + "x" * 10**5)))) < 800


@pytest.mark.parametrize("text", ["", " \n", "# only a comment"])
def test_nothing_to_read(text):
    assert "empty" in error_of(parse, text).message


def test_text_and_path_mixed_up(tmp_path):
    assert "parse reads the text" in error_of(load, SPEC).hint
    assert "load reads" in error_of(parse, tmp_path).hint
