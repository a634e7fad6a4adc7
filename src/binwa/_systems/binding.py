"""The one system that a question ranges over: the intersection of all that were given."""

from collections.abc import Sequence

from binwa._model.automata import System
from binwa._model.spec import Spec


def bind(spec: Spec, systems: Sequence[System]) -> System | None:
    """The intersection of the spec's own system and the given ones, in labels the spec knows."""
    given = [system for system in (spec.system, *systems) if system is not None]
    for system in given:
        for label in system._table.letters:
            spec._alphabet.letter_of(str(label))
    if len(given) <= 1:
        return given[0] if given else None
    from binwa._systems.intersection import intersect

    return intersect(spec._alphabet, given)
