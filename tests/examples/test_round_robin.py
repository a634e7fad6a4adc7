"""The round-robin example: its answers, its picture, and its copy in the manual."""

import re
import runpy
import sys

import pytest

import binwa
from tests.docs.pages import ROOT
from tests.examples.running import EXAMPLES, PICTURES, output_of
from tests.systems.spot import needs_spot

DEADLINE = """
alphabet: req0 req1 req2 grant0 grant1 grant2 work release
system
  initial: free
  free -> free : !grant0 !grant1 !grant2
  free -> granted : grant0 grant1 grant2
  granted -> due : !release
  granted, due -> free : release
"""


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLES / "round_robin.py"))


@needs_spot
def test_the_script_gives_the_answers_and_a_picture(tmp_path):
    output = output_of(sys.executable, "round_robin.py", tmp_path / "run.svg")
    assert output == "worst average wait: 9\nworst single wait: 11\n"
    assert "<title>The value is 11.</title>" in (tmp_path / "run.svg").read_text("utf-8")


def test_the_deadline_as_an_automaton_gives_the_same_answers(example):
    systems = [example["arbiter"], binwa.parse_system(DEADLINE)]
    values = [binwa.maximum(example[name], systems).value for name in ("average", "longest")]
    assert values == [9, 11]


def test_the_picture_is_current(example):
    # Which of the worst words is found may depend on Spot's version, so redraw the one shown.
    committed = (PICTURES / "round-robin.svg").read_text("utf-8")
    word = re.search(r">([\w ]*\([\w ]+\))</text>", committed)[1]
    drawn = binwa.explain(example["longest"], word, example["arbiter"], format="svg")
    assert drawn == committed, "run: python examples/round_robin.py docs/pictures/round-robin.svg"
    assert "<title>The value is 11.</title>" in committed


def test_the_page_shows_the_model_as_it_is():
    script = (EXAMPLES / "round_robin.py").read_text(encoding="utf-8")
    model = script[script.index("CLIENTS =") : script.index("\nif __name__")]
    assert model in (ROOT / "docs" / "round-robin.md").read_text(encoding="utf-8")
