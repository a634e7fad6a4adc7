"""A plot of time against size, with two logarithmic axes, saved as SVG under build/plots."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[1] / "build" / "plots"
LEFT, RIGHT, TOP, BOTTOM = 70, 620, 60, 340
COLOURS = ("#2b7bd6", "#e07b1a")
INK = "#808080"  # Legible on a light and on a dark page.


class Series(NamedTuple):
    name: str
    points: Sequence[tuple[float, float]]
    """Each a size and a time in seconds."""


def save_plot(name: str, size_is: str, series: Sequence[Series]) -> None:
    points = [point for each in series for point in each.points]
    sizes, x_of = _axis([size for size, _ in points], LEFT, RIGHT)
    times, y_of = _axis([seconds for _, seconds in points], BOTTOM, TOP)
    parts = [_text((LEFT + RIGHT) / 2, BOTTOM + 42, size_is, "middle")]
    for size in sizes:
        parts.append(_line(x_of(size), TOP, x_of(size), BOTTOM))
        parts.append(_text(x_of(size), BOTTOM + 20, f"{size:,}", "middle"))
    for seconds in times:
        parts.append(_line(LEFT, y_of(seconds), RIGHT, y_of(seconds)))
        parts.append(_text(LEFT - 8, y_of(seconds) + 4, f"{seconds:g} s", "end"))
    for row, (each, colour) in enumerate(zip(series, COLOURS, strict=False)):
        parts.append(_dot(LEFT + 4, 16 + 20 * row, colour))
        parts.append(_text(LEFT + 16, 20 + 20 * row, each.name, "start"))
        parts += [_dot(x_of(size), y_of(seconds), colour) for size, seconds in each.points]
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / f"{name}.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="660" height="395" viewBox="0 0 660 395"'
        f' font-family="sans-serif" font-size="13" fill="{INK}">\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )
    print(f"\nThe plot is build/plots/{name}.svg.")


def _axis(
    values: list[float], start: int, end: int
) -> tuple[list[float], Callable[[float], float]]:
    """The powers of ten that span the values, and where a value stands."""
    low, high = math.floor(math.log10(min(values))), math.floor(math.log10(max(values))) + 1
    ticks = [10**power for power in range(low, high + 1)]
    return ticks, lambda value: start + (end - start) * (math.log10(value) - low) / (high - low)


def _line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{INK}" opacity="0.3"/>'


def _dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}" opacity="0.75"/>'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{text}</text>'
