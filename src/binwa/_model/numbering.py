"""Numbers for things as they are discovered."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)


class Numbering(Generic[Key]):
    """Numbers things in order of appearance. A loop over it also meets those added meanwhile."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        self.keys: list[Key] = []
        self._numbers: dict[Key, int] = {}
        for key in keys:
            self(key)

    def __call__(self, key: Key) -> int:
        number = self._numbers.setdefault(key, len(self.keys))
        if number == len(self.keys):
            self.keys.append(key)
        return number

    def __iter__(self) -> Iterator[Key]:
        return iter(self.keys)
