"""The letters of a spec, and which labels of a system or events of a log they stand for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from binwa._model.errors import InputError, suggestion
from binwa._model.names import quote


@dataclass(frozen=True)
class Alphabet:
    """All letters in order, and for some of them shell-style patterns, in order of priority."""

    letters: tuple[str, ...]
    patterns: tuple[tuple[str, str], ...] = ()
    """Pairs of a letter and one of its patterns."""

    @classmethod
    def of(cls, letters: Iterable[str], patterns: Mapping[str, str | Iterable[str]]) -> "Alphabet":
        pairs = tuple(
            (letter, pattern)
            for letter, some in patterns.items()
            for pattern in ([some] if isinstance(some, str) else some)
        )
        return cls(tuple(dict.fromkeys([*letters, *patterns])), pairs)

    @cached_property
    def index(self) -> dict[str, int]:
        """The number of each letter."""
        return {letter: i for i, letter in enumerate(self.letters)}

    def find(self, label: str) -> str | None:
        """The letter that stands for a label: itself if it is one, else the first that matches."""
        if label in self.index:
            return label
        return next((name for name, pattern in self.patterns if fnmatchcase(label, pattern)), None)

    def letter_of(self, label: str) -> str:
        """As `find`, but a label that matches nothing is an error."""
        letter = self.find(label)
        if letter is None:
            raise InputError(
                f"{quote(label)} is no letter of the spec and matches none of its patterns",
                hint=suggestion(label, self.letters)
                or 'add it to the alphabet, or catch the rest with the line: letter other: "*"',
            )
        return letter
