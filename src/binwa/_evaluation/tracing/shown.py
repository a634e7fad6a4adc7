"""The plain lasso that stands in for a word in a trace."""

from collections.abc import Iterable

from binwa._evaluation.trace import Group
from binwa._model.values import format_value
from binwa._model.words import Item, Repeat, Word, growth, length

_LONGEST_GROUP = 2048
_MOST_LETTERS = 200_000
_MEMBER = 4
_COUNTS = {"n": (1, 2, 3, 4, 5, 6), "N": (2, 4, 16, 16, 32)}
"""The count in each round. The last two rounds are not shown, and repeat for ever."""


class Shown:
    """Letters by position. An *origin* tells which letter, as written, stands at a position."""

    def __init__(self, word: Word) -> None:
        self._letters: list[str] = []
        self._origins: list[tuple[int, ...]] = []
        self._groups: list[Group] = []
        self._starts: list[int] = []
        self.notes: dict[str, None] = {}
        self._spell(word.prefix, _MEMBER, (0,))
        counts = _COUNTS.get(growth(word.loop) or "", (1,))
        for count in counts:
            self._starts.append(len(self._letters) + 1)
            self._spell(word.loop, count, (1,))
        self.most_rounds = len(counts) - 2 if len(counts) > 1 else None
        """How many rounds show the growth of the word, if it grows."""
        self._cycle_round = self.most_rounds or 0
        self._prefix = self._starts[self._cycle_round] - 1
        self._period = len(self._letters) - self._prefix
        self.lasso = Word(
            tuple(self._letters[: self._prefix]), tuple(self._letters[self._prefix :])
        )
        if growth(word.prefix):
            self.notes[f"The picture shows the member n = {_MEMBER} of the family."] = None

    def letter(self, position: int) -> str:
        return self._letters[self._index(position)]

    def origin(self, position: int) -> tuple[int, ...]:
        return self._origins[self._index(position)]

    def start(self, number: int) -> int:
        """The first position of a round. Rounds count from 0."""
        passes, rest = divmod(number - self._cycle_round, len(self._starts) - self._cycle_round)
        if passes <= 0:
            return self._starts[number]
        return self._starts[self._cycle_round + rest] + passes * self._period

    def round_of(self, position: int) -> int:
        """The round that holds a position, and 0 for the prefix."""
        number = 0
        while self.start(number + 1) <= position:
            number += 1
        return number

    def groups(self, last: int) -> tuple[Group, ...]:
        """The groups that end by a position."""
        found = [group for group in self._groups if group.first <= self._prefix]
        for shift in range(0, last - self._prefix, self._period):
            found += [
                Group(group.first + shift, group.last + shift, group.count, group.shown)
                for group in self._groups
                if group.first > self._prefix
            ]
        return tuple(sorted((g for g in found if g.last <= last), key=lambda g: (g.first, -g.last)))

    def _index(self, position: int) -> int:
        past = position - 1 - self._prefix
        return position - 1 if past < 0 else self._prefix + past % self._period

    def _spell(self, items: Iterable[Item], n: int, path: tuple[int, ...]) -> None:
        for i, item in enumerate(items):
            if isinstance(item, str):
                self._letters.append(item)
                self._origins.append((*path, i))
            elif item.count and length(item.items):
                first, times = len(self._letters) + 1, 0
                wanted = n if isinstance(item.count, str) else _shortened(item, item.count)
                while times < wanted and (not times or len(self._letters) < _MOST_LETTERS):
                    self._spell(item.items, n, (*path, i))
                    times += 1
                self._groups.append(Group(first, len(self._letters), item.count, times))
                if isinstance(item.count, int) and times < item.count:
                    note = f"A repeat of {format_value(item.count)} is shortened to {times}."
                    self.notes[note] = None


def _shortened(group: Repeat, count: int) -> int:
    """Keeps the remainder by 12, so that most runs that count repetitions are as before."""
    return count if length([group]) <= _LONGEST_GROUP else min(count, 4 + (count - 4) % 12)
