"""Automata looked up state by state, so that the cost follows the word and not the spec."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from binwa._evaluation.layout import Layout
from binwa._evaluation.numbers import UndecidedError
from binwa._kernels.graph import grouped
from binwa._model.automata import Automaton, Child
from binwa._model.budget import Budget
from binwa._model.functions import Fold
from binwa._model.table import Letter, Table
from binwa._model.values import exact

States: TypeAlias = frozenset[int]

Row: TypeAlias = tuple[int, int, int, int, int | None]
"""A child's move: source, target, cost, heading, and its cost if it is the last, or None."""

MOST_MEMORIES = 50_000
"""How many memories the value function of one child may pass through on a word."""

_FEW = 16
_POLL = 4095
_rows_by_source: WeakKeyDictionary[Table[Any], Any] = WeakKeyDictionary()


class Lookup:
    """The transitions of an automaton by source and letter."""

    def __init__(self, automaton: Automaton[Any]) -> None:
        self._table = table = automaton._table
        if table not in _rows_by_source:
            _rows_by_source[table] = grouped(table.source, len(table.states))
        self._first, self._rows = _rows_by_source[table]
        self._accepting = automaton._accepting
        self._moves: dict[int, dict[Letter, dict[tuple[int, int], None]]] = {}
        self.all_marks = (1 << len(self._accepting)) - 1
        self.marks = cache(self._marks)

    def moves(self, state: int, letter: Letter) -> Iterable[tuple[int, int]]:
        """The target and the number of the label of each transition."""
        if state not in self._moves:
            table, moves = self._table, self._moves.setdefault(state, {})
            for row in self._rows[self._first[state] : self._first[state + 1]]:
                found = moves.setdefault(table.letters[table.letter[row]], {})
                found[table.target[row], table.label[row]] = None
        return self._moves[state].get(letter, ())

    def _marks(self, state: int) -> int:
        """The accepting sets that hold the state, as bits."""
        return sum(1 << i for i, states in enumerate(self._accepting) if state in states)


class Memories:
    """Numbers for the memories of a fold, the initial one being 0."""

    def __init__(self, fold: Fold, name: str) -> None:
        self._fold, self._name = fold, name
        self._memories = [fold.initial]
        self._numbers: dict[Hashable, int] = {fold.initial: 0}

    def step(self, number: int, weight: Fraction) -> int | None:
        memory = self._fold.step(self._memories[number], weight)
        if memory is None:
            return None
        if (found := self._numbers.setdefault(memory, len(self._memories))) == len(self._memories):
            self._memories.append(memory)
            if found > MOST_MEMORIES:
                raise UndecidedError(
                    f"the value function of the child '{self._name}' needs more than "
                    f"{MOST_MEMORIES:,} memories on this word"
                )
        return found

    def result(self, number: int) -> Fraction | None:
        result = self._fold.result(self._memories[number])
        return None if result is None else exact(result)


class Move(NamedTuple):
    target: int
    weight: Fraction
    """As written."""
    heading: int
    """-1 for left, 1 for right."""
    stop: Fraction | None
    """What the fold returns if the child stops here, 0 without one. None if it cannot stop."""


class Walker:
    """A child with a fold in its state: `memory * size + state`, so a call starts in `state`."""

    def __init__(self, child: Child, fold: Fold | None) -> None:
        self.child = child
        self.size = len(child.states)
        self._lookup = Lookup(child)
        self._memories = None if fold is None else Memories(fold, child.name)
        self.found: dict[tuple[int, Letter], list[Move]] = {}

    def moves(self, state: int, letter: Letter) -> list[Move]:
        if (state, letter) not in self.found:
            memory, own = divmod(state, self.size)
            moves = (self._move(memory, *move) for move in self._lookup.moves(own, letter))
            self.found[state, letter] = [move for move in moves if move is not None]
        return self.found[state, letter]

    def successors(self, states: States, letter: Letter) -> tuple[States, States]:
        moves = [move for state in states for move in self.moves(state, letter)]
        left = frozenset(move.target for move in moves if move.heading < 0)
        return left, frozenset(move.target for move in moves if move.heading > 0)

    def _move(self, memory: int, target: int, label: int) -> Move | None:
        step = self.child._table.labels[label]
        heading = -1 if step.move == "left" or self.child.direction == "backward" else 1
        accepts = target in self.child._accepting[0]
        if self._memories is None:
            return Move(target, step.weight, heading, Fraction(0) if accepts else None)
        after = self._memories.step(memory, step.weight)
        if after is None:
            return None
        stop = self._memories.result(after) if accepts else None
        return Move(after * self.size + target, step.weight, heading, stop)


def spread(
    layout: Layout,
    seeds: Iterable[tuple[int, States]],
    successors: Callable[[States, Letter], tuple[States, States]],
    budget: Budget,
) -> list[States]:
    """For each site, the states in which an automaton might read it, whatever the counts are.

    It starts at the seeds. `successors` tells in which states it moves left, and right.
    """
    letters, jumps, successors = layout.letters, layout.jumps, cache(successors)
    returns: dict[int, list[int]] = {}
    for last, firsts in jumps.items():
        for first in firsts:
            returns.setdefault(first, []).append(last)
    found: list[Any] = [frozenset()] * len(letters)
    shared: dict[States, States] = {}
    todo, steps = list(seeds), 0
    while todo:
        site, states = todo.pop()
        if not 0 <= site < len(letters) or states <= (known := found[site]):
            continue
        if not (steps := steps + 1) & _POLL:
            budget.check()
        if not known:
            found[site] = states
        elif len(known) < _FEW:
            states, joined = states - known, states | known
            found[site] = shared.setdefault(joined, joined)
        else:
            states -= known
            found[site] = known = known if type(known) is set else set(known)
            known |= states
        left, right = successors(states, letters[site])
        if left:
            todo.append((site - 1, left))
            if site in returns:
                todo += [(last, left) for last in returns[site]]
        if right:
            todo.append((site + 1, right))
            if site in jumps:
                todo += [(first, right) for first in jumps[site]]
    return [frozenset(states) for states in found]
