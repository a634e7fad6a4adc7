"""The intersection of systems over plain labels."""

from collections.abc import Sequence
from itertools import product

from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.table import State, Table


def intersect(alphabet: Alphabet, systems: Sequence[System]) -> System:
    """A letter stands for those of its labels that its system does not name itself."""
    labels = list(dict.fromkeys(str(a) for system in systems for a in system._table.letters))
    moves: list[dict[tuple[State, str], list[State]]] = [{} for _ in systems]
    for system, move in zip(systems, moves, strict=True):
        for source, letter, target, _ in system.transitions:
            move.setdefault((source, str(letter)), []).append(target)
    names = {
        a: [a if a in system._table.letters else alphabet.letter_of(a) for system in systems]
        for a in labels
    }
    states = list(product(*(system.initial for system in systems)))
    initial, seen, rows = list(states), set(states), []
    for state in states:
        for a in labels:
            parts = zip(moves, state, names[a], strict=True)
            for after in product(*(move.get((s, name), ()) for move, s, name in parts)):
                rows.append((state, a, after, None))
                if after not in seen:
                    seen.add(after)
                    states.append(after)
    fair = [(i, set(some)) for i, system in enumerate(systems) for some in system.accepting]
    return System(
        initial=initial,
        transitions=Table.from_rows(rows, states),
        accepting=[[state for state in states if state[i] in some] for i, some in fair],
    )
