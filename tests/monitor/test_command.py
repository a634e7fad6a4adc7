"""`binwa monitor` as a user runs it."""

import json
import os
import signal
import subprocess
import sys

import pytest

from binwa._cli import console, main
from tests.monitor.specs import SAMPLE, waiting_text

COLUMNS = ["--event", "event", "--key", "key", "--time", "time"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.nwa").write_text(waiting_text())
    (tmp_path / "log.csv").write_text(SAMPLE, encoding="utf-8")


def test_json(capsys):
    assert main(["monitor", "s.nwa", "log.csv", *COLUMNS, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    counts = [answer[name] for name in ("events", "count", "pending", "truncated", "rejected")]
    values = [answer[name] for name in ("value", "mean", "min", "max", "median")]
    assert (counts, values) == ([5, 2, 1, 0, 0], ["2073603/4"] * 2 + ["3/2", "1036800", "3/2"])
    assert [(call["line"], call["key"]) for call in answer["worst"]] == [(3, "b"), (2, "a")]
    assert [(key["key"], key["pending"]) for key in answer["keys"]] == [("b", 0), ("a", 1)]


@pytest.mark.parametrize(
    ("options", "status"),
    [
        (["--expect", "<= 1"], 0),
        (["--expect", "< 1"], 1),
        (["--expect", "<= 1", "--max-pending", "1"], 0),
        (["--expect", "<= 1", "--max-pending", "0"], 1),
        (["--expect", "<= 1", "--child", "sum[0,0]"], 1),
        (["--expect", "<= 1", "--event", "note", "--match", "first"], 1),
        (["--expect", "3"], 2),
        (["--values", "log.csv"], 2),
        (["--plot", "s.nwa"], 2),
        (["--plot", "p.png"], 2),
        (["--values", "-", "--json"], 2),
    ],
)
def test_exit_status(options, status):
    assert main(["monitor", "s.nwa", "log.csv", "--key", "key", *options]) == status


def test_values_and_plot(tmp_path, capsys):
    assert main(["monitor", "s.nwa", "log.csv", *COLUMNS, "--values", "-", "--plot", "p.svg"]) == 0
    assert "The value is 2073603/4" in capsys.readouterr().err
    assert "running average" in (tmp_path / "p.svg").read_text()


def test_a_table_is_not_taken_for_lines_of_events(tmp_path, capsys):
    (tmp_path / "log.csv").write_text("who,what\na,req\n")
    assert main(["monitor", "s.nwa", "log.csv"]) == 2
    assert "the columns are who, what" in capsys.readouterr().err


def test_a_log_that_calls_nothing_gets_a_warning(capsys):
    assert main(["monitor", "s.nwa", "log.csv", "--event", "key"]) == 0
    assert "no event calls a child" in capsys.readouterr().err


def test_a_terminal_gets_a_progress_bar(monkeypatch, capsys):
    monkeypatch.setattr(console, "is_terminal", lambda stream: stream is sys.stderr)
    monkeypatch.setattr(console, "_QUIET_SECONDS", 0)
    main(["monitor", "s.nwa", "log.csv"])
    assert f"[{'#' * 24}] 100% reading log.csv" in capsys.readouterr().err


def test_a_small_log_does_not_import_polars():
    script = "from binwa._cli import main; import sys; main(); sys.exit('polars' in sys.modules)"
    command = [sys.executable, "-c", script, "monitor", "s.nwa", "log.csv", *COLUMNS]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0


def started(*arguments):
    command = [sys.executable, "-m", "binwa", "monitor", "s.nwa", *arguments, "--follow"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def test_following_a_pipe_answers_before_it_closes():
    with started("-", "--json") as process:
        process.stdin.write("req\nack\n")
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["value"] == "1"
        rest = [json.loads(line) for line in process.communicate("req\n")[0].splitlines()]
    assert (rest[0]["status"], rest[1]["count"], rest[1]["pending"]) == ("pending", 1, 1)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_following_a_file_outlasts_half_a_line_and_a_rotation(tmp_path, stop):
    (log := tmp_path / "app.log").write_text("req\nack\nre")
    with started("app.log") as process:
        try:
            assert process.stdout.readline() == "line 1: wait 1\n"
            with log.open("a") as file:
                file.write("q\nx\n")
            log.rename("app.log.1")
            log.write_text("ack\n")
            assert process.stdout.readline() == "line 3: wait 2\n"
        finally:
            process.send_signal(stop)
        assert "The value is 3/2" in process.communicate()[0]
    assert process.returncode == 0
