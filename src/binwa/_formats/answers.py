"""Answers as JSON: what `--json` prints and `verify` reads. docs/commands.md lists the keys.

Values are strings, since JSON's numbers are not exact. The output is ASCII, so that it is valid
whatever the encoding of the stream. Keys may be added within a format version, but never changed.
"""

import json
from collections.abc import Mapping

from binwa._model.answers import Answer, Finding, Verdict, Width
from binwa._model.errors import InputError
from binwa._model.values import Value, format_value

FORMAT_VERSION = 1


def to_json(fields: Mapping[str, object]) -> str:
    """Any command's JSON object."""
    return json.dumps({"format_version": FORMAT_VERSION, **fields}, indent=2)


def answer_json(
    finding: Finding, overrides: Mapping[str, str] | None = None, **more: object
) -> str:
    """The answer, with the options that changed the spec's value functions."""
    rejections = finding.rejections and [
        {"cause": each.cause, "witness": str(each.witness)} for each in finding.rejections
    ]
    only = {"only": finding._spec.only} if finding._spec and finding._spec.only else {}
    return to_json(
        {
            **_outcome(finding),
            "witness": _text(finding.witness),
            "rejections": rejections,
            "deadlock": _text(finding.deadlock),
            "method": finding.method,
            "reason": finding.reason,
            "explored": finding.explored,
            "warnings": finding.warnings,
            "with_system": finding._system is not None,
            "overrides": {**(overrides or {}), **only},
            **more,
        }
    )


def error_json(kind: str, error: InputError | str) -> str:
    """What stands in for an answer when there is none."""
    error = InputError(error) if isinstance(error, str) else error
    details = {name: getattr(error, name) for name in ("message", "file", "line", "column", "hint")}
    return to_json({"error": {"kind": kind, **details}})


def _outcome(finding: Finding) -> dict[str, object]:
    if isinstance(finding, Answer):
        return {
            "question": finding.question,
            "status": finding.status,
            "value": _value(finding.value),
            "lower": _value(finding.lower),
            "upper": _value(finding.upper),
            "attained": finding.attained,
        }
    if isinstance(finding, Verdict):
        return {
            "question": "check",
            "quantifier": finding.quantifier,
            "threshold": finding.threshold,
            "ignore_quiet": finding.ignore_quiet,
            "accepted_only": finding.accepted_only,
            "holds": finding.holds,
            "value": _value(finding.value),
            "cause": finding.cause,
        }
    assert isinstance(finding, Width)
    return {"question": "width", "width": _text(finding.width), "lower": str(finding.lower)}


def _value(value: Value | None) -> str | None:
    return None if value is None else format_value(value)


def _text(thing: object) -> str | None:
    return None if thing is None else str(thing)
