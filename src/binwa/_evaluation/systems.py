"""Whether a system has an accepting run on a word."""

from contextlib import nullcontext
from typing import Any

from binwa._evaluation.blocks import MOST_PERIOD, Items
from binwa._evaluation.layout import Cell, Layout
from binwa._evaluation.machines import Lookup
from binwa._evaluation.numbers import MEMBER, ResidueError, Variable
from binwa._evaluation.runs import Edge, Runs
from binwa._evaluation.sweep import State, Sweep
from binwa._model.automata import Automaton, System
from binwa._model.budget import STOPS, Budget
from binwa._model.words import Word


def accepts(system: System, word: Word, budget: Budget) -> bool | None:
    """Whether the system accepts the word, or every member of a family. None if not decided.

    A finite word is accepted if it can be read.
    """
    layout = Layout(word, str)
    try:
        with nullcontext() if layout.is_plain else budget.open_search():
            return _accepts_all(system, layout, budget)
    except STOPS as stop:
        budget.note(stop)
        return None


def plain_runs(automaton: Automaton[Any], layout: Layout, items: Items, budget: Budget) -> Runs:
    """The runs of a system, or of a parent whatever its children do, on an infinite word."""
    lookup = Lookup(automaton)
    return Runs(_read(automaton, lookup, layout, items, budget)[1], lookup.all_marks, budget)


def _accepts_all(system: System, layout: Layout, budget: Budget) -> bool | None:
    """Large members of a family go by their remainder, and the others one by one."""

    def has_run(member: object, modulus: int) -> bool:
        items = layout.items(member, modulus)
        if layout.word.loop:
            return plain_runs(system, layout, items, budget).accepts
        return bool(_read(system, Lookup(system), layout, items, budget)[0])

    modulus = 1
    while modulus <= MOST_PERIOD:
        large = Variable(MEMBER)
        try:
            if not layout.is_family:
                return has_run(1, modulus)
            if not all(has_run(large.value * modulus + r, 1) for r in range(modulus)):
                return False
            return all(has_run(member, 1) for member in range(1, large.least * modulus))
        except ResidueError as error:
            modulus *= error.modulus
    return None


def _read(
    automaton: Automaton[Any], lookup: Lookup, layout: Layout, items: Items, budget: Budget
) -> tuple[State, Items]:
    def step(states: State, cell: Cell) -> tuple[State, tuple[Edge, ...]]:
        letter = layout.letters[cell[0]]
        edges = tuple(
            (state, target, lookup.marks(target), ())
            for state in states
            for target, _ in lookup.moves(state, letter)
        )
        return {edge[1]: 0 for edge in edges}, edges

    return Sweep(step, budget).forward(dict.fromkeys(automaton._initial, 0), items[1:])
