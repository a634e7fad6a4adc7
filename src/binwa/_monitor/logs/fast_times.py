"""The times in the columns of a Polars frame, all at once."""

from array import array
from collections.abc import Sequence
from typing import Any, cast

import polars as pl

from binwa._model.errors import InputError
from binwa._monitor.logs.arrow import FAILURES, to_array
from binwa._monitor.logs.time_columns import from_text
from binwa._monitor.logs.times import UNITS, Clock


def nanoseconds(columns: Sequence[pl.Series], clock: Clock) -> "array[int] | None":
    """The times in one column or two without nulls, if they are common ones that fit in 62 bits."""
    column, dtype = columns[0], columns[0].dtype
    try:
        if len(columns) == 2:
            column = _as_text(column) + " " + _as_text(columns[1])
        elif isinstance(dtype, pl.Datetime | pl.Duration):
            zoned = getattr(dtype, "time_zone", None) is not None
            kind = "a duration" if dtype == pl.Duration else "a date" + " with a UTC offset" * zoned
            clock.expect(kind, "in this row")
            return _scaled(column.to_physical(), UNITS[dtype.time_unit])
        elif dtype.is_integer() and clock.format in (None, *UNITS):
            clock.read(column[0])
            return _scaled(column, clock.unit)
        text = _as_text(column).str.join("\n").cast(pl.Binary).item() + b"\n"
    except (*FAILURES, InputError):
        return None
    return from_text(text, len(column), clock)


def _scaled(numbers: pl.Series, unit: int) -> "array[int] | None":
    size = max(abs(cast(int, numbers.min())), abs(cast(int, numbers.max())))
    if size * unit >> 62:
        return None
    return to_array(numbers.cast(pl.Int64) * unit if unit > 1 else numbers.cast(pl.Int64), "q")


def _as_text(column: pl.Series) -> pl.Series:
    """A float means what it prints as."""
    return column.dt.to_string("%T%.f") if column.dtype == pl.Time else column.cast(pl.String)


def time_cells(columns: Sequence[pl.Series]) -> list[Any]:
    """The times as cells for the clock, which knows every spelling."""
    cells = [cells_of(column) for column in columns]
    return cells[0] if len(cells) == 1 else list(zip(*cells, strict=True))


def cells_of(column: pl.Series) -> list[Any]:
    """Python's own types stop at microseconds and know one width of float, so those go as text."""
    if isinstance(column.dtype, pl.Datetime):
        zone = "%:z" if column.dtype.time_zone else ""
        utc = column.dt.convert_time_zone("UTC") if zone else column
        column = utc.dt.to_string("%Y-%m-%dT%H:%M:%S%.f" + zone)
    elif column.dtype == pl.Time:
        column = column.dt.to_string("%H:%M:%S%.f")
    elif column.dtype in (pl.Float32, pl.Binary, pl.Boolean):
        column = (column.fill_nan(None) if column.dtype.is_float() else column).cast(pl.String)
    return column.to_list()
