"""Polars as a faster way to the same `Rows`. Each function gives None where it is not sure."""

import re
from array import array
from typing import Any, cast

import polars as pl

from binwa._kernels.scan_text import count_rows
from binwa._monitor.logs.arrow import FAILURES, pieces, to_array
from binwa._monitor.logs.fast_times import nanoseconds, time_cells
from binwa._monitor.logs.rows import Coded, Name, Rows, Selection
from binwa._monitor.logs.short import ShortCoder, count
from binwa._monitor.logs.times import Clock

_MOST_EVENT_NAMES = 1 << 16


class Coder:
    """Numbers the texts of one column, in the same way from batch to batch."""

    def __init__(self) -> None:
        self._short = ShortCoder()
        self._categories = pl.Categories.random()
        self.dtype = pl.Categorical(self._categories)
        self._alive = pl.Series(dtype=self.dtype)  # Polars forgets categories that nothing uses.
        self._names: list[str] = []

    def code(self, series: pl.Series) -> tuple[Coded, list[str]]:
        """The column as numbers, and the texts that are new."""
        if series.dtype != self.dtype:
            series, known = series.cast(pl.String), len(self._short.names)
            if coded := self._short.of_views(pieces(series), len(series)):
                return coded, coded.names[known:]
        codes = series.cast(self.dtype).to_physical()
        numbers = range(len(self._names), cast(int, codes.max()) + 1)
        fresh = [self._categories[number] or "" for number in numbers]
        self._names += map(str, fresh)
        return Coded(to_array(codes, "I"), self._names), self._names[numbers.start :]


class FastColumns:
    """Turns the columns of a frame into `Rows`."""

    def __init__(self, selection: Selection, clock: Clock) -> None:
        self._selection, self._clock = selection, clock
        self._events, self._keys = Coder(), Coder()

    def types(self) -> dict[Name, pl.DataType]:
        """The types to read texts in, where a format stores them by number as Parquet does."""
        selection = self._selection
        types = {selection.text: self._events.dtype, selection.key: self._keys.dtype}
        return {n: t for n, t in types.items() if n is not None and n not in selection.time}

    def rows(self, columns: dict[Name, pl.Series], line: int, odd: str = r"\s*$") -> Rows | None:
        """The rows that follow `line`, unless a cell is missing or its text starts like `odd`."""
        selection, keys = self._selection, None
        if any(column.null_count() for column in columns.values()):
            return None
        times: array[int] | list[Any] | None = None
        if time_columns := [columns[name] for name in selection.time]:
            times = nanoseconds(time_columns, self._clock) or time_cells(time_columns)
        events, fresh = self._events.code(columns[selection.text])
        if selection.key is not None:
            keys, fresh_keys = self._keys.code(columns[selection.key])
            fresh += fresh_keys
        if any(map(re.compile(odd).match, fresh)):
            self._events, self._keys = Coder(), Coder()  # These texts must not become keys.
            return None
        if len(events.names) > _MOST_EVENT_NAMES:
            self._events = Coder()
        return Rows(range(line + 1, line + 1 + len(events.codes)), events, keys, times)


class FastText(FastColumns):
    """Reads blocks in which every line is one complete row."""

    def lines(self, block: bytes, line: int) -> Rows | None:
        if b"\x1f" in block:
            return None
        return self._csv(block, line, "\x1f", None, 1, {self._selection.text: 0}, r"\s*$")

    def table(
        self, block: bytes, line: int, separator: str, header: list[str], places: dict[Name, int]
    ) -> Rows | None:
        title = re.escape(header[places[self._selection.text]].strip())
        odd = rf'\s*("|$)|\ufeff?\s*{title}\s*$'
        return self._csv(block, line, separator, '"', len(header), places, odd)

    def _csv(
        self,
        block: bytes,
        line: int,
        separator: str,
        quote: str | None,
        width: int,
        places: dict[Name, int],
        odd: str,
    ) -> Rows | None:
        if b"\r" in block:
            return None
        quoted = quote is not None and b'"' in block
        wanted = sorted(set(places.values()))
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                separator=separator,
                quote_char=quote if quoted else None,
                schema={str(place): pl.String for place in range(width)},
                columns=wanted if len(wanted) < width else None,
            )
        except FAILURES:
            return None
        # Polars passes over odd quotes, and over surplus cells unless it reads every column.
        if quoted and count_rows(block, ord(separator), width) != frame.height:
            return None
        unchecked = not quoted and len(wanted) < width
        if unchecked and count(block, separator) != frame.height * (width - 1):
            return None
        return self.rows({name: frame[str(at)] for name, at in places.items()}, line, odd)

    def json(self, block: bytes, line: int) -> Rows | None:
        names = self._selection.columns()
        try:
            frame = pl.read_ndjson(block, schema={str(name): pl.String for name in names})
        except FAILURES:
            return None
        # Polars rounds a number with a fraction, and writes objects and lists as text.
        inexact = r"-?[0-9]*[.eE][0-9.eE+-]*$"
        times = [frame[str(name)] for name in self._selection.time]
        if frame.height != count(block, "\n") or any(
            column.str.contains("^" + inexact).any() for column in times
        ):
            return None
        odd = rf"\s*$|[{{\[]|{inexact}|(true|false)$"
        return self.rows({name: frame[str(name)] for name in names}, line, odd)
