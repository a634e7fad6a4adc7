"""What the children do on one edge.

Children that walk the same way and stand in the same state at the same position can share their
future. So they are not told apart: each occupied state is a *slot*, and an edge says where each
slot goes and which slots the new calls join.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from binwa._lowering.halves import DONE
from binwa._lowering.walkers import Walkers

Slots: TypeAlias = tuple[tuple[int, bool], ...]
"""The state of each slot, and whether its children must end before the next breakpoint."""


class Move(NamedTuple):
    """What the children of one slot do."""

    state: int
    slot: int
    """The slot that they go to, or DONE."""
    weight: int


class Emitted(NamedTuple):
    """One value that an edge emits."""

    weight: int
    """What it pays on this edge."""
    slot: int
    """The slot that it joins, or DONE."""
    behind: int
    """The state in which its backward half sets out, or DONE."""


class Step(NamedTuple):
    letter: int
    marks: int
    label: int
    values: tuple[Emitted, ...]
    moves: tuple[Move, ...]
    """By slot before the edge."""
    states: tuple[int, ...]
    """By slot after the edge."""
    behind_moves: tuple[tuple[int, tuple[tuple[int, int], ...]], ...] = ()
    """From `prepay` on: each state of a backward child still to be counted, with its moves."""
    weight: int = 0
    """From `prepay` on: all that has been charged to this edge."""
    counts: tuple[int, ...] = ()
    """From `counting` on: how many children each slot holds before the edge."""
    doubts: int = 0
    """From `counting` on: in what ways the weight may mislead."""
    is_backward: bool = False
    """Whether the slots are those of backward children, in a layer that runs against time."""


class Regrouped(NamedTuple):
    slots: Slots
    moves: tuple[Move, ...]
    joined: list[int]
    """The slot of each new child, or DONE."""
    is_breakpoint: bool

    @property
    def states(self) -> tuple[int, ...]:
        return tuple(state for state, _ in self.slots)


def regroup(
    walkers: Walkers,
    slots: Slots,
    chosen: Sequence[tuple[int, int]],
    joining: Iterable[int],
    apart: bool = False,
) -> Regrouped:
    """The slots after each has made its chosen move, and new children have joined in some states.

    When all children that had to end have done so there is a breakpoint, and then all others have
    to. With `apart`, those that have to end never share a slot with the others.
    """
    lingering = walkers.lingering
    states = walkers.eldest([*(target for target, _ in chosen), *joining])
    moved = [
        (state, owes and state not in lingering)
        for (_, owes), state in zip(slots, states, strict=False)
    ]
    arriving = moved + [(state, False) for state in states[len(slots) :]]
    owing = {state for state, owes in moved if owes and state != DONE}
    if not owing:
        arriving = [(state, state not in lingering) for state, _ in arriving]
    elif not apart:
        arriving = [(state, state in owing) for state, _ in arriving]
    after = tuple(sorted({slot for slot in arriving if slot[0] != DONE}))
    number = {slot: index for index, slot in enumerate(after)}
    places = [number.get(slot, DONE) for slot in arriving]
    moves = tuple(
        Move(state, place, weight)
        for (state, _), (_, weight), place in zip(slots, chosen, places, strict=False)
    )
    return Regrouped(after, moves, places[len(slots) :], not owing)
