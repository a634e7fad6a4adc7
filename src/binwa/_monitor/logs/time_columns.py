"""Whole columns of times at once, where the kernels read them as the log's `Clock` would."""

from array import array
from typing import Any

from binwa._kernels.scan_times import read_decimals, read_iso
from binwa._model.errors import InputError
from binwa._monitor.logs.times import UNITS, Clock
from binwa._monitor.tape import zeros

_SAMPLE_BYTES = 1 << 14


def from_text(text: bytes, count: int, clock: Clock) -> "array[int] | None":
    """The nanoseconds of so many times, each ended by a line feed. None if one is unusual."""
    sample = text[:_SAMPLE_BYTES].decode(errors="replace").split("\n")[:-1]
    if not sample or "%" in (clock.format or ""):
        return None
    times, first = zeros("q", count), sample[0]
    if ":" in first:
        is_read = read_iso(text, not set(first[19:]).isdisjoint("Z+-"), times)
    else:
        has_commas = clock.semicolons or clock.mark == ","
        is_decimal = clock.format in (None, *UNITS) and clock.format != "days"
        is_read = is_decimal and not (has_commas and b"." in text)
        is_read = is_read and read_decimals(text, clock.unit, times)
    if not is_read:
        return None
    try:  # The clock checks that these are of the kind of the log's other times.
        clock.consult(sample)
        return times if clock.read(first) == times[0] else None
    except InputError:
        return None


def from_cells(cells: list[Any], clock: Clock) -> "array[int] | None":
    """As `from_text`, for cells that are texts, or pairs of a date and a time of day."""
    try:
        texts = map(" ".join, cells) if isinstance(cells[0], tuple) else cells
        return from_text(("\n".join(texts) + "\n").encode(), len(cells), clock)
    except (TypeError, UnicodeError):
        return None
