"""Whole columns of times in the two commonest spellings, as nanoseconds below 2 ** 62.

A column is a text with one time a line, each ended by a line feed. A function gives False at the
first line that it is not sure of, and its caller then reads the column the slow way.
"""

import cython


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _pair(data: cython.p_const_uchar, at: cython.Py_ssize_t) -> cython.longlong:
    """Two digits as a number, or a number that is too large for any field."""
    if 48 <= data[at] <= 57 and 48 <= data[at + 1] <= 57:
        return 10 * (data[at] - 48) + data[at + 1] - 48
    return 9999


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _days(year: cython.longlong, month: cython.longlong, day: cython.longlong) -> cython.longlong:
    """The days since 1970, for the years 1901 to 2099. A year that starts in March is regular."""
    if month < 3:
        year, month = year - 1, month + 12
    return 365 * year + year // 4 + (153 * (month - 3) + 2) // 5 + day - 719484


def read_iso(text: bytes, zoned: cython.bint, times: cython.longlong[::1]) -> bool:
    """Read times such as `2024-05-16T13:53:08.5`, each with `Z` or `+02:00` if `zoned`."""
    data: cython.p_const_uchar = text
    end: cython.Py_ssize_t = len(text)
    at: cython.Py_ssize_t = 0
    i: cython.Py_ssize_t
    year: cython.longlong
    month: cython.longlong
    day: cython.longlong
    hour: cython.longlong
    minute: cython.longlong
    second: cython.longlong
    part: cython.longlong
    digit: cython.longlong
    for i in range(len(times)):
        if at + 20 > end or data[at + 4] != 45 or data[at + 7] != 45:
            return False
        if data[at + 10] not in (32, 84) or data[at + 13] != 58 or data[at + 16] != 58:
            return False
        year = 100 * _pair(data, at) + _pair(data, at + 2)
        month, day = _pair(data, at + 5), _pair(data, at + 8)
        hour, minute, second = _pair(data, at + 11), _pair(data, at + 14), _pair(data, at + 17)
        if not (1900 < year < 2100 and 0 < month < 13 and hour < 24 and max(minute, second) < 60):
            return False
        if day == 0 or (day > 28 and _days(year, month, day) >= _days(year, month + 1, 1)):
            return False
        second += 60 * (minute + 60 * (hour + 24 * _days(year, month, day)))
        at, part, digit = at + 19, 0, 100_000_000
        if data[at] in (44, 46) and 48 <= data[at + 1] <= 57:
            at += 1
            while digit and 48 <= data[at] <= 57:
                at, part, digit = at + 1, part + digit * (data[at] - 48), digit // 10
        if zoned and data[at] == 90:
            at += 1
        elif zoned:
            if at + 7 > end or data[at] not in (43, 45) or data[at + 3] != 58:
                return False
            hour, minute = _pair(data, at + 1), _pair(data, at + 4)
            if hour > 23 or minute > 59:
                return False
            second += (60 if data[at] == 45 else -60) * (60 * hour + minute)
            at += 6
        if data[at] != 10:
            return False
        times[i] = second * 1_000_000_000 + part
        at += 1
    return bool(at == end)


def read_decimals(text: bytes, unit: cython.longlong, times: cython.longlong[::1]) -> bool:
    """Read numbers such as `1700000000.25`, which count `unit` nanoseconds, a power of ten."""
    data: cython.p_const_uchar = text
    end: cython.Py_ssize_t = len(text)
    limit: cython.longlong = 0x3FFFFFFFFFFFFFFF
    most: cython.longlong = limit // unit // 10 - 1
    at: cython.Py_ssize_t = 0
    i: cython.Py_ssize_t
    time: cython.longlong
    digit: cython.longlong
    for i in range(len(times)):
        if at == end or not 48 <= data[at] <= 57:
            return False
        time = 0
        while time <= most and 48 <= data[at] <= 57:
            at, time = at + 1, 10 * time + data[at] - 48
        time, digit = time * unit, unit // 10
        if data[at] == 46:
            at += 1
            while digit and 48 <= data[at] <= 57:
                at, time, digit = at + 1, time + digit * (data[at] - 48), digit // 10
        if data[at] != 10:
            return False
        times[i] = time
        at += 1
    return bool(at == end)
