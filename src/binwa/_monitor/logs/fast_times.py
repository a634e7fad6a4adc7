"""Whole columns of times at once, for the common spellings that `times` reads the same way."""

import re
from array import array
from collections.abc import Sequence
from typing import cast

import polars as pl

from binwa._model.errors import InputError
from binwa._monitor.logs.arrow import FAILURES, to_array
from binwa._monitor.logs.times import UNITS, Clock

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ])\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?")
_ISO_DAY = "^(19[0-9][0-9]|2[01][0-9][0-9])-[0-9]{2}-[0-9]{2}"
_ISO_CLOCK = "[0-2][0-9]:[0-5][0-9]:[0-5][0-9]([.][0-9]{1,9})?"
_ISO_ZONE = "(Z|[+-][01][0-9]:[0-5][0-9])"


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
    except (*FAILURES, InputError):
        return None
    return None if times is None else to_array(times, "q")


def _scaled(numbers: pl.Series, unit: int) -> pl.Series | None:
    size = max(abs(cast(int, numbers.min())), abs(cast(int, numbers.max())))
    return None if numbers.null_count() or size * unit >> 62 else numbers.cast(pl.Int64) * unit


def _as_text(column: pl.Series) -> pl.Series:
    return column.dt.to_string("%T%.f") if column.dtype == pl.Time else column.cast(pl.String)


def _times(column: pl.Series, clock: Clock) -> pl.Series | None:
    dtype = column.dtype
    if isinstance(dtype, pl.Datetime | pl.Duration):
        zoned = getattr(dtype, "time_zone", None) is not None
        kind = "a duration" if dtype == pl.Duration else "a date" + " with a UTC offset" * zoned
        clock.expect(kind, column[0])
        return _scaled(column.to_physical(), UNITS[dtype.time_unit])
    if dtype.is_integer():
        clock.read(column[0])
        return _scaled(column, clock.unit)
    if dtype.is_decimal() or dtype == pl.Float64:  # A float means what it prints as.
        return _numbers(column.cast(pl.String), clock)
    if dtype != pl.String:
        return None
    first: str = column[0]
    if iso := _ISO.fullmatch(first):
        clock.read(first)
        shape = _ISO_DAY + iso[1] + _ISO_CLOCK + _ISO_ZONE * bool(iso[2]) + "$"
        pattern = f"%Y-%m-%d{iso[1]}%H:%M:%S%.f" + "%#z" * bool(iso[2])
        if column.str.contains(shape).all():
            return _scaled(column.str.to_datetime(pattern, time_unit="ns").to_physical(), 1)
    elif clock.format in (None, *UNITS):
        return _numbers(column, clock)
    return None


def _numbers(column: pl.Series, clock: Clock) -> pl.Series | None:
    clock.consult(column.head(1000).to_list())
    if (whole := column.cast(pl.Int64, strict=False)).null_count() == 0:
        clock.read(column[0])
        return _scaled(whole, clock.unit)
    digits = len(str(clock.unit)) - 1
    if clock.semicolons or clock.mark == "," or clock.unit != 10**digits or not digits:
        return None
    if not column.str.contains(f"^[0-9]{{1,19}}([.][0-9]{{1,{digits}}})?$").all():
        return None
    clock.read(column[0])
    return _scaled(column.cast(pl.Decimal(38, digits)).to_physical(), 1)
