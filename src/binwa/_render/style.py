"""Text for a terminal: colour by role, and users' names made harmless."""

from collections.abc import Callable
from typing import TypeAlias

Paint: TypeAlias = Callable[[str, str], str]
"""Takes a text and its role, and gives the text to print."""

_CODES = {
    "strong": "1",
    "faint": "2",
    "good": "1;32",
    "bad": "1;31",
    "warning": "1;33",
    "child0": "34",
    "child1": "33",
    "child2": "32",
    "child3": "35",
    "child4": "36",
}


def child_role(number: int) -> str:
    """The role that gives a child its colour."""
    return f"child{number % 5}"


def plain(text: str, role: str) -> str:
    return text


def colour(text: str, role: str) -> str:
    return f"\x1b[{_CODES[role]}m{text}\x1b[0m" if role in _CODES and text.strip() else text


def printable(text: str) -> str:
    """The text with control characters written as escapes, so that no name can act as a command."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shorten(text: str, most: int) -> str:
    """At most so many characters: the start and the end, with dots between."""
    if len(text) <= most:
        return text
    tail = (most - 3) // 3
    return f"{text[: most - 3 - tail]}...{text[len(text) - tail :]}"
