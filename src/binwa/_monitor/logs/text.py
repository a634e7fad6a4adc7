"""Logs in text: one event a line, raw lines to match, CSV and its kin, JSON Lines."""

import csv
import json
import re
from array import array
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from binwa._model.errors import InputError
from binwa._monitor.logs.rows import Name, Rows, Selection, find_column, locate, no_column
from binwa._monitor.logs.short import ShortCoder
from binwa._monitor.logs.source import MOST_LINE_BYTES, decoded
from binwa._monitor.logs.times import Clock

if TYPE_CHECKING:
    from binwa._monitor.logs.fast import FastText

SEPARATORS = ",\t;|"
MOST_TITLE_LINES = 100
FAST_BYTES = 1 << 19
"""A block of this size repays the import of Polars."""
_UNBALANCED = "a double quote that opens a cell in this row is not properly closed"


class TextReader:
    """Tells the layout from the first lines, and then reads block by block."""

    def __init__(
        self,
        blocks: Iterator[bytes],
        selection: Selection,
        clock: Clock,
        is_letter: Callable[[str], bool],
        fast_bytes: float = FAST_BYTES,
    ) -> None:
        self._blocks: Iterator[bytes] = map(self._checked, blocks)
        self._selection, self._clock = selection, clock
        self._is_letter, self._fast_bytes = is_letter, fast_bytes
        self._fast: FastText | None = None
        self._short = ShortCoder()
        self._line = 0
        """How many lines have been read."""
        self._open_lines = 0
        """How many more are held, since their last row is not complete."""
        self._separator, self._header = "", [""]
        self._places: dict[Name, int] = {}

    def rows(self, name: str) -> Iterator[Rows]:
        first = self._next_line()
        if first is None:
            return
        self._put_back(first)
        layout = self._layout(decoded(first).strip(), name.lower().removesuffix(".gz"))
        if layout == "table":
            layout = self._find_header()
        slow = {"lines": self._lines, "json": self._json, "table": self._table}[layout]
        while (block := next(self._blocks, None)) is not None:
            rows = self._try_fast(layout, block) if len(block) >= self._fast_bytes else None
            yield rows or slow(block)

    def _layout(self, first: str, name: str) -> str:
        """`lines`, `json` or `table`. Without a column named, only clear signs make a table."""
        selection = self._selection
        if not selection.names_columns and (selection.match or self._is_letter(first)):
            return "lines"
        if first.startswith("{") and (
            first[1:].lstrip()[:1] in ('"', "") or selection.names_columns
        ):
            return "json"
        if first == "[" or first.replace(" ", "").startswith('[{"'):
            raise InputError(
                "this is one JSON array, not JSON Lines", hint="jq -c '.[]' converts it"
            )
        cells = max((_cells(first, separator) for separator in SEPARATORS), key=len)
        is_named = name.endswith((".csv", ".tsv")) and len(cells) > 1
        is_titled = any(cell.strip().lower() == "event" for cell in cells)
        return "table" if selection.names_columns or is_named or is_titled else "lines"

    def _next_line(self) -> bytes | None:
        """The next line that is not blank, without counting it."""
        for block in self._blocks:
            start = len(block) - len(block.lstrip())
            if start < len(block):
                start, end = block.rfind(b"\n", 0, start) + 1, block.index(b"\n", start) + 1
                self._line += block.count(b"\n", 0, start)
                self._put_back(block[end:])
                return block[start:end]
            self._line += block.count(b"\n")
        return None

    def _checked(self, block: bytes) -> bytes:
        if (zero := block.find(b"\0")) >= 0:
            line = self._line + self._open_lines + block.count(b"\n", 0, zero) + 1
            raise InputError(
                "this line holds a zero byte: is the file binary or damaged?", line=line
            )
        return block

    def _put_back(self, block: bytes) -> None:
        if block:
            self._blocks = chain([block], self._blocks)

    def _find_header(self) -> str:
        """Pass over titles, up to the line that names every column. Gives the layout."""
        names = self._selection.columns()
        closest: tuple[tuple[int, int], list[str], int] = (-1, 0), [], 0
        for _ in range(MOST_TITLE_LINES):
            if (line := self._next_line()) is None:
                break
            if line.startswith(b'{"'):
                self._put_back(line)
                return "json"
            self._line += 1
            splits = [(_cells(decoded(line), each), each) for each in SEPARATORS]
            for header, separator in sorted(splits, key=lambda split: -len(split[0])):
                found = sum(find_column(name, header) is not None for name in names)
                if found == len(names):
                    self._separator, self._header = separator, header
                    self._places = locate(names, header)
                    self._clock.semicolons = separator == ";"
                    return "table"
                if (found, len(header)) > closest[0]:
                    closest = (found, len(header)), header, self._line
        _, header, line_number = closest
        error = no_column(next(n for n in names if find_column(n, header) is None), header)
        error.line = line_number
        raise error

    def _try_fast(self, layout: str, block: bytes) -> Rows | None:
        if self._selection.match is not None:
            return None
        if layout == "lines" and (short := self._short_lines(block)):
            return short
        if self._fast is None:
            from binwa._monitor.logs.fast import FastText

            self._fast = FastText(self._selection, self._clock)
        if layout == "table":
            rows = self._fast.table(block, self._line, self._separator, self._header, self._places)
        else:
            rows = (self._fast.json if layout == "json" else self._fast.lines)(block, self._line)
        if rows is not None:
            self._line += len(rows.lines)
        return rows

    def _short_lines(self, block: bytes) -> Rows | None:
        """Lines that are short need no Polars."""
        known, coded = len(self._short.names), self._short.of_lines(block)
        if coded is None:
            return None
        if not all(map(str.strip, coded.names[known:])):
            self._short = ShortCoder()
            return self._lines(block)
        lines = range(self._line + 1, self._line + 1 + len(coded.codes))
        self._line += len(lines)
        return Rows(lines, coded)

    def _numbered(self, block: bytes) -> tuple["range | array[int]", list[str]]:
        """The lines that are not blank, and their numbers."""
        texts = decoded(block).split("\n")[:-1]
        numbers = range(self._line + 1, self._line + 1 + len(texts))
        self._line += len(texts)
        if all(map(str.strip, texts)):
            return numbers, texts
        kept = [i for i, text in enumerate(texts) if text.strip()]
        return array("q", [numbers[i] for i in kept]), [texts[i] for i in kept]

    def _lines(self, block: bytes) -> Rows:
        numbers, texts = self._numbered(block)
        return self._selection.rows(numbers, {self._selection.text: texts})

    def _json(self, block: bytes) -> Rows:
        numbers, texts = self._numbered(block)
        decode = json.JSONDecoder(parse_float=str, parse_int=str).decode
        cells: dict[Name, list[Any]] = {name: [] for name in self._selection.columns()}
        for number, text in zip(numbers, texts, strict=True):
            try:
                record = decode(text.lstrip("\ufeff"))
                if not isinstance(record, dict):
                    raise InputError("this line is no JSON object")
                for name, column in cells.items():
                    column.append(_field(record, str(name), self._selection.match is None))
            except InputError as error:
                error.line = number
                raise
            except (ValueError, RecursionError) as error:
                cause = getattr(error, "msg", "it is nested too deeply")
                raise InputError(
                    f"this line is no JSON object: {cause[:1].lower()}{cause[1:]}",
                    line=number,
                    column=getattr(error, "colno", None),
                    text=text,
                    hint="JSON Lines has one whole object on each line",
                ) from None
        return self._selection.rows(numbers, cells)

    def _table(self, block: bytes) -> Rows:
        width, needed = len(self._header), max(self._places.values()) + 1
        numbers, records = array("q"), []
        for number, record in self._records(block):
            if len(record) > width and "".join(record[width:]).strip():
                raise InputError(
                    f"this row has {len(record)} cells, but the header has {width}",
                    line=number,
                    hint="a cell that holds the separator needs double quotes around it",
                )
            if "".join(record).strip() and not self._is_header(record):
                numbers.append(number)
                records.append(record + [""] * (needed - len(record)))
        cells = {name: [record[at] for record in records] for name, at in self._places.items()}
        return self._selection.rows(numbers, cells)

    def _is_header(self, record: list[str]) -> bool:
        """Files that were put end to end repeat their header."""
        return record[1:] == self._header[1:] and record[0].lstrip("\ufeff") == self._header[0]

    def _records(self, block: bytes) -> Iterator[tuple[int, list[str]]]:
        """Each row with its first line. A quoted cell may run on into the following blocks."""
        lines, start = decoded(block).split("\n")[:-1], 0

        def feed() -> Iterator[str]:
            for index, line in enumerate(lines, 1):
                yield line + "\n"
                if index == len(lines):
                    self._open_lines = index
                    if (more := next(self._blocks, None)) is None:
                        raise csv.Error("a double quote is never closed")
                    lines.extend(decoded(more).split("\n")[:-1])

        csv.field_size_limit(max(csv.field_size_limit(), MOST_LINE_BYTES))
        reader = csv.reader(feed(), delimiter=self._separator, skipinitialspace=True, strict=True)
        while start < len(lines):
            try:
                record: list[str] | None = next(reader)
            except csv.Error:
                record = _mended(lines[start], self._separator)
            if record is None or (reader.line_num > start + 1 and "\n" not in "".join(record)):
                stray = "\r" in lines[start]
                raise InputError(
                    "this row holds a stray carriage return" if stray else _UNBALANCED,
                    line=self._line + start + 1,
                    text=lines[start],
                )
            yield self._line + start + 1, record
            start = reader.line_num
        self._line, self._open_lines = self._line + len(lines), 0


def _mended(line: str, separator: str) -> list[str] | None:
    """The cells of a line with spaces after a closing quote, or with tabs and quotes as text."""
    trimmed = re.sub(f'" +(?=[{separator}]|$)', '"', line)
    try:
        return next(csv.reader([trimmed], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return line.split("\t") if separator == "\t" and "\r" not in line else None


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def _field(record: dict[str, Any], name: str, required: bool) -> Any:
    """The value of a field, where `a.b` may reach into a nested object."""
    value = record.get(name)
    if value is None:
        titles = list(record)
        head, _, tail = name.partition(".")
        if (place := find_column(name, titles)) is not None:
            value = record[titles[place]]
        elif tail and (place := find_column(head, titles)) is not None:
            inner = record[titles[place]]
            return _field(inner, tail, required) if isinstance(inner, dict) else None
        elif required:
            raise no_column(name, titles)
    if isinstance(value, dict | list):
        raise InputError(f"the field {name} holds an object or a list, not a single value")
    return value
