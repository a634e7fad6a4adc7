"""A run laid out in columns, one for each letter, as the first figure of the paper has it.

From the top: the rounds of the word, the forward children, the letters with the states after them,
the backward children, and the values with their running aggregate. The terminal and SVG share it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from binwa._evaluation.trace import Invocation, Trace
from binwa._model.automata import System
from binwa._model.functions import AVERAGES
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import State
from binwa._model.values import Value
from binwa._model.words import growth
from binwa._render.answers import growth_note, headline, spell_word
from binwa._render.columns import Columns
from binwa._render.lanes import Lanes
from binwa._render.numbers import brief, counted
from binwa._render.style import printable, shorten, state_text
from binwa._render.tracks import Track, track_of

# No running aggregate says anything about a lim inf or a lim sup of the values.
_AGGREGATES = {"limavg": "average", "limsupavg": "average", "inf": "least", "sup": "greatest"}
_MOST_LETTER = 24
_MOST_STATE = 12
_MOST_STATE_IN_KEY = 160
_MOST_VALUES = 4
_ENOUGH_LETTERS = 10


@dataclass(frozen=True)
class Row:
    """A heading, and a text for some of the columns. `colours` gives a cell a child's colour."""

    heading: str
    cells: dict[int, str]
    colours: dict[int, int] | None = None


@dataclass(frozen=True)
class Span:
    """A bracket over the columns `first` to `last`."""

    first: int
    last: int
    text: str

    @property
    def short_text(self) -> str:
        """What will do where there is little room: of a later round, just its number."""
        return self.text if self.text == "round 1" else self.text.removeprefix("round ")


@dataclass(frozen=True)
class Mark:
    """The column that settles the answer. The kind is `cut`, `decides` or `fails`."""

    column: int
    kind: str
    is_inside: bool = False
    """Whether more values follow in the same column."""


class Timeline:
    def __init__(self, spec: Spec, trace: Trace, system: System | None) -> None:
        self._is_foreign = system is not None and trace.system_states is None
        self._trace = trace = _without_repetition(trace)
        self._colours = {name: i for i, name in enumerate(spec.children)}
        runs = {"parent": trace.parent_states if len(spec.parent.states) > 1 else None}
        runs["system"] = trace.system_states
        reads_edge = any(s.position == 0 for call in trace.invocations for s in call.readings)
        self.columns = Columns(trace, with_edge=reads_edge or any(runs.values()))
        self.title = headline(trace.answer)
        self.is_decided = trace.answer.status != "bounds"
        self.word = printable(spell_word(trace.word))
        self.spans = [self._rounds(), *self._groups()]
        tracks = [track_of(trace, self.columns, *item) for item in self._colours.items()]
        self.above = [track for track in tracks if track and track.direction != "backward"]
        self.below = [track for track in tracks if track and track.direction == "backward"]
        self.positions = Row("position", {i: str(p) for i, p in self._shown() if p})
        self.letters = Row("letter", self._letters(reads_edge))
        self.key: list[tuple[str, str]] = []
        """Short names that stand for long states."""
        self.states = [self._states(name, run) for name, run in runs.items() if run]
        self.levels: dict[int, list[Value]] = {}
        """The aggregate after each value of a column, exactly."""
        self.totals = self._totals()
        self.limit = trace.answer.value if trace.answer.status == "exact" else None
        self.mark = self._mark()
        self.notes = [printable(note) for note in self._notes()]

    @property
    def tracks(self) -> list[Track]:
        return self.above + self.below

    def _shown(self) -> Iterator[tuple[int, int]]:
        return ((i, p) for i, p in enumerate(self.columns.positions) if p is not None)

    def _letters(self, reads_edge: bool) -> dict[int, str]:
        letters = self._trace.letters
        cells = {i: _cell(quote(letters[p - 1]), _MOST_LETTER) for i, p in self._shown() if p}
        return {0: "^", **cells} if reads_edge else cells

    def _span(self, first: int, last: int, text: str) -> Span:
        return Span(self.columns.index(first), self.columns.index(last), text)

    def _rounds(self) -> list[Span]:
        spans: list[Span] = []
        starts = [1, *self._trace.rounds, len(self._trace.letters) + 1]
        for i, (start, stop) in enumerate(pairwise(starts)):
            span = self._span(start, stop - 1, f"round {i}" if i else "prefix")
            shown = [c for c in range(span.first, span.last + 1) if self.columns.positions[c]]
            if start < stop and shown:
                first = max(span.first, spans[-1].last + 1 if spans else 0)
                spans.append(replace(span, first=first))
        return spans

    def _groups(self) -> list[list[Span]]:
        """Brackets for the groups that do not repeat as often as the word says."""
        lanes, rows = Lanes(), dict[int, list[Span]]()
        for group in self._trace.groups:
            visible = self.columns.shows(group.first) or self.columns.shows(group.last)
            if group.count != group.shown and group.first <= group.last and visible:
                count = group.count if isinstance(group.count, str) else brief(group.count, 20)
                span = self._span(group.first, group.last, f"^{count}")
                rows.setdefault(lanes.take(span.first, span.last), []).append(span)
        return list(rows.values())

    def _states(self, heading: str, run: Sequence[State]) -> Row:
        cells = {i: printable(state_text(run[p])) for i, p in self._shown() if p < len(run)}
        if all(len(name) <= _MOST_STATE for name in cells.values()):
            return Row(heading, cells)
        names = dict.fromkeys(cells.values())
        short = {name: f"{heading[0]}{i}" for i, name in enumerate(names)}
        self.key += [(short[name], shorten(name, _MOST_STATE_IN_KEY)) for name in names]
        return Row(heading, {i: short[name] for i, name in cells.items()})

    def _totals(self) -> list[Row]:
        emitted: dict[int, list[Invocation]] = {}
        for call in self._trace.invocations:
            if call.aggregate is not None and self.columns.shows(call.position):
                emitted.setdefault(self.columns.index(call.position), []).append(call)
        values, colours = {}, {}
        for column, calls in emitted.items():
            values[column] = _listed([call.value for call in calls], 9)
            if len({call.child for call in calls}) == 1 and calls[0].child is not None:
                colours[column] = self._colours[calls[0].child]
            if self._trace.function in _AGGREGATES:
                self.levels[column] = [call.aggregate or Fraction(0) for call in calls]
        levels = {column: _listed(some, 7) for column, some in self.levels.items()}
        rows = [
            Row("value", values, colours),
            Row(_AGGREGATES.get(self._trace.function, ""), levels),
        ]
        return [row for row in rows if row.cells]

    def _mark(self) -> Mark | None:
        trace = self._trace
        if trace.failure is not None:
            return Mark(self.columns.index(trace.failure), "fails")
        if trace.decisive is None:
            return None
        call, *later = trace.invocations[trace.decisive :]
        is_inside = bool(later) and later[0].position == call.position
        kind = "cut" if trace.function in AVERAGES else "decides"
        return Mark(self.columns.index(call.position), kind, is_inside)

    def _notes(self) -> Iterator[str]:
        trace = self._trace
        if self._is_foreign:
            yield "The system does not accept the word as it is drawn."
        if self.states:
            yield "Under each letter stands the state after it."
        if note := growth_note(trace.word):
            yield f"{note[0].upper()}{note[1:]}."
        if trace.decisive is not None and self.mark and self.mark.kind == "cut":
            call = trace.invocations[trace.decisive]
            what = "the number" if call.child is None else f"the call of {quote(call.child)}"
            kind = "lim inf" if trace.function == "limavg" else "lim sup"
            yield (
                f"The cut lies after {what} at position {call.position}, where the average is "
                f"{brief(call.aggregate or 0, 20)}. Such cuts, round by round, decide the {kind}."
            )
        for track in self.tracks:
            if track.left_out:
                calls = counted(track.left_out, "more call")
                yield f"There is no room for {calls} of {quote(track.child)}."
        if any(leg.role == "uncounted" for track in self.tracks for leg in track.legs):
            yield "Only one child's values count; those in parentheses do not."
        yield from trace.notes
        if any(group.count not in ("n", group.shown) for group in trace.groups):
            yield "Long repeats are drawn with other counts, and with the values that those give."


def _without_repetition(trace: Trace) -> Trace:
    """The trace less its last round, if it is long and that round only repeats the one before."""
    if len(trace.rounds) < 3 or len(trace.letters) <= _ENOUGH_LETTERS or growth(trace.word.loop):
        return trace
    end = trace.rounds[-1] - 1
    calls = tuple(call for call in trace.invocations if call.position <= end)
    if (trace.failure or 0) > end or trace.decisive not in (None, *range(len(calls))):
        return trace
    return replace(
        trace,
        letters=trace.letters[:end],
        rounds=trace.rounds[:-1],
        groups=tuple(group for group in trace.groups if group.last <= end),
        invocations=calls,
    )


def heading_of(track: Track) -> str:
    return _cell(quote(track.child), _MOST_LETTER)


def _listed(values: Sequence[Value | None], most: int) -> str:
    texts = [brief(value, most) for value in values[:_MOST_VALUES] if value is not None]
    return ", ".join(texts + ["..."] * (len(values) > _MOST_VALUES))


def _cell(text: str, most: int) -> str:
    return shorten(printable(text), most)
