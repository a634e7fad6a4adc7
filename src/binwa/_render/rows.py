"""Panels as SVG without Graphviz, for notebooks.

The states of an automaton stand in one row, in depth-first order. A loop goes above its state, an
edge to the next state goes straight, and every other edge runs in a lane below the row.
"""

from collections.abc import Sequence

from binwa._render import svg
from binwa._render.cards import Card, stack
from binwa._render.diagram import Arrow, Panel
from binwa._render.lanes import Lanes
from binwa._render.markup import element

_SPACE = 16
_LINE = 15
_LABEL_SIZE = 12
_START = 30
_LOOP = 22


def to_svg(panels: list[Panel]) -> str:
    return stack(
        [Card(row.panel, row.width, row.height, row.shapes()) for row in map(_Row, panels)]
    )


class _Row:
    """The geometry of one panel. `x` and `half` hold each state's centre and half its width."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        order = _depth_first(panel)
        rank = {state: i for i, state in enumerate(order)}
        self.loops = {a.source: a for a in panel.arrows if a.source == a.target}
        self.straight = {a.source: a for a in panel.arrows if rank[a.target] == rank[a.source] + 1}
        others = [a for a in panel.arrows if rank[a.target] - rank[a.source] not in (0, 1)]
        self.below = sorted(others, key=lambda a: abs(rank[a.target] - rank[a.source]))
        self.ports = {state: self._ports_of(state, rank) for state in order}
        self.half = {
            state: max(_width(node.lines, svg.FONT_SIZE) / 2 + 14, 5 * len(self.ports[state]) + 8)
            for state, node in enumerate(panel.nodes)
        }
        self.x: dict[int, float] = {}
        self.width = self._place(order)
        self.reach = max(len(node.lines) for node in panel.nodes) * _LINE / 2 + 9
        above = [_LOOP + self.reach + _LINE * len(arrow.lines) for arrow in self.loops.values()]
        above += [_LINE * len(arrow.lines) for arrow in self.straight.values()]
        self.y = max([self.reach, *above])
        self.lane_y, self.height = self._place_lanes()

    def _ports_of(self, state: int, rank: dict[int, int]) -> list[Arrow]:
        """The edges below that meet a state, left to right, so that nested ones do not cross."""
        met = [arrow for arrow in self.below if state in (arrow.source, arrow.target)]
        left = [arrow for arrow in met if min(rank[arrow.source], rank[arrow.target]) < rank[state]]
        return left + [arrow for arrow in reversed(met) if arrow not in left]

    def _place(self, order: list[int]) -> float:
        """Set each state's centre, leaving room for labels, and return the width that they take."""
        edge = labels_end = 0.0
        for state in order:
            loop = _width(self.loops[state].lines) / 2 if state in self.loops else 0
            under = max((_width(arrow.lines) / 2 for arrow in self.ports[state]), default=0)
            start = _START * (self.panel.nodes[state].initial and state == order[0])
            self.x[state] = max(edge + start + self.half[state], labels_end + max(loop, under))
            labels_end = self.x[state] + max(loop, under, self.half[state]) + _SPACE
            onward = _width(self.straight[state].lines) if state in self.straight else 0
            edge = self.x[state] + max(self.half[state], loop) + max(onward + 28, 52)
        return labels_end - _SPACE

    def _place_lanes(self) -> tuple[list[float], float]:
        """How far down each edge below the row runs, and where the last lane ends."""
        packed, lanes = Lanes(), []
        for arrow in self.below:
            low, high = sorted(self._ends(arrow))
            spill = max(0, (_width(arrow.lines) - (high - low)) / 2) + 4
            lanes.append(packed.take(low - spill, high + spill))
        tops = [self.y + self.reach + 18 * bool(lanes)]
        for lane in range(max(lanes, default=-1) + 1):
            lines = max(len(a.lines) for a, i in zip(self.below, lanes, strict=True) if i == lane)
            tops.append(tops[-1] + lines * _LINE + 10)
        return [tops[lane] for lane in lanes], tops[-1] - 6 * bool(lanes)

    def _ends(self, arrow: Arrow) -> list[float]:
        return [
            self.x[state] + 10 * (self.ports[state].index(arrow) - (len(self.ports[state]) - 1) / 2)
            for state in (arrow.source, arrow.target)
        ]

    def shapes(self) -> str:
        lanes = list(zip(self.below, self.lane_y, strict=True))
        shapes = [self._lane(arrow, y) for arrow, y in lanes]
        shapes += [self._label(arrow, sum(self._ends(arrow)) / 2, y + 3) for arrow, y in lanes]
        shapes += map(self._loop, self.loops.values())
        shapes += map(self._straight, self.straight.values())
        return "\n".join([*shapes, *map(self._state, self.x)])

    def _state(self, state: int) -> str:
        node, x, half = self.panel.nodes[state], self.x[state], self.half[state]
        shapes = [
            svg.box(
                *(x - half + inset, self.y - self.reach + inset),
                *(2 * (half - inset), 2 * (self.reach - inset)),
                svg.PAPER,
                rx=10 - inset,
                stroke=self._ink(),
            )
            for inset in ((0, 3) if node.accepting else (0,))
        ]
        top = self.y - (len(node.lines) - 1) * _LINE / 2
        shapes += [svg.text(x, top + i * _LINE, line) for i, line in enumerate(node.lines)]
        if node.initial:
            y = self.y if x == min(self.x.values()) else self.y + 9
            shapes.append(element("circle", cx=x - half - 24, cy=y, r=2.5, fill=self._ink()))
            shapes.append(svg.arrow(x - half - 24, y, x - half, y, self._ink()))
        return "".join(shapes)

    def _loop(self, arrow: Arrow) -> str:
        x, y, ink = self.x[arrow.source], self.y - self.reach, self._ink(arrow)
        curve = f"M{x - 8:g} {y:g}c-6 -{_LOOP + 2} 18 -{_LOOP + 2} 16 -6"
        label = self._label(arrow, x, y - _LOOP - _LINE * len(arrow.lines) + 2)
        return svg.path(curve, ink) + svg.arrowhead(x + 8, y, 0, 1, ink) + label

    def _straight(self, arrow: Arrow) -> str:
        start = self.x[arrow.source] + self.half[arrow.source]
        end = self.x[arrow.target] - self.half[arrow.target]
        label = self._label(arrow, (start + end) / 2 - 2, self.y - 3 - _LINE * len(arrow.lines))
        return label + svg.arrow(start, self.y, end, self.y, self._ink(arrow))

    def _lane(self, arrow: Arrow, y: float) -> str:
        (start, end), top, ink = self._ends(arrow), self.y + self.reach, self._ink(arrow)
        turn = 7 if start < end else -7
        route = f"M{start:g} {top:g}V{y - 7:g}q0 7 {turn} 7H{end - turn:g}q{turn} 0 {turn} -7"
        return svg.path(f"{route}V{top + 5:g}", ink) + svg.arrowhead(end, top, 0, -1, ink)

    def _label(self, arrow: Arrow, x: float, top: float) -> str:
        """The lines of an edge, on a patch that hides other edges where they pass."""
        width, tint = _width(arrow.lines), svg.tint_of(self.panel.colour)
        return svg.box(x - width / 2, top, width, _LINE * len(arrow.lines), tint) + "".join(
            svg.text(x, top + (i + 0.5) * _LINE, line, fill=self._ink(arrow), font_size=_LABEL_SIZE)
            for i, line in enumerate(arrow.lines)
        )

    def _ink(self, arrow: Arrow | None = None) -> str:
        colour = None if arrow is None else arrow.colour
        return svg.ink_of(self.panel.colour if colour is None else colour)


def _depth_first(panel: Panel) -> list[int]:
    """The states in an order that puts many edges between neighbours."""
    starts = sorted(range(len(panel.nodes)), key=lambda state: not panel.nodes[state].initial)
    order: dict[int, None] = {}
    stack = starts[::-1]
    while stack:
        state = stack.pop()
        if state not in order:
            order[state] = None
            stack += [arrow.target for arrow in reversed(panel.arrows) if arrow.source == state]
    return list(order)


def _width(lines: Sequence[str], size: float = _LABEL_SIZE) -> float:
    return max(svg.text_width(line, size) for line in lines)
