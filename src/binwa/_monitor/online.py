"""`Monitor`: a spec on a stream of events, one at a time."""

from collections import OrderedDict
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._monitor.joins import Amount, lean
from binwa._monitor.logs.dates import NANO
from binwa._monitor.logs.encoding import Letters, key_of
from binwa._monitor.logs.times import Clock, Nanoseconds, runs_backwards
from binwa._monitor.machines import Machine, machine_of
from binwa._monitor.plan import Plan
from binwa._monitor.report import TOP, Report, Spans, assemble, checked_top, span_shift
from binwa._monitor.summary import Measurement, Summary, merged, summary_of
from binwa._monitor.tape import NO_FILE
from binwa._monitor.walk import Result, Walk

_MOST_IDLE_KEYS = 10_000
_MOST_UNSUMMED = 2_000
_MOST_EXACT = 20_000


@dataclass(slots=True)
class _Word:
    """What is remembered of one key."""

    state: int
    walks: list[Walk]
    time: Nanoseconds | None = None


class Monitor:
    """Takes one event at a time, and gives each call's result as soon as it is certain.

    It remembers the calls that are running, and for each key what its past means to the parent and
    to children that look back. A key with nothing to remember is forgotten.

    >>> import binwa
    >>> live = binwa.Monitor(binwa.catalog.average_response_time("request", "grant"))
    >>> live.feed("request")
    []
    >>> [call.value for call in live.feed("grant")]
    [Fraction(1, 1)]
    """

    def __init__(self, spec: Spec, *, time_format: str | None = None, top: int = TOP) -> None:
        self._plan = plan = Plan(spec)
        if reason := plan.choice():
            raise InputError(
                f"this spec needs the whole log, since {reason}",
                hint="the best run can depend on events to come; monitor the finished log instead",
            )
        self._moves = {(move.source, move.letter): move for move in plan.moves}
        self._letters, self._clock = Letters(spec._alphabet), Clock(time_format)
        self._top = checked_top(top)
        self._machines: list[Machine] = []
        self._timed: bool | None = None
        self._words: dict[str | None, _Word] = {}
        self._idle: OrderedDict[str | None, Nanoseconds | None] = OrderedDict()
        """The last time of the latest forgotten keys, just to notice if it runs backwards."""
        self._events = 0
        self._file: str | None = None
        self._unsummed: list[tuple[int, Measurement]] = []
        self._ranked: list[tuple[int, Measurement]] = []
        empty = summary_of([], with_distribution=True)
        self._report = self._assemble(dict.fromkeys(plan.names(), empty), [], [])

    def feed(
        self, event: Any, *, key: Any = None, time: Any = None, line: int | None = None
    ) -> list[Measurement]:
        """Take the next event, and give the calls that end with it, in order of position.

        `time` is as in a log: seconds, a `datetime` or a text. `line` goes into the results. An
        event that raises `InputError` is not taken, and the monitor can go on.
        """
        line = self._events + 1 if line is None else line
        try:
            letter = self._letters.of(event)
            name = None if key is None else key_of(key)
            now = None if time is None else self._clock.read(time)
            word = self._word(name, now is not None)
            gap = self._gap(word, now, name)
            move = self._moves.get((word.state, letter))
            if move is None:
                raise self._plan.stuck([word.state], letter, name)
        except InputError as error:
            error.file, error.line = self._file or NO_FILE, line
            raise
        self._events += 1
        self._timed, word.state, word.time = now is not None, move.target, now
        label, ended = self._plan.labels[move.label], []
        for slot, walk in enumerate(word.walks):
            call = (self._events, label.index(slot), line) if slot in label else None
            if results := walk.read(letter, gap, call):
                ended.append((slot, results))
        self._remember(name, word)
        return self._measurements([(name, ended)]) if ended else []

    def close(self, key: Any = None) -> list[Measurement]:
        """End one key's word, or all words. Gives the calls that were running, pending or not."""
        names = list(self._words) if key is None else [key_of(key)]
        words = [(name, self._words.pop(name)) for name in names if name in self._words]
        for name in list(self._idle) if key is None else names:
            self._idle.pop(name, None)
        return self._measurements(
            [(name, list(enumerate(map(Walk.close, word.walks)))) for name, word in words]
        )

    def report(self) -> Report:
        """The calls that have ended so far. It has no table of keys, which would grow for ever."""
        earlier, calls = self._report, [call for _, call in self._unsummed]
        children = {}
        for name, summary in earlier.children.items():
            new = summary_of((call for call in calls if call.child == name), with_distribution=True)
            both = merged([summary, new])
            assert both._distribution is not None
            children[name] = replace(both, _distribution=both._distribution.within(_MOST_EXACT))
        shift, spans = span_shift(self._events), dict[int, list[Measurement]]()
        for call in calls:
            spans.setdefault((call.position - 1) >> shift << shift, []).append(call)
        timeline = [*earlier._timeline.items(), *((at, summary_of(spans[at])) for at in spans)]
        ranked = sorted(self._ranked + self._unsummed, key=lambda e: (e[1].position, e[0]))
        self._report = self._assemble(children, [call for _, call in ranked], timeline)
        listed = set(map(id, self._report.worst + self._report.incomplete))
        self._ranked, self._unsummed = [entry for entry in ranked if id(entry[1]) in listed], []
        return self._report

    def _assemble(
        self,
        children: dict[str | None, Summary],
        calls: list[Measurement],
        spans: Spans,
    ) -> Report:
        function = self._plan.spec.parent.function
        return assemble(
            function,
            self._top,
            events=self._events,
            children=children,
            calls=calls,
            _spans=[(0, spans)],
        )

    def _word(self, name: str | None, timed: bool) -> _Word:
        if self._timed is None:
            plan = self._plan
            self._machines = [machine_of(plan, slot, timed, False) for slot in plan.slots]
        elif timed != self._timed:
            raise InputError("the first event had no time" if timed else "the time is missing")
        if name in self._words:
            return self._words[name]
        return _Word(self._plan.initial[0], list(map(Walk, self._machines)), self._idle.get(name))

    def _gap(self, word: _Word, now: Nanoseconds | None, name: str | None) -> Amount:
        if now is None or word.time is None:
            return 0
        gap = Fraction(now - word.time, NANO)
        if gap < 0:
            raise runs_backwards(-gap, name)
        return lean(gap)

    def _remember(self, name: str | None, word: _Word) -> None:
        is_fresh = word.state == self._plan.initial[0] and all(w.is_idle for w in word.walks)
        if name is None or not is_fresh:
            self._words[name] = word
            return
        self._words.pop(name, None)
        if word.time is not None:
            self._idle[name] = word.time
            self._idle.move_to_end(name)
            if len(self._idle) > _MOST_IDLE_KEYS:
                self._idle.popitem(last=False)

    def _measurements(
        self, ended: list[tuple[str | None, list[tuple[int, list[Result]]]]]
    ) -> list[Measurement]:
        ranked, sign, file = [], self._plan.sign, self._file
        for key, slots in ended:
            for number, results in slots:
                slot = self._plan.slots[number]
                for (position, rank, line), result in results:
                    place = position, line, key, slot.name
                    if isinstance(result, str):
                        ranked.append((rank, Measurement(*place, None, result, file)))
                    elif slot.counts:
                        value = sign * result if type(result) is float else Fraction(sign * result)
                        ranked.append((rank, Measurement(*place, value, "returned", file)))
        ranked.sort(key=lambda entry: (entry[1].position, entry[0]))
        self._unsummed += ranked
        if len(self._unsummed) > _MOST_UNSUMMED:
            self.report()
        return [call for _, call in ranked]
