"""From the lines that the kernel has cut to a `Table`, for every format.

A reader says what each distinct text of a field means. Where each text means one thing of its own,
the kernel's columns are the table's. Otherwise they are spelt out, after counting.
"""

from array import array
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import accumulate, chain
from typing import Generic, TypeVar

from binwa._formats.source import Source
from binwa._kernels.read import Cutter, Field
from binwa._model import limits
from binwa._model.table import Label, Letter, State, Table

_T = TypeVar("_T")
_H = TypeVar("_H", bound=Hashable)

SOURCES, LETTERS, TARGETS, LABELS, OFFSETS = range(5)


class Meanings(Generic[_H]):
    """What the texts of one field stand for: text i for a list of `sizes[i]` values."""

    def __init__(self, items: Iterable[_H], sizes: "array[int]", *, distinct: bool = False) -> None:
        self.items = items
        self.sizes = sizes
        self.distinct = distinct

    @classmethod
    def one_each(cls, values: Sequence[_H], *, distinct: bool = False) -> "Meanings[_H]":
        """`distinct` promises that no two values are equal, which saves looking."""
        return cls(values, array("i", [1]) * len(values), distinct=distinct)

    @classmethod
    def lists(cls, lists: Sequence[Collection[_H]]) -> "Meanings[_H]":
        """The lists are not gone through until they are known to be within the limit."""
        return cls(chain.from_iterable(lists), array("i", map(len, lists)))

    def numbered(self) -> "tuple[tuple[_H, ...], array[int] | None]":
        """The distinct values, and the number of each item, or None if text i means value i."""
        if self.distinct:
            return tuple(self.items), None
        ids: dict[_H, int] = {}
        numbers = array("i", [ids.setdefault(item, len(ids)) for item in self.items])
        same = len(ids) == len(numbers) == len(self.sizes) == self.sizes.count(1)
        return tuple(ids), None if same else numbers


def each_text(field: Field, read: Callable[[int, str], _T]) -> list[_T]:
    """Read each distinct text of a field, given its offset."""
    return [read(field.offset(i), text) for i, text in enumerate(field.texts())]


class Tables:
    """Builds the tables of one file, and holds them to the limit on transitions together."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._room = limits.MOST_TRANSITIONS

    def build(
        self,
        lines: Cutter,
        states: Meanings[State],
        letters: Meanings[Letter],
        labels: Meanings[Label],
    ) -> Table[Label]:
        from binwa._kernels.read_lists import count_rows, first_list, spell_out

        columns = [lines.column(which) for which in (SOURCES, LETTERS, TARGETS, LABELS)]
        if (row := first_list(columns[TARGETS], states.sizes)) >= 0:
            raise self._source.error(
                "a transition has one target",
                lines.column(OFFSETS)[row],
                "write a line for each target, or put a name with spaces in double quotes",
            )
        row, total = count_rows(
            columns[SOURCES], columns[LETTERS], states.sizes, letters.sizes, self._room
        )
        if row < len(columns[SOURCES]):
            raise self._source.error(
                f"a file may hold at most {limits.MOST_TRANSITIONS:,} transitions,"
                " one for each source and letter",
                lines.column(OFFSETS)[row],
                'one letter can stand for many labels, as in: letter other: "*"',
            )
        self._room -= total
        state_names, state_ids = states.numbered()
        letter_names, letter_ids = letters.numbered()
        label_values, label_ids = labels.numbered()
        if (state_ids, letter_ids, label_ids) != (None, None, None):
            columns = spell_out(
                columns,
                *_lists(states.sizes, state_ids),
                *_lists(letters.sizes, letter_ids),
                _lists(labels.sizes, label_ids)[1],
                total,
            )
        return Table(state_names, letter_names, label_values, *columns)


def _lists(sizes: "array[int]", ids: "array[int] | None") -> "tuple[array[int], array[int]]":
    """Where each text's list ends, and the items of all lists."""
    ends = array("i", accumulate(sizes, initial=0))
    return ends, ends if ids is None else ids
