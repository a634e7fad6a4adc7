"""Whatever goes wrong ends in a short message and a status that no answer has."""

import pytest

import binwa
from binwa._cli.commands import COMMANDS


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "a command is needed"),
        ("mni art.nwa", "did you mean 'min'?"),
        ("--timeout 5 min art.nwa", "the command comes before"),
        ("min", "SPEC"),
        ("min atr.nwa", "did you mean 'art.nwa'?"),
        ("min art.nwa --sys server.nwa", "there is no option --sys"),
        ("min server.nwa", "a spec is needed"),
        ("min - --system -", "only one file"),
        ("min art.nwa --parent average", "limavg"),
        ("min art.nwa --timeout soon", "not a number of seconds"),
        ("min art.nwa --timeout nan", "not a number of seconds"),
        ("min art.nwa --timeout -1", "not a number of seconds"),
        ("min art.nwa --max-memory 500", "with a unit"),
        ("min art.nwa --const N", "NAME=VALUE"),
        ("min art.nwa --picture run.png", "SVG"),
        ("check art.nwa", "--exists --forall"),
        ("check art.nwa --exists 3", "not a threshold"),
        ("eval art.nwa r '(g)'", "put quotes around"),
        ("eval art.nwa 'r g'", "finite"),
        ("explain art.nwa '(x)'", "no letter of the spec"),
        ("draw art.nwa -o art.nwa", "would be overwritten"),
        ("draw art.nwa -o art.png", ".svg"),
        ("convert art.nwa -o nowhere/art.nwa", "cannot be written"),
        ("new average-respones-time", "did you mean"),
        ("random --states 0", "states"),
    ],
)
def test_bad_input(run, line, words):
    done = run(line)
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith("binwa: error: ")
    assert words in done.err


def test_bad_input_is_one_json_object_too(run):
    done = run("min - --json", "parent limavg\n  initial q\n")
    error = done.json["error"]
    assert (done.status, error["kind"], error["file"], error["line"]) == (2, "input", "<stdin>", 2)


def raising(error):
    def function(*arguments, **keywords):
        raise error

    return function


@pytest.mark.parametrize(
    "error", [binwa.InternalError("two differ"), KeyError(1), RecursionError()]
)
def test_a_fault_asks_for_a_report(run, monkeypatch, error):
    monkeypatch.setattr(binwa, "check", raising(error))
    done = run("check art.nwa --exists '< 1' --json")
    assert (done.status, done.json["error"]["kind"]) == (4, "internal")
    assert "Please report it" in done.err
    assert "Traceback" not in done.err


@pytest.mark.parametrize("stop", [KeyboardInterrupt(), MemoryError(), binwa.LimitError("too big")])
def test_a_stop_before_the_search_still_gives_an_answer(run, monkeypatch, stop):
    monkeypatch.setattr(binwa, "load", raising(stop))
    done = run("min art.nwa --json")
    assert (done.status, done.json["lower"], done.json["upper"]) == (3, "-inf", "inf")
    assert run("check art.nwa --exists '< 1' --json").json["holds"] is None
    assert run("flatten art.nwa").status == 3


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_an_example(run, command):
    done = run(f"{command} --help")
    assert (done.status, done.err) == (0, "")
    assert f"example:\n  binwa {command} " in done.out
    assert done.out == run(f"help {command}").out
    assert f"binwa {command} " in run("--help").out
