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
_MOST_NESTING = 20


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


def state_text(state: object, depth: int = 0) -> str:
    """A state as `str` gives it, but with sets as sorted `{1, 2}`, and named tuples unnamed.

    A state with a `__str__` of its own keeps that text inside the tuple of an intersection.
    """
    if isinstance(state, str):
        return repr(state) if depth else str(state)
    if type(state).__str__ is not object.__str__ or depth > _MOST_NESTING:
        return str(state)
    if type(state) is frozenset:
        items = sorted((state_text(item, depth + 1) for item in state), key=lambda t: (len(t), t))
        return f"{{{', '.join(items)}}}"
    if type(state) is tuple:
        items = [state_text(item, depth + 1) for item in state]
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    # A named tuple whose repr is not the generated one has been given a text on purpose.
    if isinstance(state, tuple) and hasattr(state, "_fields"):
        fields = list(zip(state._fields, state, strict=True))
        if repr(state).endswith(f"({', '.join(f'{name}={item!r}' for name, item in fields)})"):
            items = [f"{name}={state_text(item, depth + 1)}" for name, item in fields]
            return f"({', '.join(items)})"
    return str(state)


def shorten(text: str, most: int) -> str:
    """At most so many characters: the start and the end, with dots between."""
    if len(text) <= most:
        return text
    tail = (most - 3) // 3
    return f"{text[: most - 3 - tail]}...{text[len(text) - tail :]}"
