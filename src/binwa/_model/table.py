"""The transitions of one automaton, stored by column.

A model may have millions of transitions. Names are therefore kept once, in three tuples, and a
transition is one row of four indices. The kernels read the columns without copying them.
"""

from array import array
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeAlias, TypeVar


class Edge(Enum):
    """The left edge of the word, written `^`. It is no string, so no letter can clash with it."""

    EDGE = "^"

    def __repr__(self) -> str:
        return "EDGE"


EDGE = Edge.EDGE

State: TypeAlias = Hashable
Letter: TypeAlias = str | Edge
Label = TypeVar("Label", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Table(Generic[Label]):
    """Row i goes from `states[source[i]]` to `states[target[i]]`, and so on."""

    states: tuple[State, ...]
    letters: tuple[Letter, ...]
    labels: tuple[Label, ...]
    source: "array[int]"
    letter: "array[int]"
    target: "array[int]"
    label: "array[int]"

    @classmethod
    def from_rows(
        cls, rows: Iterable[tuple[State, Letter, State, Label]], states: Iterable[State] = ()
    ) -> "Table[Label]":
        """Number the names in order of appearance, the given states first."""
        state_ids = {state: i for i, state in enumerate(dict.fromkeys(states))}
        letter_ids: dict[Letter, int] = {}
        label_ids: dict[Label, int] = {}
        columns = source, letter, target, label = [array("i") for _ in range(4)]
        for row in rows:
            source.append(state_ids.setdefault(row[0], len(state_ids)))
            letter.append(letter_ids.setdefault(row[1], len(letter_ids)))
            target.append(state_ids.setdefault(row[2], len(state_ids)))
            label.append(label_ids.setdefault(row[3], len(label_ids)))
        return cls(tuple(state_ids), tuple(letter_ids), tuple(label_ids), *columns)

    def __len__(self) -> int:
        return len(self.source)

    def rows(self) -> Iterator[tuple[int, int, int, int]]:
        """The indices of each transition's source, letter, target and label."""
        return zip(self.source, self.letter, self.target, self.label, strict=True)

    def __iter__(self) -> Iterator[tuple[State, Letter, State, Label]]:
        """Each transition by name: source, letter, target, label."""
        states, letters, labels = self.states, self.letters, self.labels
        return ((states[s], letters[a], states[t], labels[x]) for s, a, t, x in self.rows())
