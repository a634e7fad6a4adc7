"""The exceptions and the warning that binwa raises."""

from collections.abc import Iterable

_EXCERPT_WIDTH = 120
_MOST_SUGGESTED = 5000


class BinwaError(Exception):
    """The base of every exception that binwa raises on purpose."""


class InputError(BinwaError, ValueError):
    """A spec, system, word, log or option is wrong. Says where, as far as that is known.

    `line` and `column` count from 1, and `text` is the line itself.
    """

    def __init__(
        self,
        message: str,
        *,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        text: str | None = None,
        hint: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.line = line
        self.column = column
        self.text = text
        self.hint = hint

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        lines = [f"{place}: {self.message}" if place else self.message]
        if self.text is not None:
            lines += _excerpt(self.text, self.column)
        if self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(lines)


class LimitError(BinwaError):
    """Work stopped at a limit of time, memory or size, or at Ctrl-C."""


class InternalError(BinwaError):
    """Two independent computations disagree: a fault in binwa, raised in place of an answer."""


class SpecWarning(UserWarning):
    """Something is legal but surely a slip, such as a child that can never accept."""


def suggestion(name: object, known: Iterable[object]) -> str | None:
    """A hint that names the closest of the known names, if one is close."""
    from difflib import get_close_matches
    from itertools import islice

    names = {str(other).casefold(): str(other) for other in islice(known, _MOST_SUGGESTED)}
    close = get_close_matches(str(name).casefold()[:_EXCERPT_WIDTH], names, n=1)
    return f"did you mean '{names[close[0]]}'?" if close else None


def _excerpt(text: str, column: int | None) -> list[str]:
    """The part of a line around a column, made printable, and a caret under that column."""
    start = max(0, (column or 1) - 1 - _EXCERPT_WIDTH // 2) if len(text) > _EXCERPT_WIDTH else 0
    part = text[start : start + _EXCERPT_WIDTH]
    shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in part)
    lines = [f"  {shown.rstrip()}"]
    if column:
        lines.append("  " + " " * (column - 1 - start) + "^")
    return lines
