"""Carry a state along blocks of cells, leaping over repetitions by induction.

A state maps keys to numbers, and a step turns a state and a cell into the next state and a new
cell. Inside a block the sweep takes repetitions one by one until the states seem to follow a
pattern: a period, over which each number moves along a line or a parabola. That is only a guess.
To prove it, the sweep runs one period on the pattern itself, with a ranging variable for the
number of periods. If the pattern comes out one period further on, it holds up to the variable's
horizon, and the sweep leaps there. So a transient of 10^18 rounds is one leap.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from binwa._evaluation.blocks import MOST_PERIOD, Block, Items, depends, in_late_rounds, mirrored
from binwa._evaluation.numbers import (
    BOTTOM,
    ROUND,
    Num,
    ResidueError,
    UndecidedError,
    Variable,
    substituted,
    variables,
)
from binwa._evaluation.patterns import State as State
from binwa._evaluation.patterns import follow, guesses
from binwa._model.budget import Budget
from binwa._model.values import INF

Step: TypeAlias = Callable[[State, Any], tuple[State, Any]]

MOST_WORK = 10_000_000
"""How many numbers a sweep may compute in the repetitions of a block without finding a pattern."""

_FREE_REPETITIONS = 16
_MOST_EARLY_ROUNDS = 100
_POLL = 1023
_MANY = 64


class HistoryError(UndecidedError):
    """A sum over all past counts of `^N` keeps gaining terms. A longer period may shorten it."""


class Sweep:
    def __init__(self, step: Step, budget: Budget) -> None:
        self._step = step
        self._budget = budget
        self._work = 0

    def forward(self, state: State, items: Items) -> tuple[State, Items]:
        """The last state, and the new cells."""
        step = self._step
        result: Items = []
        for i, item in enumerate(items):
            if not i & _POLL or len(state) > _MANY:
                self._budget.check()
            if type(item) is Block:
                state = self._repeat(state, item, result)
            else:
                state, cell = step(state, item)
                result.append(cell)
        return state, result

    def backward(self, state: State, items: Items) -> tuple[State, Items]:
        """Likewise from right to left, over finite items."""
        state, result = self.forward(state, mirrored(items))
        return state, mirrored(result)

    def from_infinity(self, items: Items, far: State | None = None, adds: bool = True) -> Items:
        """The new cells from right to left over an infinite word.

        The step `adds` up costs and takes minima, or else it has finitely many states. The state
        far ahead is empty, unless one is given that a round leaves as it is.
        """
        state, tail, settled = in_late_rounds(items[-1], lambda t: self._settle(t, far or {}, adds))
        start = 0 if tail.variable is None else tail.variable.least
        if start == 0:
            return [*self.backward(tail.moved(state, 0, 0), items[:-1])[1], settled]
        if start == INF or (tail.rounds and start > _MOST_EARLY_ROUNDS):
            raise UndecidedError("the runs settle only after too many rounds")
        early: Items = [Block(tail.body, start, tail.variable)]
        if tail.rounds:
            early = _joined([tail.at(index) for index in range(int(start))])
        late = settled.strided(start, 1, Variable(ROUND), INF)
        return [*self.backward(tail.moved(state, start, start), items[:-1] + early)[1], late]

    def _settle(self, tail: Block, state: State, adds: bool) -> tuple[State, Block, Block]:
        """The state before a late round: the limit of looking ever more rounds ahead.

        If a number still falls after more rounds than there are keys, its best run meets one key
        twice and is better than the run without that cycle. Each further copy gains again.
        """
        depth = 0
        while True:
            before, body = self.backward(tail.next(state), tail.body)
            depth += 1
            for key, number in state.items() if adds else ():
                if number is BOTTOM or (depth > len(before) and before[key] != number):
                    before[key] = BOTTOM
            if before == state:
                return state, tail, Block(body, INF, tail.variable, tail.rounds)
            state = before
            self._count_work(depth, state, tail)

    def _repeat(self, state: State, block: Block, result: Items) -> State:
        done: Num = 0
        states, outputs, attempt = [state], [], 1
        while done < block.count:
            state, output = self.forward(state, block.at(done))
            done += 1
            states.append(state)
            outputs.append(output)
            self._count_work(len(outputs), state, block)
            if len(outputs) < attempt:
                continue
            attempt += 1 + attempt // 4
            for period, pattern in guesses(states, block):
                leap = self._leap(block, done - period, period, pattern, outputs)
                if leap is not None:
                    state, done, leapt = leap
                    result += [*_joined(outputs[:-period]), leapt]
                    states, outputs, attempt = [state], [], 1
                    break
        result += _joined(outputs)
        return state

    def _leap(
        self, block: Block, start: Num, period: int, pattern: list[State], outputs: list[Items]
    ) -> tuple[State, Num, Block] | None:
        """The state and the repetition after a leap from `start`, and the block leapt over."""
        stride = 1
        while stride * period <= MOST_PERIOD or stride == 1:
            length = stride * period
            count = INF if block.count == INF else (block.count - start) // length
            if count < 2:
                return None
            if block.variable is None and len(pattern) == 1:
                leapt = Block(_joined(outputs[-period:]), count)
                return pattern[0], INF if count == INF else start + count * length, leapt
            variable = Variable(ROUND if count == INF else None, count)
            try:
                return self._prove(
                    block, start, length, follow(pattern, variable, stride), variable
                )
            except ResidueError as error:
                if error.variable is not variable:
                    raise
                stride *= error.modulus
        return None

    def _prove(
        self, block: Block, start: Num, length: int, guess: State, variable: Variable
    ) -> tuple[State, Num, Block] | None:
        part = block.strided(start, length, variable, variable.horizon)
        state, body = self.forward(guess, part.body)
        count, variable.horizon = variable.horizon, None
        expected = {
            k: substituted(x, variable, variable.value + 1, part.rounds) for k, x in guess.items()
        }
        if state != expected or count < 2 or (block.rounds and count != INF):
            return None
        leapt = Block(
            body, count, variable if block.rounds or depends(body, variable) else None, part.rounds
        )
        if count == INF:
            return state, INF, leapt
        state = {key: substituted(number, variable, count) for key, number in guess.items()}
        return state, start + count * length, leapt

    def _count_work(self, repetitions: int, state: State, block: Block) -> None:
        self._budget.check()
        if repetitions > _FREE_REPETITIONS:
            self._work += (len(state) + 4) * len(block.body)
            if block.rounds and any(2 * variables(x) > repetitions for x in state.values()):
                raise HistoryError("a child adds up the counts of ^N with no short period")
            if self._work > MOST_WORK:
                raise UndecidedError(f"the runs show no pattern in {repetitions:,} repetitions")


def _joined(outputs: list[Items]) -> Items:
    return [item for output in outputs for item in output]
