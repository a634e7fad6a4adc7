"""What stands on a transition after the slash: a parent's calls, a child's weight and move."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from binwa._model.functions import one_of
from binwa._model.table import State
from binwa._model.values import Number, exact, is_number


@dataclass(frozen=True)
class Call:
    """A call of a child, started in `state` if that is given, else in its initial states."""

    child: str
    state: State | None = None


@dataclass(frozen=True, init=False)
class Step:
    """The label of a child's transition.

    With `dt` (`"dt"`, `"dt.after"` or `"dt.before"`) the weight is a factor of the time between
    two events, which is 1 outside a log with times. A two-way child moves `"left"` or `"right"`.
    """

    weight: Fraction
    dt: str | None
    move: str | None

    def __init__(self, weight: Number = 0, *, dt: str | None = None, move: str | None = None):
        vars(self).update(weight=exact(weight), dt=dt, move=move)
        if dt is not None:
            one_of("a time weight", dt, ("dt", "dt.after", "dt.before"))
        if move is not None:
            one_of("a move", move, ("left", "right"))


Emission: TypeAlias = tuple[Call | Fraction, ...]
"""The label of a parent's transition: what it emits, in order. Empty for a silent move."""


def as_emission(label: "Call | Number | Iterable[Call | Number] | None") -> Emission:
    """A parent's label from one entry or several, each a child's name, a `Call` or a number."""
    if label is None:
        return ()
    entries = label if isinstance(label, Iterable) and not isinstance(label, str) else [label]
    return tuple(_as_entry(entry) for entry in entries)


def _as_entry(entry: Call | Number) -> Call | Fraction:
    if isinstance(entry, str) and not is_number(entry):
        return Call(entry)
    return entry if isinstance(entry, Call) else exact(entry)


def as_step(label: Step | Number | None) -> Step:
    """A child's label from a `Step` or a plain weight."""
    return label if isinstance(label, Step) else Step(0 if label is None else label)
