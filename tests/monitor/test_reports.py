"""Statistics, merging, and the files and pictures that a report becomes."""

import csv
import math
import pickle
from fractions import Fraction
from random import Random
from xml.etree import ElementTree

import polars as pl
import pytest

import binwa
from binwa._monitor import summary, tally
from tests.monitor.specs import waiting

NASTY = ["=1+1", "@SUM(A1)", "-2", "007", "1-2", "<script>&", 'a,"b"\nc', "\x1b[2J", "$a$", "42"]


def waits(seconds, keys=("k",), **options):
    """The report on a log with these waits, which go to the keys in turn."""
    log, now = [], 0
    for i, wait in enumerate(seconds):
        key = keys[i % len(keys)]
        log += [("req", key, now), ("ack", key, now := now + abs(wait))]
    spec = options.pop("spec", None) or waiting()
    return binwa.monitor(spec, log, event=0, key=1, time=2, time_format="s", **options)


def test_percentiles_are_exact_by_nearest_rank():
    report = waits(Random(0).sample(range(10**6, 10**6 + 1000), 1000))
    found = [report.percentile(percent) - 10**6 for percent in (0, 50, 99, "99.9", 99.95, 100)]
    assert (found, report.percentile_error) == ([0, 499, 989, 998, 999, 999], 0)


@pytest.mark.parametrize("function", ["sum+", "sum-"])
def test_percentiles_of_a_huge_log_keep_the_stated_error(monkeypatch, function):
    for module in (tally, summary):
        monkeypatch.setattr(module, "MOST_EXACT", 100)
    rng, spec = Random(function), waiting(function=function)
    sizes = [(1, 500), (1000, 90), (8, 90)]
    parts = [[Fraction(rng.getrandbits(rng.randint(1, 40)), d) for _ in range(n)] for d, n in sizes]
    first, second, third = (waits(part, spec=spec) for part in parts)
    report = first + second + third
    values = sorted(v if function == "sum+" else -v for part in parts for v in part)
    assert report.percentile_error == Fraction(1, 1024)
    assert report.mean == sum(values) / len(values)
    for percent in range(1, 101):
        true = values[math.ceil(Fraction(percent * len(values), 100)) - 1]
        assert abs(report.percentile(percent) - true) <= abs(true) / 1024
    assert "approximate" in str(report)


def test_a_huge_log_of_small_values_stays_exact(monkeypatch):
    monkeypatch.setattr(tally, "MOST_EXACT", 100)
    report = waits(range(1, 2001))
    assert (report.percentile(99), report.percentile_error) == (1980, 0)


def test_reports_add_up_as_their_logs_do_even_from_another_process():
    one, other = waits([1, 5, 2], "ab"), waits([Fraction(1, 3), 9], "bc")
    both = one + pickle.loads(pickle.dumps(other))
    assert (both.events, both.count, both.mean) == (10, 5, Fraction(52, 15))
    assert (both.percentile(50), [call.value for call in both.worst[:2]]) == (2, [9, 5])
    assert {key: each.max for key, each in both.keys.items()} == {"a": 2, "b": 5, "c": 9}
    with pytest.raises(binwa.InputError, match="same spec"):
        one + waits([1], spec=waiting(parent="sup"))


@pytest.mark.parametrize(
    ("parent", "order"),
    [("limavg", "bac"), ("sup", "abc"), ("inf", "acb"), ("sup resolve max", "abc")],
)
def test_the_worst_keys_come_first(parent, order):
    report = waits([1, 6, 2, 9, 6, 2], "abc", spec=waiting(parent=parent))
    for each in (report, report + report):
        assert "".join(each.keys._worst(each._function, 3)) == order


def test_violations():
    report = binwa.monitor(waiting(function="sum[0,1]"), ["req", "req", "ack", "req"])
    assert report.violations() == report.violations(max_pending=1) == []
    assert report.violations("< 1", max_pending=0) == [
        "the value 1 is not < 1",
        "1 call is rejected",
        "1 call is pending, more than 0",
    ]


def test_text_from_the_log_stays_text_in_a_spreadsheet(tmp_path):
    waits([Fraction(1, 8)] * len(NASTY), NASTY, values=tmp_path / "v.csv")
    with open(tmp_path / "v.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["key"] for row in rows] == ["'" + key for key in NASTY[:5]] + NASTY[5:]
    assert list(rows[1].values()) == ["3", "3", "'@SUM(A1)", "wait", "0.125", "returned"]


@pytest.mark.parametrize(
    ("wait", "dtype"),
    [(3, pl.Int64), (Fraction(1, 8), pl.Decimal(38, 3)), (Fraction(1, 3), pl.String)],
)
def test_parquet_holds_exact_values_and_the_keys_as_they_are(tmp_path, wait, dtype):
    waits([wait] * len(NASTY), NASTY, values=tmp_path / "v.parquet")
    table = pl.read_parquet(tmp_path / "v.parquet")
    assert table["key"].to_list() == NASTY
    assert (table["value"].dtype, Fraction(table["value"][0])) == (dtype, wait)


def test_a_failed_run_leaves_the_old_file_of_values(tmp_path):
    (path := tmp_path / "v.csv").write_text("old")
    with pytest.raises(binwa.InputError):
        binwa.monitor(waiting(), ["req", "ack", None], values=path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_names_stay_text_in_a_notebook_and_a_terminal():
    report = waits([1] * len(NASTY), NASTY, top=20)
    page = ElementTree.fromstring(report._repr_html_())
    assert "<script>&" in [cell.text for cell in page.iter("td")]
    assert all(line.isprintable() for line in str(report).split("\n"))


@pytest.mark.parametrize(
    "seconds", [[], [0], [7, 7], [10**400, 1], [Fraction(1, 10**30)], list(range(3000))], ids=len
)
def test_the_plot_is_small_and_stays_on_its_canvas(seconds):
    text = waits(seconds)._repr_svg_()
    picture = ElementTree.fromstring(text)
    dots = [each for each in picture.iter() if each.tag.endswith("circle")]
    assert len(text) < 100_000
    assert bool(dots) == bool(seconds)
    assert all(0 < float(dot.get("cx")) < float(picture.get("width")) for dot in dots)
    assert all(0 < float(dot.get("cy")) < float(picture.get("height")) for dot in dots)
