"""The demo's answers, and the files that are generated from its models."""

import sys
from fractions import Fraction

import pytest

import binwa
from tests.docs.pages import ROOT
from tests.examples.running import EXAMPLES, PICTURES, output_of


@pytest.fixture(scope="module")
def lag():
    return binwa.load(EXAMPLES / "lag.nwa")


@pytest.mark.parametrize(
    ("policy", "question", "value", "causes"),
    [
        ("priority", binwa.minimum, Fraction(1 + 1, 2), ["unfinished"]),
        ("priority", binwa.maximum, float("inf"), ["unfinished"]),
        ("turns", binwa.minimum, Fraction(1 + 1 + 4 + 4, 4), []),
        ("turns", binwa.maximum, Fraction(2 + 1 + 6 + 5, 4), []),
    ],
)
def test_each_answer_is_exact_and_replays(lag, policy, question, value, causes):
    system = binwa.load_system(EXAMPLES / f"{policy}.nwa")
    answer = question(lag, system)
    assert (answer.status, answer.value, answer.attained) == ("exact", value, True)
    assert [rejection.cause for rejection in answer.rejections] == causes
    assert binwa.verify(lag, answer, system).confirmed


def test_the_demo_prints_the_answers():
    lines = output_of("sh", "demo.sh").splitlines()
    assert [line for line in lines if line.startswith("The ")] == [
        "The least value is 1.",
        "The greatest value is inf.",
        "The least value is 5/2 (2.5).",
        "The greatest value is 7/2 (3.5).",
        "The value is 426/143 (about 2.97902): the mean of 286 values.",
    ]
    assert lines.count("  a child never ends: (req_b req_a grant_a use_b)") == 2


def test_the_log_is_what_the_script_writes():
    written = output_of(sys.executable, "simulate.py", "turns.nwa")
    assert written == (EXAMPLES / "arbiter.log").read_text(encoding="utf-8")


def test_the_readme_shows_the_spec_as_it_is():
    spec = (EXAMPLES / "lag.nwa").read_text(encoding="utf-8")
    assert f"```nwa\n{spec}```" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_picture_is_current(tmp_path):
    command = ["binwa", "max", "lag.nwa", "--system", "turns.nwa", "--picture"]
    output_of(*command, tmp_path / "lag.svg")
    committed = PICTURES / "lag.svg"
    advice = f"in examples/, run: {' '.join(command)} ../docs/pictures/lag.svg"
    assert (tmp_path / "lag.svg").read_text("utf-8") == committed.read_text("utf-8"), advice
