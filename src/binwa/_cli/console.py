"""The command's contact with the outside: data on standard output, all else on standard error."""

import io
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from binwa._render.style import Paint, colour, plain, printable

ANSWERED = 0
FAILS = 1
BAD_INPUT = 2
UNDECIDED = 3
FAULT = 4
CLOSED_PIPE = 141  # What a shell reports for a process that SIGPIPE ended.

_QUIET_SECONDS = 0.5
_ERASE_LINE = "\r\x1b[K"

warned: list[str] = []
"""The warnings given so far, each once."""


def status_of(holds: bool | None) -> int:
    return UNDECIDED if holds is None else ANSWERED if holds else FAILS


def prepare() -> None:
    """Make both streams take any text: what their encoding lacks is written as an escape."""
    warned.clear()
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # The caller closed it.
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def abandon_output() -> None:
    """Drop what is still buffered, which Python would try to write again as it exits."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def write(text: str) -> None:
    """Write whole lines for a reader to standard output."""
    sys.stdout.write(text if text.endswith("\n") else text + "\n")


def write_file(text: str, path: str | None) -> None:
    """Write a file's content as UTF-8: whole to `path`, or to standard output for None or `-`."""
    text = text if text.endswith("\n") else text + "\n"
    if path is not None and path != "-":
        from binwa._formats.files import write_whole

        write_whole(path, text)
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout.write(text)


def warn(message: str) -> None:
    if message not in warned:
        warned.append(message)
        _tell("warning", "warning", message)


def complain(message: str) -> None:
    _tell("error", "bad", message)


def _tell(label: str, role: str, message: str) -> None:
    erase = _ERASE_LINE if is_terminal(sys.stderr) else ""
    lines = "\n".join(map(printable, message.split("\n")))
    print(f"{erase}binwa: {paint(sys.stderr)(label + ':', role)} {lines}", file=sys.stderr)


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def paint(stream: TextIO | None = None) -> Paint:
    """Colour if the stream, by default standard output, takes it."""
    return colour if wants_colour(stream or sys.stdout) else plain


def wants_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR")


def columns(stream: TextIO) -> int:
    """The width of the terminal, or 100 for anything else, so that piped output never varies."""
    try:
        return os.get_terminal_size(stream.fileno()).columns or 100
    except (OSError, ValueError):
        return 100


def can_encode(text: str) -> bool:
    """Whether standard output has these characters."""
    try:
        text.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


@contextmanager
def status_line(describe: Callable[..., str]) -> Iterator[Callable[..., None] | None]:
    """A callback that keeps one line of a terminal up to date. None if there is no terminal.

    The line is what `describe` makes of the seconds so far and the callback's arguments.
    """
    if not is_terminal(sys.stderr):
        yield None
        return
    start = time.monotonic()

    def show(*state: object) -> None:
        seconds = time.monotonic() - start
        if seconds >= _QUIET_SECONDS:
            line = printable(describe(seconds, *state))
            sys.stderr.write(_ERASE_LINE + line[: columns(sys.stderr) - 1])
            sys.stderr.flush()

    try:
        yield show
    finally:
        if time.monotonic() - start >= _QUIET_SECONDS:
            sys.stderr.write(_ERASE_LINE)
            sys.stderr.flush()
