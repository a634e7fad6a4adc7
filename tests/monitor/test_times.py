"""Times are exact, in every spelling that means one thing."""

import io
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from random import Random

import polars as pl
import pytest

import binwa
from binwa import InputError
from binwa._monitor.batch import measure_logs
from binwa._monitor.logs.reading import Sizes
from binwa._monitor.logs.rows import Selection
from binwa._monitor.logs.time_columns import from_cells
from binwa._monitor.logs.times import Clock
from tests.monitor.specs import waiting

DAY = 86400


def between(first, second, time_format=None, separator="\t"):
    """The seconds from one time to another, which Python and Polars must agree on."""
    text = f"event{separator}t\nreq{separator}{first}\nack{separator}{second}\n"
    (value,) = {
        measure_logs(
            waiting(), [[io.StringIO(text)]], Selection.of(time="t"), time_format, sizes=sizes
        ).value
        for sizes in (Sizes(), Sizes(fast_bytes=0))
    }
    return value


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("2024-03-31T01:00:00+01:00", "2024-03-31T03:00:00+02:00", 3600),
        ("2024-01-01T00:00:00Z", "2023-12-31T19:00:00.000000001-05:00", "0.000000001"),
        ("2024-01-01 00:00:00.0000000001", "2024-01-01 00:00:01", "0.9999999999"),
        ("2024-01-01 00:00:00,250", "2024-01-01 00:01", "59.75"),
        ("2024-01-01 00:00:00 UTC", "2024-01-01 02:00:00 +0100 CET", 3600),
        ("20240101T000000Z", "2024-01-01T05:30:01+05:30[Asia/Kolkata]", 1),
        ("1600-01-01", "9999-12-31", (date(9999, 12, 31) - date(1600, 1, 1)).days * DAY),
        ("2024/2/28", "2024/3/1", 2 * DAY),
        ("01.02.2024 10:00", "02.02.2024 10:00", DAY),
        ("01/02/2024", "13/02/2024", 12 * DAY),
        ("1/2/2024 12:00 AM", "1/13/2024 12:30:00 pm", 11 * DAY + 45000),
        ("5/16/17 0:00", "5/17/17 0:00", DAY),
        ("16/May/2017:00:00:00 +0000", "Tue, 16 May 2017 00:00:07 GMT", 7),
        ("Tue May 16 00:00:00 2017", "May 17th, 2017", DAY),
        ("16-May-17", "1 June 2017", 16 * DAY),
        ("May  9 23:59:59", "May 10 00:00:01", 2),
        ("9:59:59.5", "10:00:00", "0.5"),
        ("2024-01-01T23:59:59", "2024-01-01T24:00:00", 1),
        ("1700000000.123456789", "1700000001", "0.876543211"),
        ("0.1", "0.30000000000000004", "0.20000000000000004"),
        ("-1.5", "1e3", "1001.5"),
        ("1,5", "1.234,5", "1233"),
        ("1,234", "1,234.5", "0.5"),
        ("1.234", "2.000", "0.766"),
        ("1 000", "1\u00a0000\u00a0000", 999_000),
    ],
)
def test_spellings(first, second, seconds):
    assert between(first, second) == Fraction(seconds)


@pytest.mark.parametrize(
    ("first", "second", "time_format", "seconds"),
    [
        ("1700000000000", "1700000000001.5", "ms", "0.0015"),
        ("1700000000000000000", "1700000000000000001", "ns", "0.000000001"),
        ("0", "100000000000000000000", "s", 10**20),
        ("01/02/2024", "02/02/2024", "dmy", DAY),
        ("01/02/2024", "02/02/2024", "mdy", 31 * DAY),
        ("20240131", "20240201", "ymd", DAY),
        ("081109 203615", "081109 203807", "%y%m%d %H%M%S", 112),
    ],
)
def test_a_format_settles_what_is_ambiguous(first, second, time_format, seconds):
    assert between(first, second, time_format) == Fraction(seconds)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("01/02/2024", "02/02/2024", ":2: .*order of day, month and year.*\n.*dmy or .*mdy"),
        ("13/02/2024", "02/14/2024", ":3: .*no date in the order dmy"),
        ("1700000000000", "1700000000001", ":2: .*too large for seconds"),
        ("20240131", "20240201", ":2: .*a date or a number"),
        ("1,234", "2,345", ":2: .*decimals or thousands"),
        ("2024-01-01T00:00:00", "2024-01-01T00:00:01Z", ":3: .*UTC offset, but the first"),
        ("5", "2024-01-01", ":3: .*is a date, but the first was a number"),
        ("2024-01-01 00:00 EST", "2024-01-01 00:01 EST", ":2: .*zone EST needs a UTC offset"),
        ("Feb 28 10:00:00", "Mar 1 10:00:00", ":3: .*has no year"),
        ("2024-02-28T00:00:00", "2024-02-30T00:00:00", ":3: .*not a time"),
        ("1", "nan", ":3: nan is not a time"),
        ("1", "1e999999999", ":3: .*not a time"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(first, second, message):
    with pytest.raises(InputError, match=message):
        between(first, second)


def test_a_spreadsheets_count_of_days_gets_a_warning():
    with pytest.warns(binwa.SpecWarning, match="count of days"):
        assert between("45354.25", "45355") == Fraction(3, 4)
    assert between("45354.25", "45355", "days") == 18 * 3600


def test_semicolons_make_the_comma_the_decimal_mark():
    assert between("1,234", "2,345", separator=";") == Fraction("1.111")
    with pytest.raises(InputError, match="decimals or thousands"):
        between("1.234", "2.345", separator=";")


@pytest.mark.parametrize(
    "times",
    [
        [0.1, 0.35],
        [Decimal("0.1"), Decimal("0.35")],
        [timedelta(days=1), timedelta(days=1, milliseconds=250)],
        [time(1, 2, 3), time(1, 2, 3, 250_000)],
        [datetime(1, 1, 1), datetime(1, 1, 1, 0, 0, 0, 250_000)],
        [
            datetime(2024, 1, 1, 1, tzinfo=timezone(timedelta(hours=1))),
            datetime(2024, 1, 1, 2, 0, 0, 250_000, tzinfo=timezone(timedelta(hours=2))),
        ],
    ],
)
def test_times_as_objects_and_in_frames(times):
    records = [{"event": "req", "t": times[0]}, {"event": "ack", "t": times[1]}]
    for log in (records, pl.DataFrame(records)):
        assert binwa.monitor(waiting(), log, time="t").value == Fraction(1, 4)


def test_a_date_and_a_time_of_day_in_two_typed_columns():
    days, hours = [date(2024, 1, 1), date(2024, 1, 2)], [time(23, 59, 59, 5000), time(0, 0, 1)]
    frame = pl.DataFrame({"event": ["req", "ack"], "d": days, "t": hours})
    for log in (frame, frame.cast({"d": pl.Datetime}), frame.to_dicts()):
        assert binwa.monitor(waiting(), log, time=["d", "t"]).value == Fraction("1.995")


@pytest.mark.parametrize(
    "model", ["2024-02-29T23:59:59.125", "1999-12-31 10:00:00-05:30", "1700000000.123456789"]
)
def test_the_kernels_read_a_column_as_the_clock_does_or_not_at_all(model):
    rng, read = Random(model), 0
    for _ in range(1500):
        characters = list(model)
        for _ in range(rng.randint(1, 2)):
            new = rng.choice([*"0123456789" * 3, *"-+:.,TZ \n", "", "00"])
            characters[rng.randrange(len(characters))] = new
        cells = [model, "".join(characters)]
        if times := from_cells(cells, Clock()):
            assert list(times) == list(map(Clock().read, cells))
            read += 1
    assert read > 200


def test_random_moments_read_back_exactly():
    rng = Random(1)
    for _ in range(500):
        zone = timezone(timedelta(minutes=15 * rng.randint(-48, 56)))
        micro = rng.randrange(-(10**16), 10**16)
        moment = datetime.fromtimestamp(0, zone) + timedelta(microseconds=micro)
        for text in (moment.isoformat(), moment.strftime("%a, %d %B %Y %I:%M:%S.%f %p %z")):
            assert Clock().read(text) == Clock().read(moment) == 1000 * micro
