"""The best value of every call of one child, at every position.

Each sweep walks against the child's direction. Its state tells, for each state of the child, the
least that a run from there collects, so one sweep serves all calls, however many overlap.

For a two-way child the state tells what lies on one side: for each state in which the child
crosses over, the least cost of coming back in each state, and of stopping. A run from a position
is a sequence of such trips, so a sweep from the right and one from the left give its value.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from binwa._evaluation.blocks import Items
from binwa._evaluation.layout import Cell, Layout
from binwa._evaluation.machines import Memories, Move, States, Walker, spread
from binwa._evaluation.memory import from_the_end, in_reading_order, is_sum, summand
from binwa._evaluation.numbers import BOTTOM, Num
from binwa._evaluation.sweep import State, Sweep
from binwa._kernels.graph import Graph, scatter
from binwa._kernels.paths import coreachable
from binwa._model.automata import Child
from binwa._model.budget import Budget
from binwa._model.functions import BoundedSum, Fold
from binwa._model.table import Letter

Calls: TypeAlias = tuple[tuple[int, States], ...]
"""The calls made at a site: the number of each, and the states in which it may start."""

Row: TypeAlias = tuple[int, int, Num, int, Num]
"""A move: source, target, cost, heading, and its cost if it is the last, or None."""

STOP = -1
_AHEAD = -1


class Valuer:
    """Adds the value of each call of a child to the cells, under the call's number.

    A call without an accepting run of at least one step gets no value. If the child is not
    `counted`, all its values are 0.
    """

    def __init__(
        self, child: Child, counted: bool, calls: list[Calls], layout: Layout, budget: Budget
    ) -> None:
        self._calls, self._letters, self._budget = calls, layout.letters, budget
        self._function, self._counted = child.function, counted
        reading, self._from_end = self._folds(child)
        self.walker = Walker(child, reading)
        sites = range(len(calls)) if child.direction == "backward" else range(len(calls))[::-1]
        seeds = ((site, starts) for site in sites for _, starts in calls[site])
        self._states = spread(layout, seeds, self.walker.successors, budget)
        self._rows = cache(self._find_rows)
        self._unit = 1

    def numbers(self) -> Iterator[Fraction]:
        """Numbers whose denominators are enough to write every value."""
        if self._counted:
            for moves in self.walker.found.values():
                yield from (
                    number for move in moves for number in (move.weight, move.stop) if number
                )
            if isinstance(self._function, BoundedSum):
                yield from (self._function.low, self._function.high)

    def annotated(self, items: Items, unit: int) -> Items:
        """The items with the values, each multiplied by `unit`."""
        self._unit = unit
        direction = self.walker.child.direction
        if direction == "twoway":
            items = Sweep(self._look_ahead, self._budget).from_infinity(items)
            return Sweep(self._look_back, self._budget).forward({}, items)[1]
        step = self._add if self._from_end is None else self._folding(self._from_end)
        sweep = Sweep(step, self._budget)
        return (
            sweep.forward({}, items)[1] if direction == "backward" else sweep.from_infinity(items)
        )

    def _folds(self, child: Child) -> tuple[Fold | None, Fold | None]:
        """The fold to keep in the child's state, or else the one to run from the end."""
        function = child.function
        if is_sum(function) or not (self._counted or can_drop(child)):
            return None, None
        from_end = None if child.direction == "twoway" else from_the_end(function)
        return (in_reading_order(function), None) if from_end is None else (None, from_end)

    def _scaled(self, number: Fraction) -> int:
        return number.numerator * self._unit // number.denominator if self._counted else 0

    def _row(self, state: int, move: Move) -> Row | None:
        cost = self._scaled(summand(self._function, move.weight)) if is_sum(self._function) else 0
        last = None if move.stop is None else cost + self._scaled(move.stop)
        return state, move.target, cost, move.heading, last

    def _find_rows(self, states: States, letter: Letter) -> list[Row]:
        rows = (self._row(state, m) for state in states for m in self.walker.moves(state, letter))
        return [row for row in rows if row is not None]

    def _record(self, cell: Cell, best: State) -> Cell:
        """Write into the cell the least value of each call, given that of each state."""
        site, values = cell
        for call, starts in self._calls[site]:
            found = [best[state] for state in starts if state in best]
            if found:
                values = {**values, call: min(found)}
        return cell if values is cell[1] else (site, values)

    def _add(self, beyond: State, cell: Cell) -> tuple[State, Cell]:
        site, best = cell[0], dict[int, Num]()
        for source, target, cost, _, last in self._rows(self._states[site], self._letters[site]):
            if target in beyond:
                total = beyond[target] + cost
                if last is None or total < last:
                    last = total
            if last is not None and (source not in best or last < best[source]):
                best[source] = last
        return best, self._record(cell, best) if self._calls[site] else cell

    def _folding(self, fold: Fold) -> Callable[[State, Cell], tuple[State, Cell]]:
        """A step whose state is the pairs of a state and a memory that a run from it ends with."""
        memories = Memories(fold, self.walker.child.name)

        @cache
        def before(states: States, letter: Letter, target: int, memory: int) -> list[Any]:
            pairs = [
                (state, memories.step(memory, move.weight))
                for state, move in into(states, letter).get(target, ())
            ]
            return [pair for pair in pairs if pair[1] is not None]

        @cache
        def into(states: States, letter: Letter) -> dict[int, list[tuple[int, Move]]]:
            moves: dict[int, list[tuple[int, Move]]] = {}
            for state in states:
                for move in self.walker.moves(state, letter):
                    for target in (move.target,) if move.stop is None else (move.target, STOP):
                        moves.setdefault(target, []).append((state, move))
            return moves

        @cache
        def value(memory: int) -> int:
            return self._scaled(memories.result(memory) or Fraction(0))

        def step(beyond: State, cell: Cell) -> tuple[State, Cell]:
            states, letter = self._states[cell[0]], self._letters[cell[0]]
            pairs = {
                pair: 0 for key in ((STOP, 0), *beyond) for pair in before(states, letter, *key)
            }
            if not self._calls[cell[0]]:
                return pairs, cell
            best: State = {}
            for state, memory in pairs:
                best[state] = min(value(memory), best.get(state, value(memory)))
            return pairs, self._record(cell, best)

        return step

    def _look_ahead(self, ahead: State, cell: Cell) -> tuple[State, Cell]:
        site, values = cell
        rows = self._rows(self._states[site], self._letters[site])
        noted = (site, {**values, _AHEAD: ahead}) if self._calls[site] else cell
        return _trips(rows, {1: ahead}), noted

    def _look_back(self, behind: State, cell: Cell) -> tuple[State, Cell]:
        site, values = cell
        rows = self._rows(self._states[site], self._letters[site])
        if self._calls[site]:
            trips = _trips(rows, {-1: behind, 1: values[_AHEAD]})
            cell = site, {call: value for call, value in values.items() if call != _AHEAD}
            cell = self._record(cell, {state: cost for (state, _), cost in trips.items()})
        return _trips(rows, {-1: behind}), cell


class Waiter(Valuer):
    """Gives a value also to the calls that can run for ever, in states that could still accept.

    Every step costs -1 and may be the last, so those are the calls without a least value.
    """

    def __init__(self, child: Child, calls: list[Calls], layout: Layout, budget: Budget) -> None:
        super().__init__(child, False, calls, layout, budget)
        table = child._table
        graph, _ = Graph.from_edges(len(table.states), table.source, table.target)
        self._hopeful = coreachable(graph, scatter(graph.nodes, child._accepting[0]))

    def _folds(self, child: Child) -> tuple[Fold | None, Fold | None]:
        return in_reading_order(child.function) if can_drop(child) else None, None

    def _row(self, state: int, move: Move) -> Row | None:
        is_hopeful = self._hopeful[move.target % self.walker.size]
        return (state, move.target, -1, move.heading, -1) if is_hopeful else None

    def _record(self, cell: Cell, best: State) -> Cell:
        return super()._record(cell, {state: 0 for state, cost in best.items() if cost is BOTTOM})


def can_drop(child: Child) -> bool:
    """Whether the child's function rejects some runs."""
    function = child.function
    return (
        function.rule == "reject"
        if isinstance(function, BoundedSum)
        else isinstance(function, Fold)
    )


def _trips(rows: list[Row], sides: dict[int, State]) -> State:
    """The least cost from each state at a position to `STOP`, or to each state on an open side.

    `sides` holds the trips of the sides that are known. This is Bellman and Ford's algorithm.
    """
    ends: dict[int, State] = {row[0]: {} for row in rows}
    loops = []
    for source, target, cost, heading, last in rows:
        found = [] if last is None else [(STOP, last)]
        if heading not in sides:
            found.append((target, cost))
        for (start, end), more in sides.get(heading, {}).items():
            if start == target and end == STOP:
                found.append((STOP, cost + more))
            elif start == target and end in ends:
                loops.append((source, end, cost + more))
        for end, total in found:
            if end not in ends[source] or total < ends[source][end]:
                ends[source][end] = total
    passes, changed = 0, bool(loops)
    while changed:
        passes, changed = passes + 1, False
        for source, back, cost in loops:
            best = ends[source]
            for end, more in list(ends[back].items()):
                if end not in best or cost + more < best[end]:
                    best[end] = BOTTOM if passes > len(ends) else cost + more
                    changed = True
    return {(source, end): cost for source, best in ends.items() for end, cost in best.items()}
