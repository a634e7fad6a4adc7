"""Each command of expected.tsv gives its known answer, and each optimum's witness replays."""

import json
from math import inf

import pytest

from binwa._cli import main
from binwa._model.values import parse_value
from tests.cases.table import FOLDER, ROWS

_ANSWER_KEY = {"check": "holds", "width": "width"}


@pytest.fixture
def ask(capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)

    def run(command, *arguments):
        status = main([command, "--json", *arguments])
        printed = capsys.readouterr()
        assert printed.out, printed.err
        return json.loads(printed.out), status

    return run


def _text(value):
    return json.dumps(value).strip('"')


def _bounds(ask, arguments):
    """Ask with a short timeout. A slow machine gets longer, until the bounds say something."""
    for timeout in ("0.5", "3", "20"):
        answer, status = ask(*arguments, "--timeout", timeout)
        if (answer["lower"], answer["upper"]) != ("-inf", "inf"):
            break
    return answer, status


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.command)
def test_command_gives_the_known_answer(row, ask):
    command, spec, *_ = row.arguments
    answer, status = _bounds(ask, row.arguments) if row.may_bound else ask(*row.arguments)
    if row.may_bound and answer["status"] == "bounds":
        lower, upper = parse_value(answer["lower"]), parse_value(answer["upper"])
        assert lower <= parse_value(row.expected) <= upper
        assert (lower, upper) != (-inf, inf)
        assert status == 3
        return
    assert _text(answer[_ANSWER_KEY.get(command, "value")]) == row.expected
    assert status == (row.expected == "false")
    assert {key: _text(answer[key]) for key in row.others} == row.others
    if command in ("min", "max"):
        assert answer["status"] == "exact"
        replay, _ = ask("eval", "--", spec, answer["witness"])
        assert (replay["status"], replay["value"]) == ("exact", row.expected)
