"""Polars as a faster way to the same `Rows`. Each function gives None where it is not sure."""

import ctypes
import re
from array import array
from collections.abc import Sequence
from typing import Any

import polars as pl

from binwa._model.errors import InputError
from binwa._monitor.logs.rows import Coded, Name, Rows, Selection
from binwa._monitor.logs.times import UNITS, Clock

_MOST_EVENT_NAMES = 1 << 16
_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ])\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?")
_ISO_DAY = "^(19[0-9][0-9]|2[01][0-9][0-9])-[0-9]{2}-[0-9]{2}"
_ISO_CLOCK = "[0-2][0-9]:[0-5][0-9]:[0-5][0-9]([.][0-9]{1,9})?"
_ISO_ZONE = "(Z|[+-][01][0-9]:[0-5][0-9])"


class _ArrowArray(ctypes.Structure):
    """The struct of the Arrow C data interface. Polars offers no other way out without NumPy."""

    _fields_ = (
        *((name, ctypes.c_int64) for name in ("length", "nulls", "offset", "n_buffers", "n_kids")),
        ("buffers", ctypes.POINTER(ctypes.c_void_p)),
        ("children", ctypes.c_void_p),
        ("dictionary", ctypes.c_void_p),
        ("release", ctypes.CFUNCTYPE(None, ctypes.c_void_p)),
        ("private", ctypes.c_void_p),
    )


_GET_NEXT = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
_OPEN_CAPSULE = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def to_array(series: pl.Series, typecode: str) -> "array[int]":
    """A copy of a column of integers without nulls, whose width is the typecode's."""
    capsule, column = series.__arrow_c_stream__(), array(typecode)
    stream = _OPEN_CAPSULE(capsule, b"arrow_array_stream")
    get_next = _GET_NEXT(ctypes.cast(stream, ctypes.POINTER(ctypes.c_void_p))[1])
    while not get_next(stream, ctypes.byref(chunk := _ArrowArray())) and chunk.release:
        if chunk.length:
            start = chunk.buffers[1] + chunk.offset * column.itemsize
            column.frombytes((ctypes.c_char * (chunk.length * column.itemsize)).from_address(start))
        chunk.release(ctypes.byref(chunk))
    assert len(column) == len(series)
    return column


class Coder:
    """Numbers the texts of one column, in the same way from batch to batch."""

    def __init__(self) -> None:
        self._categories = pl.Categories.random()
        self.dtype = pl.Categorical(self._categories)
        self._alive = pl.Series(dtype=self.dtype)  # Polars forgets categories that nothing uses.
        self.names: list[str] = []

    def code(self, series: pl.Series) -> tuple[Coded, list[str]]:
        """The column as numbers, and the texts that are new."""
        if series.dtype != self.dtype:
            series = series.cast(pl.String).cast(self.dtype)
        fresh = self._categories.to_series().slice(len(self.names)).to_list()
        self.names += fresh
        return Coded(to_array(series.to_physical(), "I"), self.names), fresh


class FastColumns:
    """Turns the columns of a frame into `Rows`."""

    def __init__(self, selection: Selection, clock: Clock) -> None:
        self._selection, self._clock = selection, clock
        self._events, self._keys = Coder(), Coder()

    def dtype(self, name: Name) -> pl.DataType:
        """The type in which a column of text is best read."""
        selection = self._selection
        if (selection.text, selection.key, *selection.time).count(
            name
        ) > 1 or name in selection.time:
            return pl.String()
        return self._events.dtype if name == selection.text else self._keys.dtype

    def rows(self, columns: dict[Name, pl.Series], line: int, odd: str = r"\s*$") -> Rows | None:
        """The rows that follow `line`, unless a cell is missing or its text starts like `odd`."""
        selection, rows = self._selection, None
        if not any(column.null_count() for column in columns.values()):
            events, fresh = self._events.code(columns[selection.text])
            keys = None
            if selection.key is not None:
                keys, fresh_keys = self._keys.code(columns[selection.key])
                fresh += fresh_keys
            times = nanoseconds([columns[name] for name in selection.time], self._clock)
            if (times is not None or not selection.time) and not any(
                map(re.compile(odd).match, fresh)
            ):
                rows = Rows(range(line + 1, line + 1 + len(events.codes)), events, keys, times)
        if rows is None:
            self.forget()
        elif len(self._events.names) > _MOST_EVENT_NAMES:
            self._events = Coder()
        return rows

    def forget(self) -> None:
        """Drop the texts of a batch that was not used, which are no events and no keys."""
        self._events, self._keys = Coder(), Coder()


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
        schema: dict[str, Any] = {str(place): pl.String for place in range(width)}
        schema |= {str(place): self.dtype(name) for name, place in places.items()}
        quoted = quote is not None and b'"' in block
        # Polars notices a row with too many cells only if it reads every column.
        wanted = sorted(set(places.values()))
        partial = len(wanted) < width and not quoted
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                separator=separator,
                quote_char=quote if quoted else None,
                schema=schema,
                columns=wanted if partial else None,
            )
        except _FAILURES:
            frame = None
        if (
            frame is None
            or (quoted and (frame.height != block.count(b"\n") or block.count(b'"') % 2))
            or (partial and block.count(separator.encode()) != frame.height * (width - 1))
        ):
            self.forget()
            return None
        return self.rows({name: frame[str(at)] for name, at in places.items()}, line, odd)

    def json(self, block: bytes, line: int) -> Rows | None:
        names = self._selection.columns()
        try:
            frame = pl.read_ndjson(block, schema={str(name): pl.String for name in names})
        except _FAILURES:
            return None
        # Polars rounds a number with a fraction, and writes objects and lists as text.
        inexact = r"-?[0-9]*[.eE][0-9.eE+-]*$"
        times = [frame[str(name)] for name in self._selection.time]
        if frame.height != block.count(b"\n") or any(
            column.str.contains("^" + inexact).any() for column in times
        ):
            return None
        odd = rf"\s*$|[{{\[]|{inexact}|(true|false)$"
        return self.rows({name: frame[str(name)] for name in names}, line, odd)


def nanoseconds(columns: Sequence[pl.Series], clock: Clock) -> "array[int] | None":
    """The times in one column or two, if they are of a common kind and fit in 62 bits."""
    if not columns or "%" in (clock.format or ""):
        return None
    try:
        if len(columns) == 1:
            times = _times(columns[0], clock)
        else:
            day, hour = (_as_text(column) for column in columns)
            times = _times(day + " " + hour, clock)
    except (*_FAILURES, InputError):
        return None
    if times is None or times.null_count() or not times.is_between(-(1 << 62), 1 << 62).all():
        return None
    return to_array(times.cast(pl.Int64), "q")


def _as_text(column: pl.Series) -> pl.Series:
    return column.dt.to_string("%T%.f") if column.dtype == pl.Time else column.cast(pl.String)


def _times(column: pl.Series, clock: Clock) -> pl.Series | None:
    dtype = column.dtype
    if isinstance(dtype, pl.Datetime | pl.Duration):
        zoned = getattr(dtype, "time_zone", None) is not None
        kind = "a duration" if dtype == pl.Duration else "a date" + " with a UTC offset" * zoned
        clock.expect(kind, column[0])
        return column.to_physical().cast(pl.Int128) * UNITS[dtype.time_unit]
    if dtype.is_integer():
        clock.read(column[0])
        return column.cast(pl.Int128) * clock.unit
    if dtype != pl.String:
        return None
    first: str = column[0]
    if iso := _ISO.fullmatch(first):
        clock.read(first)
        shape = _ISO_DAY + iso[1] + _ISO_CLOCK + _ISO_ZONE * bool(iso[2]) + "$"
        pattern = f"%Y-%m-%d{iso[1]}%H:%M:%S%.f" + "%#z" * bool(iso[2])
        if column.str.contains(shape).all():
            return column.str.to_datetime(pattern, time_unit="ns").to_physical()
    elif clock.format in (None, *UNITS):
        return _numbers(column, clock)
    return None


def _numbers(column: pl.Series, clock: Clock) -> pl.Series | None:
    clock.consult(column.head(1000).to_list())
    if (whole := column.cast(pl.Int64, strict=False)).null_count() == 0:
        clock.read(column[0])
        return whole.cast(pl.Int128) * clock.unit
    digits = len(str(clock.unit)) - 1
    if clock.semicolons or clock.mark == "," or not digits:
        return None
    if not column.str.contains(f"^[0-9]{{1,19}}([.][0-9]{{1,{digits}}})?$").all():
        return None
    clock.read(column[0])
    return column.cast(pl.Decimal(38, digits)).to_physical()
