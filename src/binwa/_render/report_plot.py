"""A monitor's report as a picture: the values along the log, their running mean, a histogram.

A report keeps one summary for each of at most 512 spans of the log, so the picture's size does not
depend on the log's. A span is drawn as a dot at its mean, on a bar from its least to its greatest.
"""

import math
from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from binwa._monitor.report import Report, span_shift
from binwa._render import svg
from binwa._render.markup import element
from binwa._render.numbers import decimal
from binwa._render.report import facts, headline
from binwa._render.style import shorten

_WIDTH, _LEFT, _RIGHT = 760, 84, 720
_PANEL, _BINS = 190, 64
_VALUES, _MEAN = svg.COLOURS[0], svg.COLOURS[1]
_SMALL = {"font_size": 11}


class _Axis(NamedTuple):
    """Maps numbers from `low` to `high` onto pixels. Only the last step is in floats."""

    low: Fraction
    high: Fraction
    start: float
    end: float

    def at(self, number: Fraction | int) -> float:
        share = (number - self.low) / (self.high - self.low)
        return self.start + float(share) * (self.end - self.start)

    def ticks(self, whole: bool = False) -> list[Fraction]:
        step = _round_step((self.high - self.low) / 6, whole)
        return [step * k for k in range(math.ceil(self.low / step), self.high // step + 1)]


def report_svg(report: Report, titled: bool = True) -> str:
    shapes, y = [], 14.0
    if titled:
        title = shorten(headline(report), 92)
        shapes.append(svg.text(20, 26, title, "start", font_weight="bold", font_size=14))
        shapes.append(svg.text(20, 48, shorten(facts(report), 110), "start", svg.MUTED))
        y = 66
    finite = [span for span in report._timeline.values() if isinstance(span.mean, Fraction)]
    if finite:
        shapes += _along_the_log(report, y + 30)
        shapes += _histogram(report, y + _PANEL + 110)
        y += _PANEL + 110 + 0.7 * _PANEL + 48
    if not finite or isinstance(report.mean, float):
        note = "Infinite values are left out." if report.count else "There is nothing to draw."
        shapes.append(svg.text(20, y + 8, note, "start", svg.ALERT))
        y += 30
    return svg.picture(_WIDTH, y, headline(report), *shapes)


def _along_the_log(report: Report, top: float) -> list[str]:
    length = 1 << span_shift(report.events)
    spans = [
        (start, span.count, span.mean, span.min, span.max)
        for start, span in report._timeline.items()
        if isinstance(span.mean, Fraction)
        and isinstance(span.min, Fraction)
        and isinstance(span.max, Fraction)
    ]
    ends = [end for span in spans for end in span[3:]]
    low, high = min(ends), max(ends)
    margin = (high - low or abs(high) or Fraction(1)) / 20
    low = Fraction(0) if 0 <= low <= 10 * margin else low - margin
    across = _Axis(Fraction(0), Fraction(report.events + 1), _LEFT, _RIGHT)
    up = _Axis(low, high + margin, top + _PANEL, top)
    shapes = _frame(across, up, "position in the log", whole=(True, False))
    total, count, route = Fraction(0), 0, list[str]()
    for start, many, mean, least, most in spans:
        x = across.at(Fraction(start + 1 + min(start + length, report.events), 2))
        if least < most:
            shapes.append(svg.line(x, up.at(least), x, up.at(most), _VALUES, stroke_opacity=0.3))
        radius = 2.5 if len(spans) < 150 else 1.3
        shapes.append(element("circle", cx=x, cy=up.at(mean), r=radius, fill=_VALUES))
        total, count = total + many * mean, count + many
        route.append(f"H{x:.1f}V" if route else f"M{x:.1f} ")
        route.append(f"{up.at(total / count):.1f}")
    shapes.append(svg.path("".join(route) + f"H{_RIGHT}", _MEAN, stroke_width=2))
    what = "values"
    if any(span[1] > 1 for span in spans):
        what += ": the mean and the range " + (
            f"per {length:,} events" if length > 1 else "per event"
        )
    return [
        *shapes,
        svg.text(_LEFT, top - 16, what, "start", _VALUES, font_weight="bold"),
        svg.text(_RIGHT, top - 16, "running average", "end", _MEAN, font_weight="bold"),
    ]


def _histogram(report: Report, top: float) -> list[str]:
    assert report._distribution is not None
    scale, values, ranks = report._distribution.ordered
    low, high = Fraction(values[0], scale), Fraction(values[-1], scale)
    is_whole = all(value % scale == 0 for value in values)
    bins = min(_BINS, 12 + math.isqrt(report.count))
    step = _round_step((high - low or abs(low) or 1) / Fraction(bins), is_whole)
    edges = [step * k for k in range(low // step, high // step + 2)]
    below = [ranks[bisect_left(values, math.ceil(edge * scale))] for edge in edges]
    counts = [after - before for before, after in pairwise(below)]
    lean = step / 2 if is_whole and step == 1 else 0  # A bar for one number stands on that number.
    across = _Axis(edges[0] - lean - step / 2, edges[-1] - lean + step / 2, _LEFT, _RIGHT)
    up = _Axis(Fraction(0), Fraction(21, 20) * max(counts), top + 0.7 * _PANEL, top)
    shapes = _frame(across, up, "value", whole=(is_whole, True))
    for edge, count in zip(edges, counts, strict=False):
        if count:
            x, height = across.at(edge - lean), max(up.start - up.at(count), 1.5)
            width = across.at(edge - lean + step) - x - 1
            shapes.append(svg.box(x + 0.5, up.start - height, width, height, _VALUES))
    title = "how often each value occurs"
    return [*shapes, svg.text(_LEFT, top - 16, title, "start", _VALUES, font_weight="bold")]


def _frame(across: _Axis, up: _Axis, caption: str, whole: tuple[bool, bool]) -> list[str]:
    shapes = [svg.line(across.start, up.start, across.end, up.start, svg.MUTED)]
    for tick in up.ticks(whole[1]):
        y = up.at(tick)
        shapes.append(svg.line(across.start, y, across.end, y, stroke_opacity=0.6))
        shapes.append(svg.text(across.start - 8, y, _label(tick), "end", svg.MUTED, **_SMALL))
    for tick in across.ticks(whole[0]):
        x = across.at(tick)
        shapes.append(svg.line(x, up.start, x, up.start + 4, svg.MUTED))
        shapes.append(svg.text(x, up.start + 14, _label(tick), "middle", svg.MUTED, **_SMALL))
    middle = (across.start + across.end) / 2
    return [*shapes, svg.text(middle, up.start + 32, caption, "middle", svg.MUTED, **_SMALL)]


def _label(number: Fraction) -> str:
    if number.denominator == 1 and abs(number) < 10**9:
        return f"{number.numerator:,}"
    text = decimal(number, 9)
    return text if len(text) <= 11 else f"{Decimal(text).normalize():.5g}".replace("e+", "e")


def _round_step(least: Fraction, whole: bool) -> Fraction:
    """The least of 1, 2 or 5 times a power of ten that is not below `least`."""
    digits = math.log10(least.numerator) - math.log10(least.denominator)
    power = Fraction(10) ** math.floor(digits)
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    return max(step, Fraction(1)) if whole else step
