"""What to take from a log, and the form in which every reader hands it over."""

import re
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from binwa._model.errors import InputError, suggestion
from binwa._model.names import quote

Name: TypeAlias = str | int
"""A column's name, or an index into the tuples of an iterable."""

ROLES = ("event", "key", "time")
_MOST_LISTED = 20


class Coded(NamedTuple):
    """A column of text as numbers into `names`, a list that later batches share and extend."""

    codes: "array[int]"
    names: list[str]


class Rows(NamedTuple):
    """Consecutive events. Times are cells as they were written, or an array of nanoseconds."""

    lines: Sequence[int]
    events: list[Any] | Coded
    keys: list[Any] | Coded | None = None
    times: "list[Any] | array[int] | None" = None
    skipped: int = 0


@dataclass(frozen=True)
class Selection:
    """The columns that hold the event, the key and the time, and a pattern that cuts them out."""

    event: Name | None = None
    key: Name | None = None
    time: tuple[Name, ...] = ()
    match: re.Pattern[str] | None = None
    match_column: Name | None = None

    @classmethod
    def of(
        cls,
        event: Name | None = None,
        key: Name | None = None,
        time: Name | Sequence[Name] | None = None,
        match: str | re.Pattern[str] | None = None,
        match_column: Name | None = None,
    ) -> "Selection":
        times = () if time is None else (time,) if isinstance(time, str | int) else tuple(time)
        if len(times) > 2:
            raise InputError("the time takes one column, or two: the date and the time of day")
        if match is None and match_column is not None:
            raise InputError("a column to match is named, but no pattern")
        pattern = None if match is None else _compiled(match)
        groups = pattern.groupindex if pattern else {}
        if "event" in groups and match_column is None:
            event, match_column = None, event
        for role, column in zip(ROLES, (event, key, times or None), strict=True):
            if role in groups and column is not None:
                raise InputError(f"both a column and a group of the pattern give the {role}")
        return cls(event, key, times, pattern, match_column)

    @property
    def names_columns(self) -> bool:
        return (self.event, self.key, self.time, self.match_column) != (None, None, (), None)

    @property
    def text(self) -> Name:
        """The column with the event, or with the text to match."""
        named = self.event if self.match_column is None else self.match_column
        return "event" if named is None else named

    def columns(self) -> list[Name]:
        """All that are needed, `text` first."""
        named = (self.text, self.event, self.key, *self.time)
        return list(dict.fromkeys(name for name in named if name is not None))

    def rows(self, lines: Sequence[int], cells: dict[Name, list[Any]]) -> Rows:
        """The rows that these cells, listed by column, stand for."""
        times = [cells[name] for name in self.time]
        rows = Rows(
            lines,
            cells[self.text if self.event is None else self.event],
            None if self.key is None else cells[self.key],
            list(zip(*times, strict=True)) if len(times) > 1 else times[0] if times else None,
        )
        return rows if self.match is None else _matched(rows, cells[self.text], self.match)


def _compiled(match: str | re.Pattern[str]) -> re.Pattern[str]:
    try:
        if isinstance(match, str):  # Other engines write a named group without the P.
            match = re.compile(re.sub(r"(?<!\\)\(\?<(?=[^\W\d]\w*>)", "(?P<", match))
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"the pattern to match is not a regular expression: {error}") from None
    for group in match.groupindex:
        if group not in ROLES and (hint := suggestion(group, set(ROLES) - set(match.groupindex))):
            raise InputError(f"the pattern's group {group} is not event, key or time", hint=hint)
    return match


def _matched(rows: Rows, texts: list[Any], pattern: re.Pattern[str]) -> Rows:
    """The rows in whose text the pattern is found, with its groups in place of columns."""
    search = pattern.search
    found = [None if text is None else search(uncoloured(str(text))) for text in texts]
    kept = [i for i, match in enumerate(found) if match]
    columns: list[Any] = []
    for role, column in zip(ROLES, rows[1:4], strict=True):
        if role in pattern.groupindex:
            columns.append([match[role] for match in found if match])
        else:
            columns.append([column[i] for i in kept] if isinstance(column, list) else None)
    events, keys, times = columns
    lines = array("q", [rows.lines[i] for i in kept])
    return Rows(lines, events, keys, times, len(texts) - len(kept))


def uncoloured(text: str) -> str:
    """The text without the colour codes that a terminal's output leaves in a log."""
    return re.sub(r"\x1b\[[0-9;]*m", "", text) if "\x1b" in text else text


def find_column(name: Name, header: Sequence[str]) -> int | None:
    """The place of the one column with that name, exactly or but for case, spaces and dashes."""
    spellings: tuple[Callable[[str], str], ...] = (str, str.strip, _folded)
    for spell in spellings:
        wanted = spell(str(name))
        places = [i for i, title in enumerate(header) if spell(title) == wanted]
        if len(places) > 1:
            raise InputError(f"{len(places)} columns are named {quote(name)}")
        if places:
            return places[0]
    return None


def locate(names: Iterable[Name], header: Sequence[str]) -> dict[Name, int]:
    """The place of each column, all of which must be there."""
    places = {}
    for name in names:
        place = find_column(name, header)
        if place is None:
            raise no_column(name, header)
        places[name] = place
    return places


def no_column(name: Name, header: Sequence[str]) -> InputError:
    listed = ", ".join(quote(title.strip()[:60]) for title in header[:_MOST_LISTED])
    known = f"the columns are {listed}{', ...' * (len(header) > _MOST_LISTED)}"
    if name == "event":
        return InputError("which column holds the events? Name it with --event", hint=known)
    close = suggestion(name, header)
    if len(set(re.split(r"[,+ ]+", str(name))).intersection(header)) == 2:
        close = "for a date and a time of day in two columns, give --time twice"
    return InputError(f"there is no column {quote(name)}", hint=close or known)


def _folded(title: str) -> str:
    from unicodedata import normalize

    return re.sub(r"[\s_-]+", " ", normalize("NFC", title).casefold()).strip(" \ufeff")
