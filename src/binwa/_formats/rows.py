"""From the lines that the kernel has cut to a `Table`, for every format.

A reader says what each distinct text of a field means. Where each text means one thing of its own,
the kernel's columns are the table's. Otherwise they are spelt out, after counting.
"""

from array import array
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from itertools import chain, compress
from typing import Generic, TypeVar

from binwa._formats.source import Source
from binwa._kernels.read import Lines
from binwa._kernels.read_lists import count_rows, ends, first_list, spell_out
from binwa._kernels.read_texts import Texts
from binwa._model import limits
from binwa._model.table import Label, Letter, State, Table

_T = TypeVar("_T")
_H = TypeVar("_H", bound=Hashable)


class Meanings(Generic[_H]):
    """What the texts of a field stand for: text i for `lists[i]` if there is one, else `values[i]`.

    The values that no list replaces are distinct. The lists are in the order of their texts.
    """

    def __init__(self, values: Sequence[_H], lists: Mapping[int, Collection[_H]]) -> None:
        self.values = values
        self.lists = lists

    @classmethod
    def of_values(cls, values: Sequence[_H]) -> "Meanings[_H]":
        """One value for each text, where two texts may have the same."""
        first: dict[_H, int] = {}
        return cls(values, {i: [v] for i, v in enumerate(values) if first.setdefault(v, i) != i})

    def sizes(self) -> "array[int]":
        sizes = array("i", [1]) * len(self.values)
        for text, items in self.lists.items():
            sizes[text] = len(items)
        return sizes

    def numbered(self) -> "tuple[tuple[_H, ...], array[int]]":
        """The distinct values, and the numbers of what each text stands for, one after another."""
        kept = bytearray([1]) * len(self.values)
        for text in self.lists:
            kept[text] = 0
        values = list(compress(self.values, kept))
        listed = dict.fromkeys(chain.from_iterable(self.lists.values()))
        ids = {value: i for i, value in enumerate(values) if value in listed} if listed else {}
        for value in listed:
            if ids.setdefault(value, len(values)) == len(values):
                values.append(value)
        numbers, done = array("i"), 0
        for replaced, (text, items) in enumerate(self.lists.items()):
            numbers.extend(range(done, text - replaced))
            numbers.extend(map(ids.__getitem__, items))
            done = text - replaced
        numbers.extend(range(done, len(self.values) - len(self.lists)))
        return tuple(values), numbers


def each_text(texts: Texts, read: Callable[[int, str], _T]) -> list[_T]:
    """Read each distinct text of a field, given its offset."""
    return [read(texts.offset(i), text) for i, text in enumerate(texts.strings())]


class Tables:
    """Builds the tables of one file, and holds them to the limit on transitions together."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._room = limits.MOST_TRANSITIONS

    def build(
        self,
        lines: Lines,
        states: Meanings[State],
        letters: Meanings[Letter],
        labels: Meanings[Label],
    ) -> Table[Label]:
        state_sizes, letter_sizes = states.sizes(), letters.sizes()
        if states.lists and (row := first_list(lines.target, state_sizes)) >= 0:
            hint = "write a line for each target, or put a name with spaces in double quotes"
            raise self._source.error("a transition has one target", lines.offset[row], hint)
        total = self._count(lines, state_sizes, letter_sizes)
        columns = [lines.source, lines.letter, lines.target, lines.label]
        if not (states.lists or letters.lists or labels.lists):
            return Table(
                tuple(states.values), tuple(letters.values), tuple(labels.values), *columns
            )
        state_names, state_ids = states.numbered()
        letter_names, letter_ids = letters.numbered()
        label_values, label_ids = labels.numbered()
        columns = spell_out(
            columns, ends(state_sizes), state_ids, ends(letter_sizes), letter_ids, label_ids, total
        )
        return Table(state_names, letter_names, label_values, *columns)

    def _count(self, lines: Lines, state_sizes: "array[int]", letter_sizes: "array[int]") -> int:
        row, total = count_rows(lines.source, lines.letter, state_sizes, letter_sizes, self._room)
        if row < len(lines):
            raise self._source.error(
                f"a file may hold at most {limits.MOST_TRANSITIONS:,} transitions,"
                " one for each source and letter",
                lines.offset[row],
                'one letter can stand for many labels, as in: letter other: "*"',
            )
        self._room -= total
        return total
