"""The one system that a question ranges over, and the deadlocks of the model within it.

Of several systems one is the model, and the others are assumptions that narrow its behaviours.
Words do not depend on which is which, but deadlocks do: a run that an assumption forbids is no
fault of the model.
"""

from collections.abc import Sequence

from binwa._kernels.graph import Graph, Mask, gather, invert, scatter
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._model.words import Word


def bind(spec: Spec, systems: Sequence[System], budget: Budget | None = None) -> System | None:
    """The intersection of the spec's own system and the given ones, in labels that the spec knows.

    Its states are tuples, with one entry for each system in order, unless there is just one.
    """
    given = _given(spec, systems)
    if not given:
        return None
    if _is_ready(given):
        for label in given[0]._table.letters:
            spec._alphabet.letter_of(str(label))
        return given[0]
    from binwa._systems.intersection import Intersection

    intersection = Intersection(spec._alphabet, given, _model(spec._alphabet, given), budget)
    intersection.warn_of_slips()
    return intersection.build()[0]


def deadlock(spec: Spec, systems: Sequence[System], budget: Budget | None = None) -> Word | None:
    """A shortest word that every system can read, and after which the model can be stuck."""
    given = _given(spec, systems)
    if not given:
        return None
    model = _model(spec._alphabet, given)
    table = given[model]._table
    stuck = invert(scatter(len(table.states), table.source))
    if not any(stuck):
        return None
    if _is_ready(given):
        return _shortest_word(given[0], stuck, budget)
    from binwa._systems.intersection import Intersection

    system, model_states = Intersection(spec._alphabet, given, model, budget).build()
    return _shortest_word(system, gather(stuck, model_states), budget)


def _given(spec: Spec, systems: Sequence[System]) -> list[System]:
    for system in systems:
        if not isinstance(system, System):
            raise InputError(
                f"a system must be a System, not {system!r:.80}",
                hint="binwa.load_system reads one from a file",
            )
    return [system for system in (spec.system, *systems) if system is not None]


def _is_ready(systems: Sequence[System]) -> bool:
    return len(systems) == 1 and systems[0]._guards is None


def _model(alphabet: Alphabet, systems: Sequence[System]) -> int:
    """The first system, unless a later one is plainly more of a model."""

    def likeness_to_assumption(number: int) -> tuple[bool, bool, bool]:
        system = systems[number]
        in_letters = all(label in alphabet.index for label in system._table.letters)
        return system._guards is not None, in_letters, in_letters and _only_fair(alphabet, system)

    return 0 if len(systems) == 1 else min(range(len(systems)), key=likeness_to_assumption)


def _only_fair(alphabet: Alphabet, system: System) -> bool:
    """Whether a system in letters states fairness and nothing else: it reads them all anywhere."""
    table = system._table
    pairs = len(table.states) * len(alphabet.letters)
    if not system._accepting or len(table) < pairs:
        return False
    return len(set(zip(table.source, table.letter, strict=True))) == pairs


def _shortest_word(system: System, goal: Mask, budget: Budget | None) -> Word | None:
    from binwa._kernels.paths import path

    table = system._table
    graph, rows = Graph.from_edges(len(table.states), table.source, table.target)
    found = path(graph, system._initial, goal, poll=None if budget is None else budget.check)
    if found is None:
        return None
    return Word(tuple(str(table.letters[table.letter[rows[edge]]]) for edge in found[1]))
