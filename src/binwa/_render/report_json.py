"""A monitor's report as the fields of its JSON object. docs/monitor.md lists them."""

from binwa._model.values import Value, format_value
from binwa._monitor.report import MOST_LISTED, Report
from binwa._monitor.summary import FAILURES, Measurement, Summary
from binwa._render.report import PERCENTILES


def report_fields(report: Report) -> dict[str, object]:
    keys = report.keys._worst(report._function, MOST_LISTED)
    return {
        "events": report.events,
        "skipped": report.skipped,
        "value": _text(report.value),
        **_summary(report),
        **_percentiles(report),
        "worst": [call_fields(call) for call in report.worst],
        "incomplete": [call_fields(call) for call in report.incomplete],
        "children": [
            {"child": name, **_summary(each), **_percentiles(each)}
            for name, each in report.children.items()
        ],
        "key_count": len(report.keys),
        "keys": [{"key": key, **_summary(report.keys[key])} for key in keys],
    }


def call_fields(call: Measurement) -> dict[str, object]:
    return {
        "file": call.file,
        "position": call.position,
        "line": call.line,
        "key": call.key,
        "child": call.child,
        "value": _text(call.value),
        "status": call.status,
    }


def _summary(summary: Summary) -> dict[str, object]:
    return {
        "count": summary.count,
        "mean": _text(summary.mean),
        "min": _text(summary.min),
        "max": _text(summary.max),
        **{status: getattr(summary, status) for status in FAILURES},
    }


def _percentiles(summary: Summary) -> dict[str, object]:
    return {
        **{name: _text(summary.percentile(percent)) for name, percent in PERCENTILES.items()},
        "percentile_error": _text(summary.percentile_error),
    }


def _text(value: Value | None) -> str | None:
    return None if value is None else format_value(value)
