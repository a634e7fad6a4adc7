"""The steps of one call: a breadth-first search for a run that has the call's known value."""

from collections import deque
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from binwa._evaluation.machines import Move, Walker
from binwa._evaluation.memory import in_reading_order, is_sum, summand
from binwa._evaluation.trace import Reading
from binwa._model.automata import Child
from binwa._model.budget import Budget
from binwa._model.table import Letter
from binwa._model.values import Value

_MOST_STEPS = 200_000
"""For all calls of a child together."""


class _Node(NamedTuple):
    position: int
    state: int
    total: Fraction
    before: "_Node | None" = None
    move: Move | None = None


class Reader:
    def __init__(
        self, child: Child, letter: Callable[[int], Letter], sign: int, budget: Budget
    ) -> None:
        """With the sign -1, greater values are better."""
        fold = None if is_sum(child.function) else in_reading_order(child.function)
        self._walker = Walker(child, fold)
        self._letter, self._sign, self._budget = letter, sign, budget
        self._steps = 0

    @property
    def is_spent(self) -> bool:
        return self._steps > _MOST_STEPS

    def readings(
        self, position: int, starts: Iterable[int], value: Value | None, last: int
    ) -> tuple[Reading, ...]:
        """A shortest run with this value, or any accepting one if it is infinite.

        For None, the run that gets furthest, up to the position `last`.
        """
        function = self._walker.child.function
        todo = deque(_Node(position, state, Fraction(0)) for state in sorted(starts))
        best = {node[:2]: node.total for node in todo}
        node = todo[0]
        while todo and not self.is_spent:
            self._budget.check()
            node = todo.popleft()
            if node.position < 0 or (value is None and node.position > last):
                continue
            for move in self._walker.moves(node.state, self._letter(node.position)):
                self._steps += 1
                total = node.total + (summand(function, move.weight) if is_sum(function) else 0)
                after = _Node(node.position + move.heading, move.target, total, node, move)
                if move.stop is not None and (
                    isinstance(value, float) or total + move.stop == value
                ):
                    return self._path(after)
                known = best.get(after[:2])
                if known is None or (value is not None and self._sign * (total - known) < 0):
                    best[after[:2]] = total
                    todo.append(after)
        return self._path(node) if value is None else ()

    def _path(self, node: _Node) -> tuple[Reading, ...]:
        readings, states = [], self._walker.child.states
        while node.before is not None and node.move is not None:
            state = states[node.state % len(states)]
            readings.append(Reading(node.before.position, node.move.weight, state))
            node = node.before
        return tuple(reversed(readings))
