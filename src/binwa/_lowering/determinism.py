"""Where a spec has choices. Without any it has one run a word, so `resolve` does not matter."""

from collections.abc import Iterable
from typing import Any

from binwa._kernels.explore import number_pairs
from binwa._model.automata import Automaton, Child
from binwa._model.labels import Call
from binwa._model.spec import Spec
from binwa._model.table import State


def is_deterministic(child: Child, ways: Iterable[State | None]) -> bool:
    """Whether a child that is called in these ways has one start, one move, and one end."""
    if len(child._initial) > 1 and None in ways:
        return False
    return child._accepting[0].isdisjoint(child._table.source) and _one_move_a_letter(child)


def parent_is_deterministic(spec: Spec) -> bool:
    return len(spec.parent._initial) == 1 and _one_move_a_letter(spec.parent)


def calls_of(spec: Spec) -> dict[str, list[State | None]]:
    """The children that the parent calls, each with the states in which it starts them."""
    ways: dict[str, list[State | None]] = {}
    for entry in dict.fromkeys(entry for label in spec.parent._table.labels for entry in label):
        if isinstance(entry, Call):
            ways.setdefault(entry.child, []).append(entry.state)
    return ways


def children_with_choices(spec: Spec) -> list[Child]:
    """The children that are not deterministic, among those whose values count."""
    return [
        spec.children[name]
        for name, ways in calls_of(spec).items()
        if spec._counts(Call(name)) and not is_deterministic(spec.children[name], ways)
    ]


def may_be_silent(child: Child, way: State | None) -> bool:
    """Whether the child may stop before its first step."""
    starts = child._initial if way is None else [child.states.index(way)]
    return not child._accepting[0].isdisjoint(starts)


def silence_is_a_choice(spec: Spec) -> bool:
    """Whether a child whose values count may both stay silent and return a value."""
    ways = calls_of(spec)
    choosing = children_with_choices(spec)
    return any(may_be_silent(child, way) for child in choosing for way in ways[child.name])


def only_values_are_chosen(spec: Spec) -> bool:
    """Whether all runs on a word make the same calls, and only one-way children have choices."""
    is_one_way = all(child.direction != "twoway" for child in children_with_choices(spec))
    return is_one_way and parent_is_deterministic(spec) and not silence_is_a_choice(spec)


def _one_move_a_letter(automaton: Automaton[Any]) -> bool:
    table = automaton._table
    moves = len(number_pairs(table.source, table.letter, len(table.states))[1])
    return moves == len(table) or moves == len(set(table.rows()))
