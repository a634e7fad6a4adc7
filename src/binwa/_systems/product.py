"""The reachable product of systems, given a rule for how they move together.

A state of the product is coded as one number, whose digit i, in the base of system i's size, is
the state of system i. It then costs one dictionary entry, and a move is an addition.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, compress, product
from operator import mul
from typing import cast

from binwa._kernels.graph import Mask, gather, scatter
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.exploration import explore


class Product:
    """`places[i]` is what a unit in digit i is worth."""

    def __init__(self, systems: Sequence[System]) -> None:
        self.systems = systems
        self.sizes = [len(system.states) for system in systems]
        self.places = list(accumulate(self.sizes[:-1], mul, initial=1))
        self._codes: Sequence[int] = ()

    def build(
        self,
        successors: Callable[[int], Iterable[tuple[str, int]]],
        budget: Budget | None = None,
        max_states: int = 2**31 - 1,
    ) -> System:
        """The system with tuples for states, which keeps the fairness sets of all the parts."""
        starts = product(*(system._initial for system in self.systems))
        initial = [sum(map(mul, states, self.places)) for states in starts]
        table = explore(initial, successors, max_states, budget)
        self._codes = cast(Sequence[int], table.states)
        names, accepting = [], []
        for number, system in enumerate(self.systems):
            digits, states = self.digits(number), system.states
            names.append([states[digit] for digit in digits])
            for fair in system._accepting:
                mask = gather(scatter(len(states), fair), digits)
                accepting.append(compress(range(len(digits)), mask))
        table = replace(table, states=tuple(zip(*names, strict=True)))
        return System._numbered(table, range(len(initial)), accepting)

    def digits(self, number: int) -> list[int]:
        """For each state of the product that was built, the state of one system."""
        place, size = self.places[number], self.sizes[number]
        return [code // place % size for code in self._codes]

    def lifted(self, number: int, mask: Mask) -> bytearray:
        """The mask of the product's states in which one system is in one of the masked states."""
        return gather(bytearray(mask), self.digits(number))
