"""From cells to numbers: each event's letter, each key's number, each time in nanoseconds."""

import warnings
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from numbers import Number
from typing import Any
from unicodedata import normalize

from binwa._kernels import scan
from binwa._model.alphabet import Alphabet
from binwa._model.errors import InputError, SpecWarning
from binwa._model.names import quote
from binwa._monitor.logs.rows import Coded, Rows, uncoloured
from binwa._monitor.logs.time_columns import from_cells
from binwa._monitor.logs.times import Clock
from binwa._monitor.tape import Column, zeros

_MOST_REMEMBERED = 1 << 16
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u202f"), " ")


def text_of(cell: Any, role: str) -> str:
    """An event or a key as text: without padding, and with its accents composed."""
    if isinstance(cell, bytes):
        cell = cell.decode(errors="backslashreplace")
    elif isinstance(cell, bool):
        cell = str(cell).lower()
    elif isinstance(cell, Number):
        cell = "" if cell != cell else str(cell).removesuffix(".0")
    elif role == "event" and isinstance(cell, tuple | list | dict):
        raise InputError(
            f"an event is a {type(cell).__name__}, not a text",
            hint="say where the event stands, as in event=0 or event='name'",
        )
    text = "" if cell is None else str(cell).strip()
    if not text.isprintable():
        text = uncoloured(text).strip("\0\ufeff\u200b").strip()
    if not text.isascii():
        text = normalize("NFC", text)
    if not text:
        raise InputError(f"the {role} is missing")
    return text


def key_of(cell: Any) -> str:
    text = text_of(cell, "key")
    return text if text.isascii() else text.translate(_SPACES)


class Letters(dict[str, int]):
    """The number of the letter that each event stands for."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        own = "".join([*alphabet.letters, *(pattern for _, pattern in alphabet.patterns)])
        self._spaces = {code: " " for code in _SPACES if chr(code) not in own}
        spellings = [*zip(alphabet.letters, alphabet.letters, strict=True), *alphabet.patterns]
        self._near = {_core(spelling): letter for letter, spelling in spellings if _core(spelling)}

    def __missing__(self, cell: str) -> int:
        alphabet = self._alphabet
        letter = cell
        if cell not in alphabet.index:
            text = text_of(cell, "event").translate(self._spaces)
            letter = alphabet.letter_of(text)
            if (letter, "*") in alphabet.patterns:
                self._warn_if_near(text, letter)
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        self[cell] = alphabet.index[letter]
        return self[cell]

    def of(self, cell: Any) -> int:
        return self[cell if isinstance(cell, str) else text_of(cell, "event")]

    def _warn_if_near(self, text: str, letter: str) -> None:
        """The pattern `*` also takes a misspelt event, which would otherwise be an error."""
        if self._near and (near := self._near.pop(_core(text), letter)) != letter:
            message = f"the event {quote(text)} looks like {quote(near)}, but is {quote(letter)}"
            warnings.warn(message, SpecWarning, stacklevel=2)


def _core(text: str) -> str:
    return normalize("NFKC", text).casefold().strip(" .,;:!\"'*")


class Keys(dict[str, int]):
    """The number of each key, in order of appearance."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def __missing__(self, cell: str) -> int:
        name = key_of(cell)
        if name not in self:
            self[name] = len(self.names)
            self.names.append(name)
        self[cell] = self[name]
        return self[name]

    def of(self, cell: Any) -> int:
        return self[cell if isinstance(cell, str) else key_of(cell)]

    def add_plain(self, cells: list[str]) -> None:
        """Take different new keys all at once, if none needs tidying. A log may have millions."""
        joined = "".join(cells)
        is_tidy = joined.isascii() and joined.isprintable() and list(map(str.strip, cells)) == cells
        if is_tidy and all(cells) and self.keys().isdisjoint(cells):
            self.update(zip(cells, count(len(self.names))))
            self.names += cells


class Encoder:
    """Encodes the rows of one log. An error gets the line of the first cell that causes it."""

    def __init__(self, alphabet: Alphabet, clock: Clock) -> None:
        self.letters, self.keys, self._clock = Letters(alphabet), Keys(), clock
        self._meanings: dict[str, tuple[list[str], array[int]]] = {}
        """For each coded column: its list of names, and the number that each stands for."""

    def columns(self, rows: Rows) -> dict[str, Column | None]:
        lines = rows.lines
        if isinstance(lines, array) and lines[-1] - lines[0] == len(lines) - 1:
            lines = range(lines[0], lines[-1] + 1)
        return {
            "lines": lines,
            "letters": self._numbers(rows.events, self.letters, "H", lines),
            "keys": None if rows.keys is None else self._numbers(rows.keys, self.keys, "I", lines),
            "times": self._times(rows.times, lines) if isinstance(rows.times, list) else rows.times,
        }

    def _numbers(
        self, cells: list[Any] | Coded, known: Letters | Keys, typecode: str, lines: Sequence[int]
    ) -> "array[int]":
        if isinstance(cells, list):
            is_text = set(map(type, cells)) == {str}
            return array(typecode, _each(known.__getitem__ if is_text else known.of, cells, lines))
        names, meaning = self._meanings.get(typecode, ([], array("I")))
        if names is not cells.names:
            meaning = array("I")
            self._meanings[typecode] = cells.names, meaning
        fresh = cells.names[len(meaning) :]
        if isinstance(known, Keys):
            known.add_plain(fresh)
        try:
            meaning.extend(map(known.__getitem__, fresh))
        except InputError:  # Find the line, which may also be in a batch that Polars read ahead.
            return self._numbers([cells.names[c] for c in cells.codes], known, typecode, lines)
        numbers = zeros(typecode, len(cells.codes))
        (scan.recode if typecode == "I" else scan.recode_short)(cells.codes, meaning, numbers)
        return numbers

    def _times(self, cells: list[Any], lines: Sequence[int]) -> Column:
        if common := from_cells(cells, self._clock):
            return common
        self._clock.consult(cells)
        times = _each(self._clock.read, cells, lines)
        fits = set(map(type, times)) == {int} and -(1 << 62) < min(times) <= max(times) < 1 << 62
        return array("q", times) if fits else times


def _each(convert: Callable[[Any], Any], cells: Iterable[Any], lines: Sequence[int]) -> list[Any]:
    results: list[Any] = []
    try:
        results.extend(map(convert, cells))
    except InputError as error:
        error.line = lines[len(results)]
        raise
    return results
