"""What every product of systems shares: a state is a tuple, and all fairness sets stay."""

from collections.abc import Sequence
from dataclasses import replace

from binwa._kernels.graph import gather, scatter, where
from binwa._model.automata import System
from binwa._model.table import Table


def product_system(
    systems: Sequence[System], parts: Sequence[Sequence[int]], table: Table[None], starts: int
) -> System:
    """The system of a table whose first states are initial. Its state j has `parts[i][j]` in i."""
    names, accepting = [], []
    for system, part in zip(systems, parts, strict=True):
        names.append(map(system.states.__getitem__, part))
        masks = (scatter(len(system.states), fair) for fair in system._accepting)
        accepting += [where(gather(mask, part)) for mask in masks]
    table = replace(table, states=tuple(zip(*names, strict=True)))
    return System._numbered(table, range(starts), accepting)
