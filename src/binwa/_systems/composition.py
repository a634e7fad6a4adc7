"""Systems that run side by side, and take a letter together if several of them have it.

All parts are explored at once, since some of them alone may reach far more states than the whole.
A state is coded as one number, whose digit i, in the base of system i's size, is the state of
system i. It then costs one dictionary entry, and a move is an addition.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, product
from operator import mul
from typing import cast

from binwa._model.automata import MOST_STATES, System
from binwa._model.errors import InputError
from binwa._model.exploration import explore
from binwa._systems.moves import Moves
from binwa._systems.product import product_system


def compose(
    *systems: System, interleave: Iterable[str] = (), max_states: int = MOST_STATES
) -> System:
    """The systems in parallel. A state is a tuple of their states, and their fairness sets stay.

    A letter moves all the systems that have it somewhere, at once, while the others wait. A letter
    in `interleave`, such as an internal step, moves one of them at a time. Past `max_states`, or
    when memory runs short, this raises `LimitError`.

    >>> ping = System(initial=0, transitions=[(0, "a", 1), (1, "sync", 0)])
    >>> pong = System(initial=0, transitions=[(0, "b", 1), (1, "sync", 0)])
    >>> compose(ping, pong).states
    ((0, 0), (1, 0), (0, 1), (1, 1))
    """
    _check(systems)
    rule = _Rule(systems, {interleave} if isinstance(interleave, str) else set(interleave))
    starts = rule.starts()
    table = explore(starts, rule.successors, max_states)
    codes = cast(Sequence[int], table.states)
    parts = [[code // place % size for code in codes] for place, size in rule.digits]
    # A letter that is blocked for good stays blocked in a further composition.
    table = replace(table, letters=tuple(dict.fromkeys([*table.letters, *rule.owners])))
    return product_system(systems, parts, table, len(starts))


def _check(systems: tuple[System, ...]) -> None:
    if not systems:
        raise InputError("compose needs at least one system")
    for system in systems:
        if not isinstance(system, System):
            raise InputError(
                f"compose takes systems, not {system!r:.80}", hint="pass a list as compose(*parts)"
            )
        if system._guards is not None:
            raise InputError(
                "an automaton over propositions has no letters to synchronise on",
                hint="pass it to the question, beside the model: system=[model, assumption]",
            )


class _Rule:
    """The first system that has a letter proposes it, and the others that have it must follow."""

    def __init__(self, systems: Sequence[System], free: set[str]) -> None:
        sizes = [len(system.states) for system in systems]
        self._places = list(accumulate(sizes[:-1], mul, initial=1))
        self.digits = list(zip(self._places, sizes, strict=True))
        self.owners: dict[str, list[int]] = {}
        for number, system in enumerate(systems):
            for letter in system._table.letters:
                self.owners.setdefault(str(letter), []).append(number)
        self._systems = systems
        self._free = free
        self._moves = [Moves(system) for system in systems]
        self._shifts = cache(self._find_shifts)
        self._proposals = cache(self._find_proposals)

    def starts(self) -> list[int]:
        choices = product(*(system._initial for system in self._systems))
        return [sum(map(mul, states, self._places)) for states in choices]

    def successors(self, code: int) -> Iterator[tuple[str, int]]:
        states = [code // place % size for place, size in self.digits]
        for number, state in enumerate(states):
            for letter, shifts, followers in self._proposals(number, state):
                for other in followers:
                    theirs = self._shifts(other, states[other]).get(letter, ())
                    shifts = [mine + their for mine in shifts for their in theirs]
                    if not shifts:
                        break
                for shift in shifts:
                    yield letter, code + shift

    def _find_shifts(self, number: int, state: int) -> dict[str, list[int]]:
        """By letter, what the moves of one system add to the code."""
        letters = self._systems[number]._table.letters
        shifts: dict[str, list[int]] = {}
        for letter, target in self._moves[number].of(state):
            shift = (target - state) * self._places[number]
            shifts.setdefault(str(letters[letter]), []).append(shift)
        return shifts

    def _find_proposals(self, number: int, state: int) -> list[tuple[str, list[int], list[int]]]:
        return [
            (letter, shifts, [] if letter in self._free else self.owners[letter][1:])
            for letter, shifts in self._shifts(number, state).items()
            if letter in self._free or self.owners[letter][0] == number
        ]
