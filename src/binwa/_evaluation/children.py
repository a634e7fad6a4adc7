"""The best value of every call of one child, at every position.

Each sweep walks against the child's direction. Its state tells, for each state of the child, the
least that a run from there collects, so one sweep serves all calls, however many overlap.
A two-way child takes a sweep from each side: see `trips`.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import TypeAlias

from binwa._evaluation.blocks import Items
from binwa._evaluation.folding import Folding
from binwa._evaluation.layout import Cell, Layout
from binwa._evaluation.machines import Move, Row, States, Walker, spread
from binwa._evaluation.memory import in_reading_order, is_sum, summand
from binwa._evaluation.numbers import BOTTOM, Num
from binwa._evaluation.sweep import State, Sweep
from binwa._evaluation.trips import trips
from binwa._kernels.graph import Graph, scatter
from binwa._kernels.paths import coreachable
from binwa._model.automata import Child
from binwa._model.budget import Budget
from binwa._model.functions import BoundedSum, Fold
from binwa._model.table import Letter

Calls: TypeAlias = tuple[tuple[int, States], ...]
"""The calls made at a site: the number of each, and the states in which it may start."""

_NARROW = 32
_AHEAD = -1


class Valuer:
    """Adds the value of each call of a child to the cells, under the call's number.

    A call without an accepting run of at least one step gets no value. If the child is not
    `counted`, its values mean nothing.
    """

    def __init__(
        self, child: Child, counted: bool, calls: list[Calls], layout: Layout, budget: Budget
    ) -> None:
        self._calls, self._letters, self._budget = calls, layout.letters, budget
        self._function, self._counted = child.function, counted
        has_memory = can_drop(child) or (counted and not is_sum(child.function))
        self._is_from_end = has_memory and self._suits_the_end(child)
        is_in_state = has_memory and not self._is_from_end
        self.walker = Walker(child, in_reading_order(child.function) if is_in_state else None)
        sites = range(len(calls)) if child.direction == "backward" else range(len(calls))[::-1]
        seeds = ((site, starts) for site in sites for _, starts in calls[site])
        self._states = spread(layout, seeds, self.walker.successors, budget)
        self._rows = cache(self._find_rows)
        self._unit = 1

    def numbers(self) -> Iterator[Fraction]:
        """Numbers whose denominators are enough to write every value."""
        for moves in self.walker.found.values():
            yield from (number for move in moves for number in (move.weight, move.stop) if number)
        if isinstance(self._function, BoundedSum):
            yield from (self._function.low, self._function.high)

    def annotated(self, items: Items, unit: int) -> Items:
        """The items with the values, each multiplied by `unit`."""
        self._unit = unit
        direction = self.walker.child.direction
        if direction == "twoway":
            items = Sweep(self._look_ahead, self._budget).from_infinity(items)
            return Sweep(self._look_back, self._budget).forward({}, items)[1]
        folding = Folding(self._function, unit) if self._is_from_end else None
        sweep = Sweep(self._add if folding is None else partial(self._fold, folding), self._budget)
        if direction == "backward":
            return sweep.forward({}, items)[1]
        return sweep.from_infinity(items, adds=folding is None)

    def _suits_the_end(self, child: Child) -> bool:
        """Whether to fold from the end, rather than keep the memory in the child's state.

        From the end a prefix sum has many more memories, but without a fork there is just one run.
        """
        function, table = child.function, child._table
        if child.direction == "twoway" or isinstance(function, Fold):
            return False
        if not isinstance(function, BoundedSum) or function.scope == "suffix":
            return True
        widths = (_NARROW * abs(step.weight) for step in table.labels if step.weight)
        is_wide = any(width < function.high - function.low for width in widths)
        return is_wide and len(set(zip(table.source, table.letter, strict=True))) == len(table)

    def _scaled(self, number: Fraction) -> int:
        return number.numerator * self._unit // number.denominator if self._counted else 0

    def _row(self, state: int, move: Move) -> Row | None:
        cost = self._scaled(summand(self._function, move.weight)) if is_sum(self._function) else 0
        if self._is_from_end:
            cost = int(move.weight * abs(self._unit))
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

    def _fold(self, folding: Folding, beyond: State, cell: Cell) -> tuple[State, Cell]:
        site = cell[0]
        state = folding.step(beyond, self._rows(self._states[site], self._letters[site]))
        return state, self._record(cell, folding.values(state)) if self._calls[site] else cell

    def _look_ahead(self, ahead: State, cell: Cell) -> tuple[State, Cell]:
        site, values = cell
        rows = self._rows(self._states[site], self._letters[site])
        noted = (site, {**values, _AHEAD: ahead}) if self._calls[site] else cell
        return trips(rows, {1: ahead}, self._budget), noted

    def _look_back(self, behind: State, cell: Cell) -> tuple[State, Cell]:
        site, values = cell
        rows = self._rows(self._states[site], self._letters[site])
        if self._calls[site]:
            found = trips(rows, {-1: behind, 1: values[_AHEAD]}, self._budget)
            cell = site, {call: value for call, value in values.items() if call != _AHEAD}
            cell = self._record(cell, {state: cost for (state, _), cost in found.items()})
        return trips(rows, {-1: behind}, self._budget), cell


class Waiter(Valuer):
    """Gives a value also to the calls that can run for ever, in states that could still accept.

    Every step costs -1 and may be the last, so those are the calls without a least value.
    """

    def __init__(self, child: Child, calls: list[Calls], layout: Layout, budget: Budget) -> None:
        super().__init__(child, False, calls, layout, budget)
        table = child._table
        graph, _ = Graph.from_edges(len(table.states), table.source, table.target)
        self._hopeful = coreachable(graph, scatter(graph.nodes, child._accepting[0]))

    def _suits_the_end(self, child: Child) -> bool:
        return False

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
