"""From cells to numbers: each event's letter, each key's number, each time in nanoseconds."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from numbers import Number
from typing import Any
from unicodedata import normalize

from binwa._kernels import scan
from binwa._model.alphabet import Alphabet
from binwa._model.errors import InputError
from binwa._monitor.logs.rows import Coded, Rows
from binwa._monitor.logs.times import Clock
from binwa._monitor.tape import Column, zeros

_MOST_REMEMBERED = 1 << 16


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
    if not text.isascii():
        text = normalize("NFC", text.strip("\ufeff\u200b").strip())
    if not text:
        raise InputError(f"the {role} is missing")
    return text


class Letters(dict[Any, int]):
    """The number of the letter that each event stands for."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet

    def __missing__(self, cell: Any) -> int:
        alphabet = self._alphabet
        letter = cell if cell in alphabet.index else alphabet.letter_of(text_of(cell, "event"))
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        if isinstance(cell, str):  # As keys of a dict, 1 and True are one.
            self[cell] = alphabet.index[letter]
        return alphabet.index[letter]

    def of(self, cell: Any) -> int:
        return self[cell if isinstance(cell, str) else text_of(cell, "event")]


class Keys(dict[Any, int]):
    """The number of each key, in order of appearance."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def __missing__(self, cell: str) -> int:
        name = text_of(cell, "key")
        if name not in self:
            self[name] = len(self.names)
            self.names.append(name)
        self[cell] = self[name]
        return self[name]

    def of(self, cell: Any) -> int:
        return self[cell if isinstance(cell, str) else text_of(cell, "key")]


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
        try:
            meaning.extend(map(known.__getitem__, cells.names[len(meaning) :]))
        except InputError:  # Find the line, which may also be in a batch that Polars read ahead.
            return self._numbers([cells.names[c] for c in cells.codes], known, typecode, lines)
        numbers = zeros(typecode, len(cells.codes))
        (scan.recode if typecode == "I" else scan.recode_short)(cells.codes, meaning, numbers)
        return numbers

    def _times(self, cells: list[Any], lines: Sequence[int]) -> Column:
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
