"""The result of monitoring a log."""

import heapq
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from binwa._model.errors import InputError
from binwa._model.values import INF, Threshold, Value, format_value
from binwa._monitor.summary import FAILURES, Measurement, Summary, merged, prefers_least

Spans: TypeAlias = Iterable[tuple[int, Summary]]
"""Summaries of stretches of a log, each after the number of events before it."""

TOP = 5
MOST_LISTED = 1_000
MOST_SPANS = 512
"""The timeline cuts the log into at most so many spans, each of a power of two events."""


class KeyTable(Mapping[str, Summary]):
    """A summary per key. A log may have millions, so subclasses build each only when asked."""

    def _worst(self, function: str, most: int) -> list[str]:
        """The keys with the worst values under that parent function, then those with none."""
        sign = 1 if prefers_least(function) else -1

        def rank(key: str) -> tuple[bool, Value, str]:
            value = self[key]._aggregate(function)
            return value is None, 0 if value is None else sign * value, key

        return heapq.nsmallest(most, self, key=rank)

    def __repr__(self) -> str:
        return f"<summaries of {len(self):,} keys>"


class MergedKeys(KeyTable):
    """The keys of several logs, with equal names as one."""

    def __init__(self, tables: Iterable[KeyTable] = ()) -> None:
        self._parts: list[KeyTable] = []
        for table in tables:
            self._parts += table._parts if isinstance(table, MergedKeys) else [table]
        self._names: dict[str, None] | None = None

    def _all(self) -> dict[str, None]:
        if self._names is None:
            self._names = {name: None for part in self._parts for name in part}
        return self._names

    def __getitem__(self, key: str) -> Summary:
        if key not in self._all():
            raise KeyError(key)
        return merged(part[key] for part in self._parts if key in part)

    def __iter__(self) -> Iterator[str]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())


@dataclass(frozen=True, kw_only=True, repr=False)
class Report(Summary):
    """The values of a spec on a log. `print` it, or add the reports of several logs with `+`."""

    events: int
    skipped: int = 0
    """The lines or rows that `match` passed over."""
    children: Mapping[str | None, Summary]
    """A summary per child, and under None one of the parent's plain numbers."""
    keys: KeyTable = field(default_factory=MergedKeys)
    """A mapping from each key to its summary."""
    worst: tuple[Measurement, ...] = ()
    """The calls with the greatest values, or the least under `inf` and `liminf`."""
    incomplete: tuple[Measurement, ...] = ()
    """The first pending, the first truncated and the first rejected calls."""
    _function: str
    _top: int
    _files: frozenset[str | None] = field(default=frozenset(), compare=False)
    _spans: Sequence[tuple[int, Spans]] = field(compare=False)
    """The parts of the timeline, each after the number of events in earlier logs."""

    @cached_property
    def _timeline(self) -> dict[int, Summary]:
        """The calls of each span of the log, under the number of events before it."""
        shift, grouped = span_shift(self.events), dict[int, list[Summary]]()
        for offset, spans in self._spans:
            for start, span in spans:
                grouped.setdefault((offset + start) >> shift << shift, []).append(span)
        return {start: merged(grouped[start]) for start in sorted(grouped)}

    @property
    def value(self) -> Value | None:
        """The log's value: the mean, the least or the greatest, as the parent's function says."""
        return self._aggregate(self._function)

    def violations(self, expect: str | None = None, *, max_pending: int | None = None) -> list[str]:
        """Why the log fails a test such as `'<= 3'`, in words. The list is empty if it passes.

        With `expect`, a rejected call fails the test, and so does a log without values.
        """
        reasons = []
        if expect is not None:
            threshold = Threshold.parse(expect)
            if self.value is None:
                reasons.append("the log has no values")
            elif not threshold.admits(self.value):
                reasons.append(f"the value {format_value(self.value)} is not {threshold}")
            if self.rejected:
                reasons.append(f"{_calls_are(self.rejected)} rejected")
        if max_pending is not None and self.pending > max_pending:
            reasons.append(f"{_calls_are(self.pending)} pending, more than {max_pending:,}")
        return reasons

    def __add__(self, other: "Report") -> "Report":
        if not isinstance(other, Report):
            return NotImplemented
        is_alike = self._function == other._function and set(self.children) == set(other.children)
        if not is_alike or {self._total, other._total} == {INF, -INF}:
            raise InputError("only reports of the same spec can be added")
        return assemble(
            self._function,
            min(self._top, other._top),
            events=self.events + other.events,
            skipped=self.skipped + other.skipped,
            children={
                name: merged([own, other.children[name]]) for name, own in self.children.items()
            },
            keys=MergedKeys([self.keys, other.keys]),
            _files=self._files | other._files,
            calls=[*self.worst, *self.incomplete, *other.worst, *other.incomplete],
            _spans=[*self._spans, *((at + self.events, spans) for at, spans in other._spans)],
        )

    def __str__(self) -> str:
        from binwa._render.report import report_text

        return report_text(self)

    def __repr__(self) -> str:
        value = "no value" if self.value is None else f"value {format_value(self.value)}"
        return f"<Report: {value}, count {self.count:,}, events {self.events:,}>"

    def _repr_html_(self) -> str:
        from binwa._render.report_html import report_html

        return report_html(self)

    def _repr_svg_(self) -> str:
        from binwa._render.report_plot import report_svg

        return report_svg(self)


def assemble(
    function: str,
    top: int,
    *,
    children: Mapping[str | None, Summary],
    calls: Sequence[Measurement],
    **rest: Any,
) -> Report:
    """A report from its parts. `calls` holds those worth listing and maybe more, in order."""
    return Report(
        **vars(merged(children.values())),
        children=children,
        worst=worst_of(calls, function, top),
        incomplete=incomplete_of(calls, top),
        _function=function,
        _top=top,
        **rest,
    )


def span_shift(events: int) -> int:
    """The spans of a log with so many events have the length `2 ** shift`."""
    return (max(events - 1, 0) // MOST_SPANS).bit_length()


def worst_of(calls: Sequence[Measurement], function: str, top: int) -> tuple[Measurement, ...]:
    """The calls with the worst values. Among equals, those listed first win."""
    pick = heapq.nsmallest if prefers_least(function) else heapq.nlargest
    returned = (call for call in calls if call.value is not None)
    return tuple(pick(top, returned, key=lambda call: call.value or 0))


def incomplete_of(calls: Sequence[Measurement], top: int) -> tuple[Measurement, ...]:
    kinds = ([call for call in calls if call.status == status] for status in FAILURES)
    return tuple(call for kind in kinds for call in kind[:top])


def _calls_are(count: int) -> str:
    return "1 call is" if count == 1 else f"{count:,} calls are"


def checked_top(top: int) -> int:
    """How many calls of each kind a report is to list."""
    if not isinstance(top, int) or not 0 <= top <= MOST_LISTED:
        raise InputError(f"top must be a whole number from 0 to {MOST_LISTED:,}, not {top!r}")
    return top
