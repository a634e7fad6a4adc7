"""A run as SVG, which needs nothing installed. It is drawn from the top down, band by band."""

from fractions import Fraction
from itertools import accumulate
from textwrap import wrap

from binwa._render import svg
from binwa._render.markup import element
from binwa._render.numbers import brief
from binwa._render.timeline import Row, Span, Timeline, heading_of
from binwa._render.tracks import Leg, Track

_MARGIN = 20
_ROW = 22
_LANE = 24
_TAPE = 30
_CHART = 56
_SMALL = 11
_HEAD = 14
_LEAST_COLUMN = 34
_LEAST_WIDTH = 480


def to_svg(timeline: Timeline, title: str) -> str:
    canvas = _Canvas(timeline)
    canvas.paragraph(title, size=15, font_weight="bold")
    canvas.paragraph(timeline.word, fill=svg.MUTED)
    canvas.y += 8
    canvas.run()
    canvas.y += 8
    for name, state in timeline.key:
        canvas.paragraph(state, size=12, label=name)
    for note in timeline.notes:
        canvas.paragraph(note, size=12, fill=svg.MUTED)
    return svg.picture(canvas.width, canvas.y + _MARGIN - 6, title, *canvas.behind, *canvas.shapes)


class _Canvas:
    """`edges` holds the x of each border between columns, and `y` how far down all is drawn."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.behind: list[str] = []
        self.shapes: list[str] = []
        self.y: float = _MARGIN - 4
        rows = [timeline.positions, timeline.letters, *timeline.states, *timeline.totals]
        headings = [*(row.heading for row in rows), *map(heading_of, timeline.tracks)]
        left = _MARGIN + 1.1 * max(map(svg.text_width, headings)) + 14
        reaches = [self._reach(column, rows) for column in range(len(timeline.columns))]
        self.edges = list(accumulate(map(sum, reaches), initial=left))
        self.x = [edge + reach[0] for edge, reach in zip(self.edges, reaches, strict=False)]
        self.width = max(self.edges[-1] + _MARGIN, _LEAST_WIDTH)

    def _reach(self, column: int, rows: list[Row]) -> tuple[float, float]:
        """The room that a column needs to the left and to the right of its centre line."""
        texts = [row.cells.get(column, "") for row in rows]
        spans = [s for spans in self.timeline.spans for s in spans if s.first == s.last == column]
        half = max(
            _LEAST_COLUMN, *(svg.text_width(t) + 14 for t in texts + [s.short_text for s in spans])
        )
        room = [half / 2, half / 2]
        for leg in (leg for track in self.timeline.tracks for leg in track.legs):
            weight = _pill(leg, column) + 5
            room = [max(side, weight) for side in room]
            if leg.end == column:
                head = weight + _HEAD + 1.1 * svg.text_width(leg.result or "") + 4
                room[leg.rightward] = max(room[leg.rightward], head)
        is_gap = self.timeline.columns.positions[column] is None
        return (room[0], room[1]) if is_gap else (max(room), max(room))

    def paragraph(
        self, text: str, fill: str = svg.INK, size: int = 13, label: str = "", **look: object
    ) -> None:
        left = _MARGIN + 34 * bool(label)
        if label:
            self.shapes.append(
                svg.text(_MARGIN, self.y + 9, label, "start", svg.MUTED, font_size=size)
            )
        share = (self.width - left - _MARGIN) / max(1.05 * svg.text_width(text, size), 1)
        for line in wrap(text, max(20, int(len(text) * share))):
            self.shapes.append(
                svg.text(left, self.y + 9, line, "start", fill, font_size=size, **look)
            )
            self.y += size + 6

    def run(self) -> None:
        timeline, top = self.timeline, self.y
        for spans in timeline.spans:
            self._spans(spans)
        start = self.y
        tape_top = start + sum(track.lanes * _LANE + 6 for track in timeline.above) + _ROW
        for track in timeline.above:
            self._track(track, tape_top - _ROW + 2)
        self._row(timeline.positions, svg.MUTED, font_size=_SMALL)
        self._tape()
        for row in timeline.states:
            self._row(row, svg.INK, font_size=12, font_style="italic")
        under_states = self.y
        self.y += 6
        for track in timeline.below:
            self._track(track, under_states)
        if timeline.totals:
            self.shapes.append(svg.line(_MARGIN, self.y, self.edges[-1], self.y))
            self.y += 4
        for row in timeline.totals:
            self._row(row, svg.INK, font_weight="bold" if row.heading == "value" else None)
        self._chart()
        self._shade_rounds(top)
        self._mark(start)

    def _heading(self, text: str, y: float, fill: str = svg.MUTED, **look: object) -> None:
        self.shapes.append(svg.text(_MARGIN, y, text, "start", fill, font_size=12, **look))

    def _spans(self, spans: list[Span]) -> None:
        y = self.y + _ROW - 4
        for span in spans:
            left, right = self.edges[span.first] + 3, self.edges[span.last + 1] - 3
            fits = svg.text_width(span.text, _SMALL) <= right - left
            text = span.text if fits else span.short_text
            self.shapes += [
                svg.text((left + right) / 2, y - 9, text, fill=svg.MUTED, font_size=_SMALL),
                svg.path(f"M{left:g} {y + 4:g}v-4H{right:g}v4", svg.MUTED),
            ]
        self.y += _ROW + 4

    def _shade_rounds(self, top: float) -> None:
        for span in self.timeline.spans[0][-1::-2]:
            left, right = self.edges[span.first], self.edges[span.last + 1]
            self.behind.insert(0, svg.box(left, top, right - left, self.y - top, svg.SHADE, rx=4))

    def _row(self, row: Row, fill: str, **look: object) -> None:
        y = self.y + _ROW / 2 + 1
        self._heading(row.heading, y)
        for column, text in row.cells.items():
            colour = (row.colours or {}).get(column)
            ink = fill if colour is None else svg.ink_of(colour)
            self.shapes.append(svg.text(self.x[column], y, text, "middle", ink, **look))
        self.y += _ROW

    def _tape(self) -> None:
        y = self.y + _TAPE / 2
        self._heading(self.timeline.letters.heading, y)
        for column, position in enumerate(self.timeline.columns.positions):
            left, right = self.edges[column : column + 2]
            if position is None:
                self.shapes.append(
                    svg.text(self.x[column], y - 3, "…", fill=svg.MUTED, font_size=18)
                )
            elif letter := self.timeline.letters.cells.get(column):
                self.shapes += [
                    svg.box(left, self.y, right - left, _TAPE, svg.PAPER, stroke=svg.MUTED),
                    svg.text(self.x[column], y, letter, font_weight="bold"),
                ]
        self.y += _TAPE

    def _track(self, track: Track, anchor: float) -> None:
        """A child's arrows, each with a stem to the height `anchor`, next to its letter."""
        height, is_above = track.lanes * _LANE, track.direction != "backward"
        first = self.y + (height - _LANE / 2 if is_above else _LANE / 2) + 3
        ink = svg.ink_of(track.colour)
        self._heading(heading_of(track), self.y + height / 2 + 3, ink, font_weight="bold")
        for leg in track.legs:
            y = first + leg.lane * (-_LANE if is_above else _LANE)
            self._leg(leg, y, track.colour)
            if leg.is_first:
                x = self.x[leg.start]
                self.behind.append(svg.line(x, y, x, anchor, ink, stroke_dasharray="2 2"))
        self.y += height + 6

    def _leg(self, leg: Leg, y: float, colour: int) -> None:
        ink = {"failed": svg.ALERT, "uncounted": svg.MUTED}.get(leg.role, svg.ink_of(colour))
        thickness = 2.5 if leg.role == "decisive" else 1.3
        way = 1 if leg.rightward else -1
        start = self.x[leg.start] - (0 if leg.is_first else way * _HEAD)
        if leg.result is None:
            turn = f"a{_LANE / 2:g} {_LANE / 2:g} 0 0 {int(not leg.rightward)} 0 -{_LANE}"
            route = f"M{start:g} {y:g}H{self.x[leg.end] + way * _HEAD:g}{turn}"
            self.shapes.append(svg.path(route, ink, stroke_width=thickness))
        else:
            tip = self.x[leg.end] + way * (_pill(leg, leg.end) + _HEAD)
            side = "start" if leg.rightward else "end"
            self.shapes += [
                svg.arrow(start, y, tip, y, ink, stroke_width=thickness),
                svg.text(tip + 4 * way, y, leg.result, side, ink, font_weight="bold"),
            ]
        for column, weight in leg.weights.items():
            is_origin = leg.is_first and column == leg.start
            x, half = self.x[column], _pill(leg, column)
            fill, pen = (ink, svg.PAPER) if is_origin else (svg.PAPER, ink)
            self.shapes += [
                svg.box(x - half, y - 8, 2 * half, 16, fill, rx=8, stroke=ink),
                svg.text(x, y, weight, fill=pen, font_size=_SMALL),
            ]

    def _chart(self) -> None:
        """The running aggregate as a line, and the word's value dashed."""
        levels = {
            self.x[column] + 24 * ((i + 0.5) / len(some) - 0.5): level
            for column, some in self.timeline.levels.items()
            for i, level in enumerate(some)
            if isinstance(level, Fraction)
        }
        limit = self.timeline.limit
        heights = [*levels.values(), *([limit] if isinstance(limit, Fraction) else [])]
        if len(set(levels.values())) < 2:
            return
        low, high = min(heights), max(heights)

        def y_of(level: Fraction) -> float:
            return self.y + 8 + (_CHART - 18) * float((high - level) / (high - low))

        if isinstance(limit, Fraction):
            ends = self.edges[0], y_of(limit), self.edges[-1], y_of(limit)
            self.shapes.append(svg.line(*ends, svg.MUTED, stroke_dasharray="4 3"))
            self._heading(f"→ {brief(limit, 7)}", y_of(limit))
        points = [(x, y_of(level)) for x, level in levels.items()]
        self.shapes.append(svg.path("M" + "L".join(f"{x:g} {y:g}" for x, y in points), svg.INK))
        self.shapes += [element("circle", cx=x, cy=y, r=2.5, fill=svg.INK) for x, y in points]
        self.y += _CHART

    def _mark(self, top: float) -> None:
        if (mark := self.timeline.mark) is None:
            return
        x = self.x[mark.column]
        if mark.kind == "cut" and not mark.is_inside:
            x = self.edges[mark.column + 1]
            look = {"stroke_width": 1.5, "stroke_dasharray": "5 3"}
            self.shapes.append(svg.line(x, top, x, self.y + 10, svg.ALERT, **look))
        else:
            self.shapes.append(svg.arrowhead(x, self.y + 2, 0, -1, svg.ALERT))
        self.shapes.append(svg.text(x, self.y + 19, mark.kind, fill=svg.ALERT, font_weight="bold"))
        self.y += 28


def _pill(leg: Leg, column: int) -> float:
    """Half the width of the box around a weight, or 0 if the leg has none in that column."""
    weight = leg.weights.get(column)
    return 0 if weight is None else max(8, svg.text_width(weight, _SMALL) / 2 + 4)
