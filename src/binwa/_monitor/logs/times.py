"""The times of one log as exact nanoseconds. What could mean two things is refused, not guessed."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

from binwa._model.errors import InputError, SpecWarning
from binwa._model.names import quote
from binwa._monitor.logs.dates import DAY, NANO, ORDERS, day_number, take_apart

Nanoseconds: TypeAlias = int | Fraction

UNITS = {"s": NANO, "ms": 10**6, "us": 10**3, "ns": 1, "days": DAY}
MOST_SECONDS = 10**11
"""As seconds since 1970 this is the year 5138, so a larger number is surely in another unit."""
_MOST_CHARACTERS = 100
_LEAP_DAY = day_number(date(2000, 2, 29))

_PLAIN_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+)(?:[{mark}][0-9]+)?"
        r"(?:[eE][+-]?[0-9]{1,2})?"
    )
    for mark, group in (".,", ",.")
}
_COMPACT_DATE = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])")
_SERIAL_DATE = re.compile(r"4\d{4}(?:[.,]\d+)?")


class Clock:
    """Reads the times of one log, and remembers how it spells them.

    `format` is a unit for numbers, an order such as `dmy` for dates, or a pattern of `strptime`.
    """

    def __init__(self, format: str | None = None) -> None:
        if format is not None and format not in (*UNITS, *ORDERS) and "%" not in format:
            raise InputError(
                f"the time format {quote(format)} is none of {', '.join((*UNITS, *ORDERS))}",
                hint="it may also be a pattern such as '%d.%m.%Y %H:%M'",
            )
        self.format = format
        self.unit = UNITS.get(format or "s", NANO)
        self.semicolons = False
        """Whether the log is a table with semicolons, where a comma is the usual decimal mark."""
        self.mark: str | None = None
        self._orders = {format} if format in ORDERS else set(ORDERS)
        self._kind: str | None = None
        self._sides: set[int] = set()
        """On which sides of February 29 the dates without a year have been."""
        self._nearby: Sequence[Any] = ()

    def consult(self, cells: Sequence[Any]) -> None:
        """Offer the cells that are about to be read, which may settle how to read one of them."""
        self._nearby = cells

    def read(self, cell: Any) -> Nanoseconds:
        """The time in a cell, or in a pair of cells with a date and a time of day."""
        if isinstance(cell, str | tuple):
            return self._read_text(_text_of(cell))
        if cell is None or cell != cell or isinstance(cell, bool):
            raise InputError("the time is missing")
        if isinstance(cell, datetime):
            return self._read_datetime(cell)
        if isinstance(cell, timedelta):
            self.expect("a duration", cell)
            return cell // timedelta(microseconds=1) * 1000 + int(getattr(cell, "nanoseconds", 0))
        if isinstance(cell, Fraction | Integral):
            return self._read_number(cell if isinstance(cell, Fraction) else int(cell), cell)
        if isinstance(cell, Real | Decimal) and _PLAIN_NUMBER.fullmatch(str(cell)):
            return self._read_number(Fraction(str(cell)), cell)  # A float means what it prints as.
        return self._read_text(_text_of(cell))

    def expect(self, kind: str, cell: object) -> None:
        """All times of a log must be of one kind, or their distances mean nothing."""
        if self._kind is None:
            self._kind = kind
        elif kind != self._kind:
            raise InputError(f"the time {quote(cell)} is {kind}, but the first was {self._kind}")

    def _read_text(self, text: str) -> Nanoseconds:
        if not text:
            raise InputError("the time is missing")
        if len(text) > _MOST_CHARACTERS:
            raise self._unreadable(text[:_MOST_CHARACTERS] + "...")
        if self.format is not None and "%" in self.format:
            try:
                return self._read_datetime(datetime.strptime(text, self.format))
            except InputError:
                raise
            except (ValueError, re.error, OverflowError):
                raise InputError(f"the time {quote(text)} does not fit '{self.format}'") from None
        number = None if self.format in ORDERS else self._number_in(text)
        return self._read_date(text) if number is None else self._read_number(number, text)

    def _number_in(self, text: str) -> int | Fraction | None:
        if text.isascii() and text.isdigit():
            if self._kind is None and self.format is None and self._all_fit(_COMPACT_DATE, text):
                raise InputError(
                    f"the time {text} could be a date or a number of seconds",
                    hint="say which with --time-format ymd or --time-format s",
                )
            return int(text)
        if ":" in text:
            return None
        text = text.replace("−", "-")
        marks = _marks_of(text)
        if not marks:
            return None
        mark = self._settle_mark(text) if _EITHER_WAY.fullmatch(text) else marks[0]
        return Fraction(re.sub(f"[^0-9eE+{mark}-]", "", text).replace(",", "."))

    def _all_fit(self, pattern: re.Pattern[str], text: str) -> bool:
        return bool(pattern.fullmatch(text)) and all(map(pattern.fullmatch, self._nearby_texts()))

    def _settle_mark(self, text: str) -> str:
        """The decimal mark in a number such as 1,234, from the other numbers or the separator."""
        if self.mark is None:
            marks = {found[0] for found in map(_marks_of, self._nearby_texts()) if len(found) == 1}
            usual = "," if self.semicolons else "."
            if len(marks) == 1:
                self.mark = marks.pop()
            elif usual in text or (self.format in UNITS and "." in text):
                self.mark = text[-4]
            else:
                raise InputError(
                    f"in the time {text}, '{text[-4]}' could mark decimals or thousands",
                    hint="save the times with a decimal point and without thousands, "
                    "and add --time-format s",
                )
        return self.mark

    def _read_number(self, number: int | Fraction, cell: object) -> Nanoseconds:
        if self._kind is None and self.format is None and self._all_fit(_SERIAL_DATE, str(cell)):
            warnings.warn(
                f"the time {cell} is read as seconds, but may be a spreadsheet's count of days; "
                "say which with --time-format s or --time-format days",
                SpecWarning,
                stacklevel=2,
            )
        self.expect("a number", cell)
        if self.format not in UNITS and not -MOST_SECONDS < number < MOST_SECONDS:
            raise InputError(
                f"the time {cell} is too large for seconds since 1970",
                hint="name its unit with --time-format: ms, us, ns, or s if it is seconds",
            )
        scaled = number * self.unit
        return scaled.numerator if scaled.denominator == 1 else scaled

    def _read_datetime(self, moment: datetime) -> int:
        offset = moment.utcoffset()
        self.expect("a date" + " with a UTC offset" * (offset is not None), moment)
        seconds = (moment.hour * 60 + moment.minute) * 60 + moment.second
        micro = seconds * 10**6 + moment.microsecond - (offset or timedelta()) // timedelta(0, 0, 1)
        return day_number(moment) * DAY + micro * 1000 + int(getattr(moment, "nanosecond", 0))

    def _read_date(self, text: str) -> Nanoseconds:
        try:
            readings, nanoseconds, kind = take_apart(text)
        except ValueError as error:
            raise self._unreadable(text, *error.args) from None
        self.expect(kind, text)
        days = self._narrow(readings, text)
        if len(days) > 1:
            for other in self._nearby_texts():
                with suppress(ValueError):
                    self._narrow(take_apart(other).readings, other)
            days = self._narrow(readings, text)
        if len(days) != 1:
            choices = " or ".join(f"--time-format {order}" for order in sorted(self._orders))
            raise InputError(
                f"in the time {quote(text)}, the order of day, month and year is not clear",
                hint=f"say which with {choices}",
            )
        day = days.pop()
        if kind.startswith("a date without a year"):
            self._sides.add((day > _LEAP_DAY) - (day < _LEAP_DAY))
            if self._sides == {-1, 1}:
                raise InputError(f"the time {quote(text)} has no year, so February has no length")
        return day * DAY + nanoseconds

    def _narrow(self, readings: dict[str, int], text: str) -> set[int]:
        """Rule out the orders that this date contradicts, and give its days under the others."""
        orders = self._orders.intersection(readings)
        if not orders:
            known = " or ".join(sorted(self._orders))
            raise InputError(f"the time {quote(text)} is no date in the order {known}")
        if len(orders) > 1 and "dmy" in orders and re.search(r"\d\.\d\d?\.\d", text):
            orders = {"dmy"}  # Whoever writes dots puts the day first.
        self._orders = orders
        return {readings[order] for order in orders}

    def _unreadable(self, text: str, cause: str | None = None) -> InputError:
        return InputError(
            f"{quote(text)} is not a time" + (f": {cause}" if cause else ""),
            hint="write it as 2024-05-16T13:53:08.5+02:00 or in seconds, "
            "or give a pattern such as --time-format '%d.%m.%Y %H:%M'",
        )

    def _nearby_texts(self) -> list[str]:
        return [_text_of(cell) for cell in self._nearby if isinstance(cell, str | tuple)]


def _text_of(cell: Any) -> str:
    if isinstance(cell, tuple):
        parts = [_text_of(part) for part in cell]
        if ":" in parts[-1]:  # A column of dates often holds each at midnight.
            parts[0] = re.sub(r"[T ]00:00(:00(\.0+)?)?$", "", parts[0])
        return " ".join(parts) if all(parts) else ""
    if cell is None or cell != cell:
        return ""
    text = cell.isoformat() if isinstance(cell, date | time) else str(cell)
    return text.strip() if text.isascii() else " ".join(text.split())


def _marks_of(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    if _PLAIN_NUMBER.fullmatch(text) and not _EITHER_WAY.fullmatch(text) and "." in text:
        return ["."]
    return [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(text)]


def runs_backwards(seconds: Fraction, key: str | None) -> InputError:
    amount = f"{(Decimal(seconds.numerator) / seconds.denominator).normalize():f}"
    owner = "the previous event" + ("" if key is None else f" of the key {quote(key)}")
    return InputError(
        f"time runs backwards: this event is {amount} s earlier than {owner}",
        hint="sort the log by time" + (", or name its cases with --key" if key is None else ""),
    )
