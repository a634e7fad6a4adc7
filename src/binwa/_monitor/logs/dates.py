"""Dates and times of day as people and programs spell them, in whole nanoseconds."""

import re
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

NANO = 10**9
DAY = 86_400 * NANO
ORDERS = ("dmy", "mdy", "ymd")
_EPOCH = date(1970, 1, 1).toordinal()

_BASIC = re.compile(r"^(\d{4})(\d\d)(\d\d)[T _-](\d\d):?(\d\d):?(\d\d)")
_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,30}))?)?(?![\d:])\s*(?:([ap])\.?m\b\.?)?"
    r"\s*(?:(z|utc|gmt)(?![a-z]))?\s*(?:([+-])(\d\d?):?(\d\d)?(?!\d)\s*(?:\[.*\]|\(.*\)|[a-z]+$)?)?",
    re.IGNORECASE | re.ASCII,
)
_MONTHS = "january february march april may june july august september october november december"
_DAYS = "monday tuesday wednesday thursday friday saturday sunday"
_MONTH_NUMBERS = {m[:n]: i for i, m in enumerate(_MONTHS.split(), 1) for n in (3, 4, 9)}
_FILLERS = {day[:n] for day in _DAYS.split() for n in (3, 4, 5, 9)} | {
    *("t", "at", "of", "st", "nd", "rd", "th", "年", "月", "日")
}


class Spelling(NamedTuple):
    """A text taken apart. `readings` has the day since 1970 under each order that makes sense."""

    readings: dict[str, int]
    nanoseconds: int | Fraction
    """Into that day, in UTC if there is an offset."""
    kind: str


def take_apart(text: str) -> Spelling:
    """Raises ValueError, with the cause if it is more than that the text is no time."""
    text = _BASIC.sub(r"\1-\2-\3 \4:\5:\6", text.replace("−", "-"))
    clock = _CLOCK.search(text)
    if clock is None:
        readings, kind = _readings(text)
        if kind == "a time of day":
            raise ValueError
        return Spelling(readings, 0, kind)
    readings, kind = _readings(text[: clock.start()] + " " + text[clock.end() :])
    hours, minutes, seconds, digits, half, utc, sign, zone_hours, zone_minutes = clock.groups("")
    hour, minute, second = int(hours), int(minutes), int(seconds or 0)
    if half and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (half in "pP")
    elif half or (hour, minute, second) > (24, 0, 0):
        raise ValueError
    if minute > 59 or second > 60 or int(zone_hours or 0) > 23 or int(zone_minutes or 0) > 59:
        raise ValueError
    offset = (int(zone_hours or 0) * 60 + int(zone_minutes or 0)) * (-1 if sign == "-" else 1)
    whole = ((hour * 60 + minute - offset) * 60 + second) * NANO
    if len(digits) <= 9:
        part: int | Fraction = int(digits.ljust(9, "0"))
    else:
        part = Fraction(int(digits), 10 ** (len(digits) - 9))
    return Spelling(readings, whole + part, kind + " with a UTC offset" * bool(utc or sign))


@lru_cache(1 << 12)
def _readings(text: str) -> tuple[dict[str, int], str]:
    if re.search(r"[^\w\s,./:\[\]()'-]", text):
        raise ValueError
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in re.findall(r"[^\W0-9_]+", text.lower()) if word not in _FILLERS]
    if strange := [word for word in words if word not in _MONTH_NUMBERS]:
        is_zone = numbers and re.fullmatch(r"[a-z]{1,3}[sdmte]?t", strange[0])
        raise ValueError(*[f"the zone {strange[0].upper()} needs a UTC offset"] * bool(is_zone))
    if not numbers and not words:
        return dict.fromkeys(ORDERS, 0), "a time of day"
    if len(words) == 1 and len(numbers) == 1 and len(numbers[0]) <= 2:
        day = _day("2000", str(_MONTH_NUMBERS[words[0]]), numbers[0])
        return dict.fromkeys(ORDERS, day), "a date without a year"
    if len(words) == 1 and len(numbers) == 2:
        year, day_of_month = numbers if len(numbers[0]) == 4 else numbers[::-1]
        day = _day(year, str(_MONTH_NUMBERS[words[0]]), day_of_month)
        return dict.fromkeys(ORDERS, day), "a date"
    if not words and len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if words or len(numbers) != 3:
        raise ValueError
    if len(numbers[0]) == 4:
        return dict.fromkeys(ORDERS, _day(*numbers)), "a date"
    readings = {}
    for order in ORDERS:
        try:
            readings[order] = _day(*(numbers[order.index(part)] for part in "ymd"))
        except ValueError:
            continue
    if not readings:
        raise ValueError
    return readings, "a date"


def _day(year: str, month: str, day: str) -> int:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        raise ValueError
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        raise ValueError from None


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH
