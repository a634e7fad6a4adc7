"""What is known of a set of calls. Two summaries add up to the summary of both sets."""

import builtins
import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Literal, TypeAlias

from binwa._model.errors import InputError
from binwa._model.functions import AVERAGES
from binwa._model.values import INF, Number, Value, exact

Status: TypeAlias = Literal["returned", "pending", "truncated", "rejected"]
FAILURES: tuple[Status, ...] = ("pending", "truncated", "rejected")

KEPT_BITS = 11
"""The leading binary digits that a value keeps where there are too many to keep them all."""
MOST_EXACT = 1 << 18


@dataclass(frozen=True, slots=True)
class Measurement:
    """One call of a child, or one plain number of the parent (then `child` is None).

    `position` counts the log's events from 1, over all keys. `line` is the line of a text file,
    and otherwise the row or the item. `value` is None unless `status` is `returned`.
    """

    position: int
    line: int
    key: str | None
    child: str | None
    value: Value | None
    status: Status
    file: str | None = None


@dataclass(frozen=True)
class Distribution:
    """How often each value occurs: `counts[denominator][numerator]`, with 0 under an infinity.

    Rounding cuts numerators to `KEPT_BITS`. It keeps their order and does nothing the second time,
    so however often distributions merge, a percentile errs by less than one rounding.
    """

    counts: dict[int, Counter[int]] = field(default_factory=dict)
    is_rounded: bool = False

    @classmethod
    def of(cls, values: Iterable[Value]) -> "Distribution":
        counts: dict[int, Counter[int]] = {}
        for value in values:
            if isinstance(value, float):
                top, bottom = (1 if value > 0 else -1), 0
            else:
                top, bottom = value.numerator, value.denominator
            if bottom not in counts:
                counts[bottom] = Counter()
            counts[bottom][top] += 1
        return cls(counts)

    def __add__(self, other: "Distribution") -> "Distribution":
        counts = {bottom: Counter(tops) for bottom, tops in self.counts.items()}
        for bottom, tops in other.counts.items():
            counts.setdefault(bottom, Counter()).update(tops)
        return Distribution(counts, self.is_rounded or other.is_rounded).within(MOST_EXACT)

    def within(self, most: int) -> "Distribution":
        """This distribution, rounded if it has more than so many different values."""
        if sum(map(len, self.counts.values())) <= most:
            return self
        counts: dict[int, Counter[int]] = {bottom: Counter() for bottom in self.counts}
        for bottom, tops in self.counts.items():
            for top, times in tops.items():
                dropped = max(abs(top).bit_length() - KEPT_BITS, 0)
                size = abs(top) >> dropped << dropped
                counts[bottom][size if top > 0 else -size] += times
        return Distribution(counts, self.is_rounded or counts != self.counts)

    @cached_property
    def ordered(self) -> tuple[int, list[int], list[int]]:
        """A denominator, the finite values' numerators in order, and how many precede each."""
        scale = math.lcm(*filter(None, self.counts))
        merged: dict[int, int] = {}
        for bottom, tops in self.counts.items():
            if bottom == scale and not merged:
                merged.update(tops)
            elif bottom:
                factor = scale // bottom
                for top, times in tops.items():
                    merged[top * factor] = merged.get(top * factor, 0) + times
        values = sorted(merged)
        below = self.counts.get(0, Counter())[-1]
        return scale, values, list(accumulate(map(merged.__getitem__, values), initial=below))

    def at_rank(self, rank: int) -> Value:
        """The value with that rank, from 1."""
        scale, values, ranks = self.ordered
        place = bisect_left(ranks, rank)
        if 0 < place <= len(values):
            return Fraction(values[place - 1], scale)
        return INF if place else -INF


@dataclass(frozen=True, kw_only=True)
class Summary:
    """How many calls returned a value and how many did not, and the exact statistics of the values.

    `mean`, `min` and `max` are None if `count` is 0.
    """

    count: int = 0
    min: Value | None = None
    max: Value | None = None
    pending: int = 0
    truncated: int = 0
    rejected: int = 0
    _total: Value = field(default=Fraction(0), repr=False)
    _distribution: Distribution | None = field(default=None, repr=False, compare=False)

    @property
    def mean(self) -> Value | None:
        if isinstance(self._total, float):
            return self._total
        return self._total / self.count if self.count else None

    def percentile(self, percent: Number | float) -> Value | None:
        """The least value that so many percent of the values do not exceed. 50 gives the median.

        It is None without values, and for a single key.
        """
        share = exact(repr(percent) if isinstance(percent, float) else percent) / 100
        if not 0 <= share <= 1:
            raise InputError(f"a percentile lies between 0 and 100, not at {percent}")
        if self._distribution is None or self.min is None or self.max is None:
            return None
        rank = builtins.max(math.ceil(share * self.count), 1)
        if rank in (1, self.count):
            return self.min if rank == 1 else self.max
        return builtins.min(builtins.max(self._distribution.at_rank(rank), self.min), self.max)

    @property
    def percentile_error(self) -> Fraction:
        """A bound on the relative error of `percentile`: 0, or 1/1024 on a huge log."""
        is_rounded = self._distribution is not None and self._distribution.is_rounded
        return Fraction(is_rounded, 1 << (KEPT_BITS - 1))

    def _aggregate(self, function: str) -> Value | None:
        """What a parent with that function makes of the values."""
        if function in AVERAGES:
            return self.mean
        return self.min if prefers_least(function) else self.max


def prefers_least(function: str) -> bool:
    """Whether the parent's value is the least one, so that the least calls are the worst."""
    return function in ("inf", "liminf")


def summary_of(calls: Iterable[Measurement], with_distribution: bool = False) -> Summary:
    values, failures = [], Counter[str]()
    for call in calls:
        if call.value is None:
            failures[call.status] += 1
        else:
            values.append(call.value)
    return Summary(
        count=len(values),
        min=min(values, default=None),
        max=max(values, default=None),
        pending=failures["pending"],
        truncated=failures["truncated"],
        rejected=failures["rejected"],
        _total=_sum(values),
        _distribution=Distribution.of(values) if with_distribution else None,
    )


def merged(summaries: Iterable[Summary]) -> Summary:
    """The summary of all their calls."""
    parts = list(summaries)
    known = [part._distribution for part in parts if part._distribution is not None]
    return Summary(
        count=sum(part.count for part in parts),
        min=min((part.min for part in parts if part.min is not None), default=None),
        max=max((part.max for part in parts if part.max is not None), default=None),
        pending=sum(part.pending for part in parts),
        truncated=sum(part.truncated for part in parts),
        rejected=sum(part.rejected for part in parts),
        _total=_sum([part._total for part in parts]),
        _distribution=sum(known[1:], known[0]) if known else None,
    )


def _sum(values: list[Value]) -> Value:
    """One spec gives infinities of one sign only."""
    tops: dict[int, int] = {}
    for value in values:
        if isinstance(value, float):
            return value
        tops[value.denominator] = tops.get(value.denominator, 0) + value.numerator
    return sum((Fraction(top, bottom) for bottom, top in tops.items()), Fraction(0))
