"""From the cells of a tape to a report, in memory that does not grow with the log."""

import heapq
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import compress

from binwa._kernels import scan_tally
from binwa._model.functions import AVERAGES
from binwa._model.values import Value
from binwa._monitor.numbers import Numbers
from binwa._monitor.plan import Plan
from binwa._monitor.report import (
    KeyTable,
    Report,
    assemble,
    incomplete_of,
    span_shift,
    worst_of,
)
from binwa._monitor.summary import (
    KEPT_BITS,
    MOST_EXACT,
    Distribution,
    Measurement,
    Summary,
    prefers_least,
)
from binwa._monitor.tape import Batch, Column, Tape, zeros

_ROW = 9
"""The numbers in a row of `_kernels.scan_tally`."""


class Rows:
    """Rows of a tally, which the kernel fills."""

    def __init__(self, numbers: Numbers, count: int) -> None:
        self.numbers = numbers
        self.cells = numbers.column([0, 0, 0, numbers.top, -numbers.top, 0, 0, 0, 0], count)

    def summary(self, row: int) -> Summary:
        return self._summary(self.cells[_ROW * row : _ROW * (row + 1)])

    def total(self) -> Summary:
        cells = [sum(self.cells[at::_ROW]) for at in range(_ROW)]
        cells[3:5] = min(self.cells[3::_ROW]), max(self.cells[4::_ROW])
        return self._summary(cells)

    def _summary(self, cells: Column) -> Summary:
        numbers = self.numbers
        count, total, carry, least, most, *failures, infinite = cells
        low = numbers.value(-numbers.top if infinite else least)
        high = numbers.value(most) if count else low
        whole: Value = Fraction(numbers.sign * (carry * numbers.top + total), numbers.scale)
        return Summary(
            count=count + infinite,
            min=low if numbers.sign > 0 else high,
            max=high if numbers.sign > 0 else low,
            pending=failures[0],
            truncated=failures[1],
            rejected=failures[2],
            _total=low if infinite and low is not None else whole,
        )


class SpanRows(Rows):
    """A row for each span of the log. Their summaries are built only for a picture."""

    def __init__(self, numbers: Numbers, events: int) -> None:
        self.shift = span_shift(events)
        super().__init__(numbers, (events >> self.shift) + 1)

    def failures(self) -> list[int]:
        return [sum(self.cells[5 + kind :: _ROW]) for kind in range(3)]

    def __iter__(self) -> Iterator[tuple[int, Summary]]:
        return ((row << self.shift, self.summary(row)) for row in range(len(self.cells) // _ROW))


class TalliedKeys(KeyTable):
    """The summaries of one log's keys, still in the kernel's rows."""

    def __init__(self, names: Sequence[str], rows: Rows) -> None:
        self._names, self._rows = names, rows

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self._names)}

    def __getitem__(self, key: str) -> Summary:
        return self._rows.summary(self._numbers[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def _worst(self, function: str, most: int) -> list[str]:
        """The same order as the base class gives, without building a summary per key."""
        numbers = self._rows.numbers
        counts, totals, carries, least, greatest, *_, infinite = (
            self._rows.cells[field::_ROW] for field in range(_ROW)
        )
        if any(infinite) or not self._names:
            return super()._worst(function, most)
        sign = numbers.sign if prefers_least(function) else -numbers.sign
        if function in AVERAGES:
            shift = 2 * max(counts).bit_length()  # Enough digits to tell any two means apart.
            sums = zip(carries, totals, counts, strict=True)
            values = [((c * numbers.top + t) << shift) // n if n else 0 for c, t, n in sums]
        else:
            values = least if sign > 0 else greatest
        rows = zip(counts, values, self._names, strict=True)
        ranks = ((not count, sign * value if count else 0, name) for count, value, name in rows)
        return [name for _, _, name in heapq.nsmallest(most, ranks)]


class ChildTally:
    """The calls of one child: per span of the log, and by size."""

    def __init__(self, numbers: Numbers, events: int) -> None:
        self.numbers, self.spans = numbers, SpanRows(numbers, events)
        self._sizes: Column | None = None
        self._cells: Column | None = numbers.column([])
        """Every cell so far, until there are too many. Then they are counted in `_sizes`."""

    def add(self, start: int, places: Column, picked: Column, count: int) -> None:
        numbers, kernel, spans = self.numbers, self.numbers.kernel(scan_tally), self.spans
        kernel.tally_spans(places, picked, count, start, spans.shift, numbers.top, spans.cells)
        if self._cells is not None and (len(self._cells) + count <= MOST_EXACT or numbers.is_wide):
            self._cells += picked[:count]
            return
        if self._cells is not None:
            self._sizes = zeros("q", 2 * (64 - KEPT_BITS) << KEPT_BITS)
            kernel.tally_sizes(self._cells, len(self._cells), KEPT_BITS, numbers.top, self._sizes)
            self._cells = None
        kernel.tally_sizes(picked, count, KEPT_BITS, numbers.top, self._sizes)

    def summary(self) -> Summary:
        return replace(self.spans.total(), _distribution=self._distribution())

    def _distribution(self) -> Distribution:
        top, sign, is_rounded = self.numbers.top, self.numbers.sign, False
        if self._sizes is None:
            cells: dict[int, int] = Counter(self._cells)
        else:
            cells = {}
            for at in compress(range(len(self._sizes)), self._sizes):
                dropped, digits = divmod(at // 2, 1 << KEPT_BITS)
                cells[(-digits if at % 2 else digits) << dropped] = self._sizes[at]
                is_rounded |= dropped > 0
        finite = Counter({sign * cell: n for cell, n in cells.items() if -top < cell < top})
        infinite = Counter({-sign: sum(self.spans.cells[_ROW - 1 :: _ROW])})
        return Distribution({self.numbers.scale: finite, 0: infinite}, is_rounded)


class Tally:
    """Takes each slot's cells on each batch, in any order."""

    def __init__(self, plan: Plan, tape: Tape, numbers: Numbers, top: int) -> None:
        self._plan, self._tape, self._numbers, self._top = plan, tape, numbers, top
        self._function = plan.spec.parent.function
        self._children = {slot.name: ChildTally(numbers, tape.events) for slot in plan.slots}
        self._keys = Rows(numbers, tape.key_count)
        self._calls: list[tuple[int, int, Measurement]] = []
        """Those worth listing, each after its position and its rank in the parent's label."""
        longest = max((batch.size for batch in tape.batches), default=0)
        self._places, self._picked = zeros("i", longest), numbers.column([0], longest)

    def add(self, number: int, batch: Batch, values: Column) -> None:
        numbers, slot = self._numbers, self._plan.slots[number]
        kernel, places, picked = numbers.kernel(scan_tally), self._places, self._picked
        calling = array("i", [number in label for label in self._plan.labels])
        least = -numbers.top if slot.counts else numbers.top
        labels, keys = batch["labels"], batch["keys"] if self._tape.key_names else None
        count = kernel.gather(labels, calling, values, least, places, picked)
        child = self._children[slot.name]
        failures = child.spans.failures()
        child.add(batch.start, places, picked, count)
        if keys is not None:
            kernel.tally_keys(places, picked, count, keys, numbers.top, self._keys.cells)
        if not self._top:
            return
        found = zeros("i", self._top)
        sign = -numbers.sign if prefers_least(self._function) else numbers.sign
        notable = found[: kernel.find_extremes(picked, count, sign, numbers.top, found)]
        for kind, now in enumerate(child.spans.failures()):
            if now > failures[kind]:
                notable += found[: kernel.find_equal(picked, count, numbers.top + kind, found)]
        lines = batch["lines"]
        for index, cell in ((places[k], picked[k]) for k in notable):
            key = None if keys is None else self._tape.key_name(keys[index])
            result = slot.name, numbers.value(cell), numbers.status(cell), batch.file
            call = Measurement(batch.start + index + 1, lines[index], key, *result)
            self._calls.append(
                (call.position, self._plan.labels[labels[index]].index(number), call)
            )
        self._forget_most_calls()

    def _forget_most_calls(self) -> None:
        self._calls.sort(key=lambda entry: entry[:2])
        calls = [call for _, _, call in self._calls]
        kept = worst_of(calls, self._function, self._top) + incomplete_of(calls, self._top)
        identities = set(map(id, kept))
        self._calls = [entry for entry in self._calls if id(entry[2]) in identities]

    def report(self) -> Report:
        children = {name: self._children[name].summary() for name in self._plan.names()}
        return assemble(
            self._function,
            self._top,
            events=self._tape.events,
            skipped=self._tape.skipped,
            children=children,
            _files=frozenset(batch.file for batch in self._tape.batches),
            keys=TalliedKeys(self._tape.key_names, self._keys),
            calls=[call for _, _, call in self._calls],
            _spans=[(0, child.spans) for child in self._children.values()],
        )
