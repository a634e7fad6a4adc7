"""A monitor's report as a headline and a few tables, and those as text."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple
from unicodedata import combining, east_asian_width

from binwa._model.functions import AVERAGES
from binwa._model.names import quote
from binwa._model.values import Value, format_value
from binwa._monitor.report import Report
from binwa._monitor.summary import FAILURES, Measurement, Summary, prefers_least
from binwa._render.numbers import counted, decimal, spell_value
from binwa._render.style import Paint, plain, printable, shorten

PERCENTILES = {"median": 50, "p90": 90, "p95": 95, "p99": 99}
NUMBERS = "(numbers)"
"""What stands for the parent's plain numbers in a list of children."""

_WHY = {
    "pending": "still running at the log's end",
    "truncated": "cut off by the log's start",
    "rejected": "with no accepting run",
}
_TEXT_COLUMNS = ("child", "key", "file")
_MOST_CHARACTERS = 60


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]

    def is_text(self, column: int) -> bool:
        return self.header[column] in _TEXT_COLUMNS


def headline(report: Report) -> str:
    if report.value is None:
        return "The log has no value: no call returned one."
    function = report._function
    kind = "mean" if function in AVERAGES else "least" if prefers_least(function) else "greatest"
    return (
        f"The value is {spell_value(report.value)}: the {kind} of {counted(report.count, 'value')}."
    )


def facts(report: Report) -> str:
    """What was read, and how many calls have no value."""
    read = counted(report.events, "event")
    if report.keys:
        read += f" of {counted(len(report.keys), 'key')}"
    if report.skipped:
        read += f" ({counted(report.skipped, 'other line')} did not match)"
    return f"{read}; " + ", ".join(f"{getattr(report, each):,} {each}" for each in FAILURES) + "."


def rounding_note(report: Report) -> str | None:
    if not report.percentile_error:
        return None
    return "The percentiles with ~ are approximate: each is within 0.1 % of the true one."


def tables(report: Report, top: int) -> list[Table]:
    """Those that have something to show, with at most `top` calls or keys each."""
    extreme = "Least" if prefers_least(report._function) else "Greatest"
    found = [_children(report), _calls(f"{extreme} values", report.worst[:top], report)]
    for status in FAILURES:
        calls = [call for call in report.incomplete if call.status == status][:top]
        part = _part(len(calls), getattr(report, status), "first")
        found.append(_calls(f"{status.capitalize()} calls, {_WHY[status]}{part}", calls, report))
    return [table for table in (*found, _keys(report, top)) if table.rows]


def report_text(report: Report, paint: Paint = plain, top: int | None = None) -> str:
    lines = [paint(headline(report), "strong"), facts(report)]
    for table in tables(report, report._top if top is None else top):
        lines += ["", paint(table.title, "strong")] if table.title else [""]
        lines += _aligned(table, paint)
    if note := rounding_note(report):
        lines += ["", note]
    return "\n".join(lines)


def call_text(call: Measurement) -> str:
    """One call on one line, as it ends in a live log."""
    key = "" if call.key is None else f", key {quote(call.key)}"
    result = call.status if call.value is None else figure(call.value)
    return printable(f"line {call.line}{key}: {child_name(call.child)} {result}")


def child_name(name: str | None) -> str:
    return NUMBERS if name is None else name


def figure(value: Value | None) -> str:
    """The exact value if it is a short decimal, and otherwise `~` and six digits."""
    if value is None:
        return "-"
    if isinstance(value, float):
        return format_value(value)
    text = decimal(value, 12)
    return text if Fraction(text) == value else f"~{decimal(value)}"


def _children(report: Report) -> Table:
    failures = [status for status in FAILURES if getattr(report, status)]
    named = [(child_name(name), summary) for name, summary in report.children.items()]
    rows = [
        [name, f"{each.count:,}", figure(each.mean), figure(each.min)]
        + [_percentile(each, percent) for percent in PERCENTILES.values()]
        + [figure(each.max), *(f"{getattr(each, status):,}" for status in failures)]
        for name, each in named + [("(all)", report)] * (len(named) > 1)
    ]
    return Table("", ["child", "count", "mean", "min", *PERCENTILES, "max", *failures], rows)


def _percentile(summary: Summary, percent: int) -> str:
    value = summary.percentile(percent)
    if summary.percentile_error and value is not None:
        return f"~{decimal(value)}"
    return figure(value)


def _calls(title: str, calls: Sequence[Measurement], report: Report) -> Table:
    columns = {
        "value": [figure(call.value) for call in calls if call.value is not None],
        "file": [str(call.file) for call in calls if len(report._files) > 1],
        "line": [str(call.line) for call in calls],
        "key": [call.key or "" for call in calls if any(call.key for call in calls)],
        "child": [child_name(call.child) for call in calls if len(report.children) > 1],
    }
    shown = {name: cells for name, cells in columns.items() if cells}
    return Table(title, list(shown), [list(row) for row in zip(*shown.values(), strict=True)])


def _keys(report: Report, top: int) -> Table:
    failures = [status for status in FAILURES if getattr(report, status)]
    rows = []
    for key in report.keys._worst(report._function, top):
        each = report.keys[key]
        rows.append([key, f"{each.count:,}", *map(figure, (each.mean, each.min, each.max))])
        rows[-1] += [f"{getattr(each, status):,}" for status in failures]
    title = "Keys" + _part(len(rows), len(report.keys), "worst")
    return Table(title, ["key", "count", "mean", "min", "max", *failures], rows)


def _part(shown: int, total: int, which: str) -> str:
    return f" (the {which} {shown:,} of {total:,})" if shown < total else ""


def _aligned(table: Table, paint: Paint) -> list[str]:
    if table.header == ["line"]:
        return ["  " + paint("line", "faint") + " " + ", ".join(row[0] for row in table.rows)]
    rows = [
        [shorten(printable(cell), _MOST_CHARACTERS) for cell in row]
        for row in (table.header, *table.rows)
    ]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [c + pads[i] if table.is_text(i) else pads[i] + c for i, c in enumerate(row)]
        lines.append(("  " + "  ".join(cells)).rstrip())
    return [paint(lines[0], "faint"), *lines[1:]]


def _width(text: str) -> int:
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)
