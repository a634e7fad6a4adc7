"""`min`, `max` and bounded sums of a one-way child, folded from the last weight to the first.

The state of the sweep holds, for each state of the child, the memories that the runs from there end
with. They are kept as numbers and not as keys, so the sweep can leap along a sum that rises slowly
through a wide range.
"""

from typing import Any

from binwa._evaluation.machines import Row
from binwa._evaluation.memory import from_the_end
from binwa._evaluation.sweep import State
from binwa._model.functions import BoundedSum, ChildFunction
from binwa._model.spec import changed


class Folding:
    """Weights come multiplied by the absolute value of `unit`. Its sign tells what is best."""

    def __init__(self, function: ChildFunction, unit: int) -> None:
        self._keeps_order = True
        if isinstance(function, BoundedSum):
            self._keeps_order = (function.scope, function.rule) == ("suffix", "clamp")
            low, high = (int(bound * abs(unit)) for bound in (function.low, function.high))
            function = changed(function, low=low, high=high)
        self._fold: Any = from_the_end(function)
        self._sign = 1 if unit > 0 else -1

    def step(self, beyond: State, rows: list[Row]) -> State:
        """The memories one letter further from the end. Only the best matters if order is kept."""
        known, found = _memories(beyond), dict[int, list[Any]]()
        for source, target, weight, _, last in rows:
            memories = known.get(target, [])
            for memory in memories if last is None else [*memories, self._fold.initial]:
                if (after := self._fold.step(memory, weight)) is not None:
                    found.setdefault(source, []).append(after)
        best = min if self._sign > 0 else max
        return {
            (state, index, part): number
            for state, memories in found.items()
            for index, memory in enumerate(
                [best(memories)] if self._keeps_order else sorted(set(memories))
            )
            for part, number in enumerate(memory)
        }

    def values(self, state: State) -> State:
        """The least signed value from each state of the child."""
        best = {}
        for source, memories in _memories(state).items():
            results = [self._fold.result(memory) for memory in memories]
            if signed := [self._sign * result for result in results if result is not None]:
                best[source] = min(signed)
        return best


def _memories(state: State) -> dict[int, list[Any]]:
    found: dict[int, list[Any]] = {}
    for (source, _, part), number in state.items():
        memories = found.setdefault(source, [])
        memories.append((*memories.pop(), number) if part else (number,))
    return found
