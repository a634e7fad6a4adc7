"""A two-way child as two one-way halves, by crossing sequences.

Seen from a boundary between two positions, a run is a set of *trips* to the side away from the
call: it crosses in one state, and either comes back in another or stops out there. That set is the
state of a half. At each position the half guesses how its trips pass through, collects the weights
of the moves made there, and hands on the trips that go further.

Only runs that repeat no state at a position are followed, which makes the sets finite. That loses
no best run unless a loop can have a negative weight; `may_gain_by_looping` tells.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from binwa._kernels.components import components
from binwa._kernels.graph import Graph
from binwa._kernels.paths import negative_cycle
from binwa._lowering.effort import Effort
from binwa._lowering.halves import DONE, Halves, Start, tabulate
from binwa._lowering.written import LEFT, RIGHT, Weight, Written, whole_multiples
from binwa._model.numbering import Numbering
from binwa._model.table import State

_STOP = -1
_Trips: TypeAlias = frozenset[tuple[int, int]]
"""Each trip is the state in which it sets out, and the state in which it comes back or _STOP."""
_Passage: TypeAlias = tuple[Weight, frozenset[int], tuple[tuple[int, int, int], ...]]
"""The weight collected at a position, the states that read it, and each trip on with its side."""


def two_way(child: Written, edge: int, effort: Effort) -> Halves:
    """The halves of a two-way child. `edge` is the number of the letter `^`."""
    crossing = _Crossing(child, edge, effort.meter())
    states: dict[int, Numbering[_Trips]] = {LEFT: Numbering(), RIGHT: Numbering()}

    def state_of(passage: _Passage, side: int) -> int:
        trips = _trips(passage, side)
        return DONE if trips is None else states[side](trips)

    starts: dict[State | None, dict[int, list[Start]]] = {entry: {} for entry in child.entries}
    for entry, initial in child.entries.items():
        for state, paid in initial:
            for letter in child.moves[state].keys() - {edge}:
                starts[entry].setdefault(letter, []).extend(
                    Start(passage[0], state_of(passage, RIGHT), state_of(passage, LEFT))
                    for passage in crossing.passages(
                        state, _STOP, letter, None, (paid, frozenset([state]), ())
                    )
                )
    ahead = tabulate(states[RIGHT], lambda trips: crossing.moves(trips, RIGHT), effort)
    behind = tabulate(states[LEFT], lambda trips: crossing.moves(trips, LEFT), effort)
    return Halves(starts, ahead, behind)


def may_gain_by_looping(child: Written) -> bool:
    """False only if no run can return to a state at a position with a negative weight."""
    moves = [
        (source, *move)
        for source, row in enumerate(child.moves)
        for some in row.values()
        for move in some
    ]
    graph, order = Graph.from_edges(len(child.moves), (m[0] for m in moves), (m[1] for m in moves))
    component = components(graph)
    sides: dict[int, set[int]] = {}
    for source, target, _, side in moves:
        if component[source] == component[target]:
            sides.setdefault(component[source], set()).add(side)
    turning = bytes(len(sides.get(component[moves[i][0]], ())) == 2 for i in order)
    weights = whole_multiples([moves[i][2] for i in order])
    return negative_cycle(graph, weights, turning) is not None


def with_detour(child: Written) -> Written:
    """The child twice over, free to pass once from the first copy to the second.

    Whatever position some run reaches is then reached by a run that repeats no state.
    """
    size = len(child.moves)
    moves = [
        {
            letter: [(q + copy, w, side) for q, w, side in some for copy in copies]
            for letter, some in row.items()
        }
        for copies in ((0, size), (size,))
        for row in child.moves
    ]
    return Written(child.entries, moves, {q + size: w for q, w in child.stops.items()})


class _Crossing:
    """The ways in which trips pass through one position."""

    def __init__(self, child: Written, edge: int, tick: Callable[[], None]) -> None:
        self.child = child
        self.edge = edge
        self.tick = tick
        self.ends = {side: self._possible_ends(side) for side in (LEFT, RIGHT)}

    def moves(self, trips: _Trips, side: int) -> Iterator[tuple[int, _Trips | None, Weight]]:
        """The moves of the half on one side."""
        first = frozenset(state for state, _ in trips)
        for letter in self.child.moves[min(first)]:
            if letter == self.edge and side == RIGHT:
                continue
            passages: list[_Passage] = [(0, first, ())]
            for state, end in sorted(trips):
                passages = [
                    longer
                    for passage in passages
                    for longer in self.passages(state, end, letter, -side, passage)
                ]
            yield from ((letter, _trips(passage, side), passage[0]) for passage in passages)

    def passages(
        self, state: int, end: int, letter: int, home: int | None, so_far: _Passage
    ) -> Iterator[_Passage]:
        """Each way to extend a passage by one trip, which came from the side `home`."""
        pending = [(state, so_far)]
        while pending:
            state, (collected, seen, trips) = pending.pop()
            for target, weight, side in self.child.moves[state].get(letter, ()):
                self.tick()
                total = collected + weight
                if end == _STOP and target in self.child.stops:
                    yield total + self.child.stops[target], seen, trips
                if side == home:
                    if target == end:
                        yield total, seen, trips
                elif letter != self.edge and all(trip[:2] != (side, target) for trip in trips):
                    for back in self.ends[side][target] - seen:
                        longer = (*trips, (side, target, back))
                        if back != _STOP:
                            pending.append((back, (total, seen | {back}, longer)))
                        elif end == _STOP:
                            yield total, seen, longer

    def _possible_ends(self, side: int) -> list[set[int]]:
        """For each state, all the ways in which a trip to that side might end, on some word."""
        ends: list[set[int]] = [set() for _ in self.child.moves]
        known = -1
        while known < (known := sum(map(len, ends))):
            for state in reversed(range(len(ends))):
                for letter in self.child.moves[state]:
                    if letter != self.edge or side == LEFT:
                        ends[state] |= self._ends_on(state, letter, side, ends)
        return ends

    def _ends_on(self, state: int, letter: int, side: int, ends: list[set[int]]) -> set[int]:
        found = set()
        here = Numbering([state])
        for reading in here:
            if reading == _STOP:
                found.add(_STOP)
                continue
            for target, _, to in self.child.moves[reading].get(letter, ()):
                self.tick()
                if target in self.child.stops:
                    found.add(_STOP)
                if to != side:
                    found.add(target)
                elif letter != self.edge:
                    for back in ends[target]:
                        here(back)
        return found


def _trips(passage: _Passage, side: int) -> _Trips | None:
    return frozenset((state, end) for to, state, end in passage[2] if to == side) or None
