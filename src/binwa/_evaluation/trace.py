"""A finite stretch of a best run, as the pictures of `binwa explain` show it.

Positions count from 1, as in the paper. Position 0 is `^`, the left edge.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from binwa._model.answers import Answer
from binwa._model.table import State
from binwa._model.values import Value
from binwa._model.words import Word


@dataclass(frozen=True)
class Reading:
    """One step of a child: the position that it reads, its weight, and its state afterwards."""

    position: int
    weight: Fraction
    state: State


@dataclass(frozen=True, kw_only=True)
class Invocation:
    """One entry of a parent's label: a call of a child, or a plain number."""

    position: int
    child: str | None
    """None for a plain number."""
    direction: str | None
    """`forward`, `backward` or `twoway`. None for a plain number."""
    readings: tuple[Reading, ...] = ()
    """The child's steps in order. They may run on past the last letter of the trace."""
    value: Value | None
    """None if the child is silent or fails. Infinite if its runs have no best value."""
    counted: bool = True
    """False if `only` leaves the value out."""
    aggregate: Value | None = None
    """The average, least or greatest of the values up to this one. None if it adds no value."""
    failure: Literal["unfinished", "child"] | None = None
    """Set on the call for which the word is rejected: it never ends, or it rejects."""


@dataclass(frozen=True)
class Group:
    """One occurrence of a repeated group, which covers the positions `first` to `last`."""

    first: int
    last: int
    count: int | Literal["n", "N"]
    """As the word has it."""
    shown: int
    """How many repetitions the trace holds."""


@dataclass(frozen=True, kw_only=True)
class Trace:
    """The prefix and the first rounds of a word, with a run on them.

    Growing groups and long fixed repeats are shortened, and the values are those on the word so
    shortened. `answer` is always about the word itself.
    """

    word: Word
    answer: Answer
    function: str
    """The parent's function."""
    letters: tuple[str, ...]
    """As the word spells them. Position p holds `letters[p - 1]`."""
    rounds: tuple[int, ...]
    """The first position of each round of the loop."""
    groups: tuple[Group, ...] = ()
    parent_states: tuple[State, ...]
    """Entry p is the state after position p, and entry 0 the initial one. Ends where a run dies."""
    system_states: tuple[State, ...] | None = None
    """Likewise for the system. None without one, or if it does not accept the word."""
    invocations: tuple[Invocation, ...]
    """In order of invocation."""
    decisive: int | None = None
    """The index of the invocation whose value decides an extremal parent, or after which lies the
    cut that decides an average. None if no single one does."""
    failure: int | None = None
    """The position at which the run of a rejected word fails, if there is such a position."""
    notes: tuple[str, ...] = ()
    """What a reader must know, such as that a repeat is shortened. Each is a sentence."""
