"""Reads a saved answer back. Unknown keys are ignored, and anything else amiss is an error."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar, get_args

from binwa._formats.answers import FORMAT_VERSION
from binwa._formats.files import FilePath, display_name, read_whole
from binwa._formats.source import Source
from binwa._formats.words import parse_word
from binwa._model.answers import Answer, Cause, Rejection, Verdict, Width
from binwa._model.errors import InputError
from binwa._model.values import Threshold, parse_value
from binwa._model.words import Word, growth

_T = TypeVar("_T")
_KINDS = {
    str: "a string",
    bool: "true or false",
    int: "an integer",
    list: "a list",
    dict: "an object",
}
_MOST_WIDTH_DIGITS = 18


@dataclass(frozen=True)
class SavedAnswer:
    finding: Answer | Verdict | Width
    overrides: dict[str, str]
    with_system: bool


def load_answer(path: FilePath) -> SavedAnswer:
    """The answer in a file, or in standard input for `-`."""
    return parse_answer(read_whole(path), display_name(path))


def parse_answer(content: str | bytes, file: str | None = None) -> SavedAnswer:
    """The answer in a JSON text. `file` is named in errors."""
    try:
        return _saved(_Object(_decode(Source(content, file).data.decode()), "the answer"))
    except InputError as error:
        error.file = file
        raise


def _decode(text: str) -> object:
    hint = "save an answer with --json, as in: binwa min SPEC --json > answer.json"
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not JSON: {error.msg[:1].lower()}{error.msg[1:].removesuffix(' at')}",
            line=error.lineno,
            column=error.colno,
            text=text.split("\n")[error.lineno - 1],
            hint=hint,
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            "this JSON nests too deeply, or has too long a number", hint=hint
        ) from None


class _Object:
    """A JSON object whose keys are checked as they are read. An optional key may be null."""

    def __init__(self, fields: object, what: str) -> None:
        if not isinstance(fields, dict):
            raise InputError(f"{what} must be a JSON object")
        self.fields = fields
        self.what = what

    def optional(self, key: str, kind: type[_T]) -> _T | None:
        value = self.fields.get(key)
        if value is not None and type(value) is not kind:
            raise InputError(f"'{key}' must be {_KINDS[kind]}")
        return value

    def required(self, key: str, kind: type[_T]) -> _T:
        value = self.optional(key, kind)
        if value is None:
            raise InputError(f"{self.what} has no '{key}'")
        return value

    def one_of(self, key: str, *known: str) -> Any:
        if self.required(key, str) not in known:
            raise InputError(f"'{key}' must be one of {', '.join(known)}")
        return self.fields[key]

    def parsed(self, key: str, parse: Callable[[str], _T]) -> _T:
        text = self.required(key, str)
        try:
            return parse(text)
        except InputError as error:
            raise InputError(f"in '{key}': {error.message}", hint=error.hint) from None

    def parsed_if_given(self, key: str, parse: Callable[[str], _T]) -> _T | None:
        return None if self.fields.get(key) is None else self.parsed(key, parse)


def _saved(saved: _Object) -> SavedAnswer:
    if "error" in saved.fields:
        raise InputError("this records an error, not an answer")
    version = saved.required("format_version", int)
    if version != FORMAT_VERSION:
        raise InputError(
            f"this answer has format version {version}, and this binwa reads {FORMAT_VERSION}",
            hint="a newer binwa wrote it: upgrade" if version > FORMAT_VERSION else None,
        )
    question = saved.one_of("question", "min", "max", "eval", "check", "width")
    read = _verdict if question == "check" else _width if question == "width" else _answer
    overrides = _Object(saved.optional("overrides", dict) or {}, "'overrides'")
    given = {key: overrides.optional(key, str) for key in ("parent", "child", "only")}
    return SavedAnswer(
        read(saved),
        {key: value for key, value in given.items() if value is not None},
        saved.optional("with_system", bool) or False,
    )


def _answer(saved: _Object) -> Answer:
    answer = Answer(
        question=saved.fields["question"],
        status=saved.one_of("status", "exact", "bounds", "empty"),
        lower=saved.parsed("lower", parse_value),
        upper=saved.parsed("upper", parse_value),
        attained=saved.optional("attained", bool),
        **_shared(saved),
    )
    if answer.status == "bounds":
        return answer
    # All three keys claim the value. If they disagree, no replay can confirm the answer.
    claims = saved.parsed("value", parse_value), answer.lower, answer.upper
    return replace(answer, lower=min(claims), upper=max(claims))


def _verdict(saved: _Object) -> Verdict:
    has_cause = saved.fields.get("cause") is not None
    return Verdict(
        quantifier=saved.one_of("quantifier", "exists", "forall"),
        threshold=str(saved.parsed("threshold", Threshold.parse)),
        holds=saved.optional("holds", bool),
        value=saved.parsed_if_given("value", parse_value),
        cause=saved.one_of("cause", *get_args(Cause)) if has_cause else None,
        ignore_quiet=saved.optional("ignore_quiet", bool) or False,
        accepted_only=saved.optional("accepted_only", bool) or False,
        **_shared(saved),
    )


def _width(saved: _Object) -> Width:
    width: Any = saved.optional("width", str)
    if width not in (None, "unbounded", "infinite"):
        width = saved.parsed("width", _count)
    return Width(width=width, lower=saved.parsed_if_given("lower", _count) or 0, **_shared(saved))


def _shared(saved: _Object) -> dict[str, Any]:
    rejections = saved.optional("rejections", list)
    warnings = saved.optional("warnings", list) or []
    if not all(isinstance(warning, str) for warning in warnings):
        raise InputError("'warnings' must be a list of strings")
    return {
        "witness": saved.parsed_if_given("witness", _infinite_word),
        "method": saved.optional("method", str) or "",
        "reason": saved.optional("reason", str),
        "explored": saved.optional("explored", int) or 0,
        "rejections": None if rejections is None else tuple(map(_rejection, rejections)),
        "deadlock": saved.parsed_if_given("deadlock", _finite_word),
        "warnings": tuple(warnings),
    }


def _rejection(fields: object) -> Rejection:
    saved = _Object(fields, "a rejection")
    cause = saved.one_of("cause", *get_args(Cause))
    return Rejection(cause, saved.parsed("witness", _infinite_word))


def _infinite_word(text: str) -> Word:
    word = parse_word(text)
    if not word.loop:
        raise InputError("this word needs a loop in parentheses")
    return word


def _finite_word(text: str) -> Word:
    word = parse_word(text)
    if word.loop or growth(word.prefix):
        raise InputError("this word must be finite")
    return word


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_WIDTH_DIGITS):
        raise InputError("this is not a count of children")
    return int(text)
