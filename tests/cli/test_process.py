"""The command as a process: pipes, encodings, terminals, Ctrl-C, and what it imports."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

pty = pytest.importorskip("pty")

CASES = Path(__file__).parents[1] / "cases"
BINWA = [sys.executable, "-m", "binwa"]


def start(*arguments, env=None, **streams):
    inherited = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "PYTHONUNBUFFERED")}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    environment = {**inherited, "TERM": "xterm", **(env or {})}
    return subprocess.Popen([*BINWA, *arguments], cwd=CASES, env=environment, **streams)


def read_terminal(terminal, until=None):
    seen = b""
    with suppress(OSError):  # Linux ends a terminal's output with an error.
        while (until is None or until not in seen) and (chunk := os.read(terminal, 4096)):
            seen += chunk
    return seen


def on_terminal(*arguments, env=None):
    terminal, its_end = pty.openpty()
    with start(*arguments, env=env, stdout=its_end, stderr=its_end):
        os.close(its_end)
        seen = read_terminal(terminal)
    os.close(terminal)
    return seen


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    process = start("new", stdout=writer)
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "wb") as full:
        process = start("new", stdout=full)
        error = process.communicate()[1]
    assert (error, process.returncode) == (b"binwa: error: No space left on device\n", 2)


def test_output_that_the_encoding_lacks_is_escaped_but_files_stay_utf8():
    spec = "parent limavg\n initial: q\n q -> q : 字 / 1\n".encode()
    ascii_only = {"env": {"PYTHONIOENCODING": "ascii"}, "stdin": subprocess.PIPE}
    assert b"\\u5b57" in start("explain", "-", "(字)", **ascii_only).communicate(spec)[0]
    assert "字".encode() in start("convert", "-", **ascii_only).communicate(spec)[0]


def test_colour_is_for_terminals_that_want_it():
    line = ("eval", "art.nwa", "(r g)")
    assert b"\x1b[1mThe value is 1." in on_terminal(*line)
    assert b"\x1b" not in on_terminal(*line, env={"NO_COLOR": "1"})
    assert b"\x1b" not in start(*line).communicate()[0]


def test_long_work_shows_progress_and_ctrl_c_ends_it_with_bounds():
    terminal, its_end = pty.openpty()
    process = start("min", "limsupavg_overlap.nwa", "--json", "--timeout", "60", stderr=its_end)
    os.close(its_end)
    assert b"configurations" in read_terminal(terminal, until=b"configurations")
    process.send_signal(signal.SIGINT)
    read_terminal(terminal)  # A terminal that nobody reads would fill up and block the process.
    answer = json.loads(process.communicate()[0])
    os.close(terminal)
    assert (process.returncode, answer["status"]) == (3, "bounds")
    assert "interrupted" in answer["reason"]


def test_a_small_question_imports_nothing_heavy():
    process = start("min", "art.nwa", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {
        line.split("|")[-1].strip() for line in process.communicate()[1].decode().split("\n")
    }
    assert process.returncode == 0
    heavy = {"numpy", "polars", "json", "subprocess", "shutil", "binwa._render.timeline"}
    assert not heavy & imported
