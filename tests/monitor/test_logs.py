"""Logs as people save them give the clean file's result, or an error that names the line."""

import bz2
import csv
import gzip
import io
import json
import lzma
from datetime import datetime
from random import Random
from types import SimpleNamespace

import polars as pl
import pytest

import binwa
from binwa import InputError
from binwa._monitor.batch import measure_logs
from binwa._monitor.logs import source
from binwa._monitor.logs.reading import Sizes
from binwa._monitor.logs.rows import Selection
from tests.monitor.specs import (
    COLUMNS,
    SAMPLE,
    SAMPLE_ESSENCE,
    essence,
    strict,
    waiting,
    waiting_text,
)

RECORDS = list(csv.DictReader(io.StringIO(SAMPLE)))
JSON_LINES = "".join(json.dumps(record) + "\n" for record in RECORDS)
HEADER, BODY = SAMPLE.split("\n", 1)
WAYS = [Sizes(), Sizes(rows=2, block_bytes=7), Sizes(fast_bytes=0), Sizes(2, 90, 0, 0)]


def read(content, sizes=WAYS[0], spec=None, **columns):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return measure_logs(spec or waiting(), [[stream]], Selection.of(**columns), sizes=sizes)


def rewritten(**dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(csv.reader(io.StringIO(SAMPLE)))
    return out.getvalue()


def parquet(frame):
    frame.write_parquet(out := io.BytesIO())
    return out.getvalue()


SAVED = {
    "clean": SAMPLE,
    "bom": SAMPLE.encode("utf-8-sig"),
    "utf-16": SAMPLE.encode("utf-16"),
    "utf-16 without a bom": SAMPLE.encode("utf-16-be"),
    "windows-1252": SAMPLE.encode("cp1252"),
    "crlf": SAMPLE.replace("\n", "\r\n"),
    "cr": SAMPLE.replace("\n", "\r"),
    "no last line feed": SAMPLE.rstrip(),
    "tabs": rewritten(delimiter="\t"),
    "bars": rewritten(delimiter="|"),
    "semicolons": "sep=;\n" + rewritten(delimiter=";").replace(".5", ",5"),
    "all quoted": rewritten(quoting=csv.QUOTE_ALL),
    "title rows": 'Export of "events", 2024\n,,,\n\n' + SAMPLE,
    "blank rows": SAMPLE.replace("\n", "\n\n,,,\n  \n"),
    "padded": SAMPLE.replace(",a,", " , a\u00a0,").replace(",req,", ", req ,"),
    "padded quotes": SAMPLE.replace(",b,req", ', "b" , "req" '),
    "header in capitals": HEADER.upper().replace(",", " , ") + "\n" + BODY,
    "repeated header": SAMPLE.replace("2024-03-13T10:00:01", f"{HEADER}\n2024-03-13T10:00:01"),
    "line breaks in a cell": SAMPLE.replace("with, comma", 'two\n\n""lines""'),
    "stray quote": SAMPLE.replace("first", '5" disk'),
    "quotes as text": rewritten(delimiter="\t").replace("first", '"GET /" 200'),
    "short rows": SAMPLE.replace("ack,\n", "ack\n"),
    "trailing separators": HEADER + "\n" + BODY.replace("\n", ",,\n"),
    "gzip": gzip.compress(SAMPLE.encode("utf-16")),
    "gzip in two members": gzip.compress(SAMPLE[:50].encode())
    + gzip.compress(SAMPLE[50:].encode()),
    "bzip2": bz2.compress(SAMPLE.encode()),
    "xz": lzma.compress(SAMPLE.encode()),
    "json lines": JSON_LINES,
    "json lines under a comment": "# exported\n" + JSON_LINES,
    "json lines with blanks": "\n" + JSON_LINES.replace("\n", "\r\n\r\n").replace('"key"', '"Key"'),
    "parquet": parquet(pl.DataFrame(RECORDS)),
    "parquet with types": parquet(pl.read_csv(SAMPLE.encode(), try_parse_dates=True)),
    "parquet in gzip": gzip.compress(parquet(pl.DataFrame(RECORDS))),
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_clean_result(name):
    for sizes in WAYS:
        assert essence(read(SAVED[name], sizes, **COLUMNS)) == SAMPLE_ESSENCE


@pytest.mark.parametrize(
    ("name", "line"),
    [("clean", 6), ("title rows", 9), ("blank rows", 21), ("line breaks in a cell", 8)],
)
def test_lines_are_those_of_the_file(name, line):
    assert {read(SAVED[name], sizes, **COLUMNS).incomplete[0].line for sizes in WAYS} == {line}


@pytest.mark.parametrize(
    ("content", "line", "message"),
    [
        (SAMPLE.replace("b,ack", "b,"), 5, "the event is missing"),
        (SAMPLE.replace("b,ack", " ,ack"), 5, "the key is missing"),
        (SAMPLE.replace("2024-03-01T10:00:02", ""), 4, "the time is missing"),
        (SAMPLE.replace("b,ack", "b,Ack"), 5, "Ack is no letter.*\n  did you mean 'ack'"),
        (SAMPLE.replace("10:00:02", "09:59:59"), 4, "backwards: this event is 1.5 s earlier.* a"),
        (SAMPLE.replace("10:00:02", "10:00:62"), 4, "is not a time"),
        (SAMPLE.replace('"with, comma"', "with, comma"), 3, "5 cells, but the header has 4"),
        (SAMPLE.replace("with, ", "with\n\0"), 4, "zero byte"),
        (SAMPLE.replace("first", '"first'), 2, "double quote"),
        (SAMPLE.replace("last", '"last'), 6, "double quote"),
        (SAMPLE.replace("key,", "keys,"), 1, "no column key\n  did you mean 'keys'"),
        (SAMPLE.replace("event,", "what,"), 1, "which column holds the events"),
        (SAMPLE.replace("note", "key"), None, "2 columns are named key"),
        (JSON_LINES.replace('"event": "ack", ', "", 1), 3, "event"),
        (JSON_LINES.replace('"last"}', '"last"'), 5, "no JSON object"),
        (JSON_LINES.replace('"b"', "[1]"), 2, "an object or a list"),
        (json.dumps(RECORDS), None, "one JSON array"),
        (parquet(pl.DataFrame([*RECORDS, {**RECORDS[-1], "key": None}])), 6, "key is missing"),
        (parquet(pl.DataFrame([*RECORDS, {**RECORDS[-1], "event": "?"}])), 6, "is no letter"),
        (parquet(pl.DataFrame(RECORDS))[:-20], None, "the table cannot be read"),
        (gzip.compress(SAMPLE.encode())[:-20], None, "damaged"),
        (b"PK\x03\x04" + bytes(30), None, "spreadsheet"),
        (SAMPLE.encode("utf-16")[:-1], None, "not valid UTF-16"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_fault_is_named_with_its_line(content, line, message):
    for sizes in WAYS:
        with pytest.raises(InputError, match=message) as caught:
            read(content, sizes, strict(), **COLUMNS)
        assert (caught.value.file, caught.value.line) == ("<stream>", line)


@pytest.mark.parametrize("other", ["x", "a text of more than twelve bytes", "événement"])
@pytest.mark.parametrize("start", ["", "event\n", "\n \n"])
def test_one_event_a_line(start, other):
    for sizes in WAYS:
        report = read(f"{start}req\n{other}\n\n req \r\n{other}\nack", sizes)
        assert (report.events, report.mean) == (5, 3)


def test_colour_codes_and_unbreakable_spaces_do_not_hide_an_event():
    spec = binwa.parse(
        waiting_text().replace("alphabet: req ack", 'letter req: "a b"\nletter ack: c')
    )
    assert read("a\u00a0b\n\x1b[1;32mc\x1b[0m\n", spec=spec).count == 1


def test_a_misspelt_event_that_the_catch_all_takes_gets_a_warning():
    with pytest.warns(binwa.SpecWarning, match="the event ACK. looks like ack, but is other"):
        assert read("req\nACK.\n").pending == 1


def test_many_short_and_then_long_keys_keep_their_numbers():
    keys = [f"k{i}" for i in range(3000)] + [f"a rather long key {i}" for i in range(500)]
    rows = [f"{key},{event}\n" for event in ("req", "ack") for key in keys]
    report = read("key,event\n" + "".join(rows), Sizes(block_bytes=9000, fast_bytes=0), key="key")
    assert (sorted(report.keys), report.count, report.max) == (sorted(keys), 3500, 1)


def test_numbers_in_json_are_read_exactly():
    text = '{"e": {"is": "req"}, "t": 1700000000.000000001}\n{"e": {"is": "ack"}, "t": 1700000001}'
    for sizes in WAYS:
        assert read(text, sizes, event="e.is", time="t").value * 10**9 == 999_999_999


RAW = "10:00:01 [a] req sent\nnoise\n10:00:02.5 [b] req sent\n10:00:04 [a] ack seen\n"
PATTERN = r"(?P<time>\S+) \[(?P<key>\w+)\] (?P<event>\w+)"


def test_a_pattern_reads_raw_lines():
    report = read(RAW, match=PATTERN.replace("?P<key", "?<key"))
    assert (report.value, report.skipped, report.incomplete[0].line) == (3, 1, 3)


def test_a_pattern_reads_one_column_and_leaves_the_others():
    table = "Date,Time,Id,Text\n2024-01-01,23:59:59,req,for [a]\n2024-01-02,0:00:01,ack,to [a]\n"
    columns = {"event": "Id", "time": ["Date", "Time"], "match_column": "Text"}
    report = read(table + "2024-01-02,0:00:02,req,none\n", match=r"\[(?P<key>\w)", **columns)
    assert (report.keys["a"].mean, report.skipped) == (2, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"match": "("}, "not a regular expression"),
        ({"match": "(?P<evnt>.)"}, "did you mean 'event'"),
        ({"match": "(?P<key>.)", "key": "key"}, "both a column and a group"),
        ({"time": ["a", "b", "c"]}, "one column, or two"),
        ({"time_format": "minutes"}, "none of s, ms"),
        ({"top": -1}, "top must be"),
    ],
)
def test_wrong_options(options, message):
    with pytest.raises(InputError, match=message):
        binwa.monitor(waiting(), [], **options)


def test_python_objects():
    dated = [{**record, "time": datetime.fromisoformat(record["time"])} for record in RECORDS]
    frame = pl.DataFrame(dated)
    coded = frame.cast({"event": pl.Enum(["ack", "unused", "req"]), "key": pl.Categorical})
    objects = (SimpleNamespace(**record) for record in dated)
    for log in (RECORDS, dated, objects, frame, frame.lazy(), coded, io.StringIO(SAMPLE)):
        assert essence(binwa.monitor(waiting(), log, **COLUMNS)) == SAMPLE_ESSENCE
    assert binwa.monitor(waiting(), frame["event"]).count == 2


def test_pandas():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(RECORDS)
    frame["time"] = pandas.to_datetime(frame["time"], format="ISO8601")
    for log in (frame, frame.set_index("time")):
        assert essence(binwa.monitor(waiting(), log, **COLUMNS)) == SAMPLE_ESSENCE
    frame.loc[3, "time"] = None
    with pytest.raises(InputError, match="<log>:4: the time is missing"):
        binwa.monitor(waiting(), frame, **COLUMNS)


def test_several_files_are_logs_of_their_own_unless_joined(tmp_path):
    paths = [tmp_path / "1.log", tmp_path / "2.log"]
    paths[0].write_text("req\nack\nreq\n")
    paths[1].write_text("x\nack\n")
    apart, joined = binwa.monitor(waiting(), paths), binwa.monitor(waiting(), paths, join=True)
    assert (apart.count, apart.pending, joined.count, joined.pending) == (1, 1, 2, 0)
    assert (joined.worst[0].file, joined.worst[0].line) == (str(paths[0]), 3)


def test_an_endless_line_is_refused(monkeypatch):
    monkeypatch.setattr(source, "MOST_LINE_BYTES", 1000)
    with pytest.raises(InputError, match="a line of a log may take at most 1,000 bytes"):
        read(gzip.compress(b"a" * 10**6), Sizes(block_bytes=100))


def damaged(rng, content):
    content = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content))
        junk = rng.choice(
            [b"", bytes([rng.randrange(256)]), *(bytes([c]) for c in b'",;\n\r 09:-.{}')]
        )
        content[at : at + rng.choice([0, 1, 1, 5])] = junk
    return bytes(content)


def outcome(content, sizes):
    try:
        return read(content, sizes, **COLUMNS)
    except InputError:
        return None


@pytest.mark.filterwarnings("ignore::binwa.SpecWarning")
@pytest.mark.parametrize("name", ["clean", "all quoted", "semicolons", "json lines", "gzip"])
def test_damaged_files_give_a_clear_error_or_one_result_on_either_path(name):
    rng, content = Random(name), SAVED[name]
    for _ in range(80):
        broken = damaged(rng, content.encode() if isinstance(content, str) else content)
        assert outcome(broken, Sizes(fast_bytes=0)) == outcome(broken, Sizes()), broken
