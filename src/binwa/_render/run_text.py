"""A run for the terminal. What is wider than the screen continues in a band below."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from textwrap import wrap
from unicodedata import combining, east_asian_width

from binwa._render.style import Paint, child_role, plain
from binwa._render.timeline import Row, Span, Timeline, heading_of
from binwa._render.tracks import Leg, Track

SIGNS = "─●►◄┌┐╭╮╰╯▲"
_IN_ASCII = str.maketrans(SIGNS, "-o><++..''^")


@dataclass
class _Cell:
    """A text, what stands on either side of it, and whether a line goes on to that side."""

    text: str = ""
    role: str = ""
    before: str = ""
    after: str = ""
    joins_left: bool = False
    joins_right: bool = False


@dataclass
class _Line:
    heading: str = ""
    role: str = "faint"
    cells: dict[int, _Cell] = field(default_factory=dict)
    spans: list[Span] = field(default_factory=list)
    track: Track | None = None


def to_text(
    timeline: Timeline, width: int = 100, paint: Paint = plain, unicode: bool = True
) -> str:
    """The picture, without its title."""
    grid = _Grid(timeline, paint, {} if unicode else _IN_ASCII)
    lines = [line for band in grid.bands(width) for line in (*grid.draw(band), "")]
    names = max((len(name) for name, _ in timeline.key), default=0)
    lines += [f"{paint(name.ljust(names), 'faint')}  {state}" for name, state in timeline.key]
    lines += [line for note in timeline.notes for line in wrap(note, width)]
    return "\n".join(lines).rstrip()


class _Grid:
    def __init__(self, timeline: Timeline, paint: Paint, signs: dict[int, int]) -> None:
        self.paint = paint
        self.signs = signs
        self.lines = list(self._lines(timeline))
        self.margin = max(_width(line.heading) for line in self.lines) + 2
        # For each column, the room for what stands before the texts, for them, and after them.
        self.room = [self._room(column) for column in range(len(timeline.columns))]
        for span in (span for line in self.lines for span in line.spans):
            missing = len(span.short_text) + 3 - self._extent(range(span.first, span.last + 1))
            self.room[span.last][2] += max(0, missing)

    def _sign(self, text: str) -> str:
        return text.translate(self.signs)

    def _lines(self, timeline: Timeline) -> Iterator[_Line]:
        yield from (_Line(spans=spans) for spans in timeline.spans)
        for track in timeline.above:
            yield from self._track(track, range(track.lanes)[::-1])
        yield _row(timeline.positions, "faint")
        letters = _row(timeline.letters, "strong")
        for column, position in enumerate(timeline.columns.positions):
            if position is None:
                letters.cells[column] = _Cell("...", "faint")
        yield letters
        yield from (_row(row, "") for row in timeline.states)
        for track in timeline.below:
            yield from self._track(track, range(track.lanes))
        yield from (_row(row, "") for row in timeline.totals)
        if mark := timeline.mark:
            yield _Line(mark.kind, "bad", {mark.column: _Cell(self._sign("▲"), "bad")})

    def _track(self, track: Track, lanes: range) -> Iterator[_Line]:
        for lane in lanes:
            line = _Line(heading_of(track), child_role(track.colour), track=track)
            for leg in track.legs:
                if leg.lane == lane:
                    line.cells |= self._leg(leg, "bad" if leg.role == "failed" else line.role)
            yield line

    def _leg(self, leg: Leg, role: str) -> dict[int, _Cell]:
        """A two-way child's next leg lies in the line above, so it turns upwards."""
        low, high = sorted((leg.start, leg.end))
        cells = {
            column: _Cell(leg.weights.get(column, ""), role, "", "", column > low, column < high)
            for column in range(low, high + 1)
        }
        for cell in cells.values():
            cell.before = " " * cell.text.startswith("-")  # Keeps a minus apart from the line.
        if leg.rightward:
            cells[low].before = self._sign("●" if leg.is_first else "╭")
            cells[high].after = self._sign("╯" if leg.result is None else f"► {leg.result}")
        else:
            cells[high].after = self._sign("●" if leg.is_first else "╮")
            cells[low].before = self._sign("╰" if leg.result is None else f"{leg.result} ◄")
        return cells

    def _room(self, column: int) -> list[int]:
        cells = [line.cells[column] for line in self.lines if column in line.cells]
        parts = [(cell.before, cell.text, cell.after) for cell in cells] or [("", "", "")]
        return [max(map(_width, texts)) for texts in zip(*parts, strict=True)]

    def _extent(self, columns: range) -> int:
        return sum(sum(self.room[column]) + 2 for column in columns)

    def bands(self, width: int) -> Iterator[range]:
        """Ranges of columns that fit. One ends with a round, unless that wastes much room."""
        first = 0
        for column in range(1, len(self.room)):
            if self.margin + self._extent(range(first, column + 1)) > width:
                starts = [span.first for span in self.lines[0].spans]
                stop = max(
                    (i for i in starts if first + column < 2 * i <= 2 * column), default=column
                )
                yield range(first, stop)
                first = stop
        yield range(first, len(self.room))

    def draw(self, band: range) -> Iterator[str]:
        named = None
        for line in self.lines:
            if line.spans:
                body = self._spans(line.spans, band)
            else:
                body = "".join(self._cell(line.cells.get(i, _Cell()), i) for i in band)
            if body.strip():
                heading = "" if line.track and line.track is named else line.heading
                named = line.track
                gap = " " * (self.margin - _width(heading))
                yield (self.paint(heading, line.role) + gap + body).rstrip()

    def _cell(self, cell: _Cell, column: int) -> str:
        before, middle, after = self.room[column]
        drawn = self._left_part(cell, before) + cell.text
        drawn += self._right_part(cell, middle + after - _width(cell.text))
        drawn += (self._sign("─") if cell.joins_right else " ") * 2
        return self.paint(drawn.rstrip(), cell.role) + " " * (len(drawn) - len(drawn.rstrip()))

    def _left_part(self, cell: _Cell, room: int) -> str:
        """A turn stands at the edge of its column, so that its two halves meet."""
        rule = self._sign("─")
        if cell.before in (self._sign("╭"), self._sign("╰")):
            return cell.before.ljust(room, rule)
        return cell.before.rjust(room, rule if cell.joins_left else " ")

    def _right_part(self, cell: _Cell, room: int) -> str:
        rule = self._sign("─")
        if cell.after in (self._sign("╮"), self._sign("╯")) or (cell.after and not cell.text):
            return cell.after.rjust(room, rule)
        return cell.after.ljust(room, rule if cell.joins_right else " ")

    def _spans(self, spans: list[Span], band: range) -> str:
        drawn = ""
        for span in spans:
            covered = range(max(span.first, band.start), min(span.last + 1, band.stop))
            if covered:
                start = "┌" if span.first in band else "─"
                end = "┐" if span.last in band else "─"
                inside = self._extent(covered) - 3
                labels = (f" {span.text} ", span.text, f" {span.short_text} ", span.short_text, "")
                label = next(label for label in labels if len(label) <= max(inside, 0))
                drawn = drawn.ljust(self._extent(range(band.start, covered.start)))
                drawn += start + label.ljust(inside, "─") + end
        return self.paint(self._sign(drawn), "faint")


def _row(row: Row, role: str) -> _Line:
    roles = {column: child_role(colour) for column, colour in (row.colours or {}).items()}
    cells = {column: _Cell(text, roles.get(column, role)) for column, text in row.cells.items()}
    return _Line(row.heading, cells=cells)


def _width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
