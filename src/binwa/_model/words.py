"""Words: a prefix, then a loop that repeats for ever, both of which may hold repeated groups."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from binwa._model.names import quote
from binwa._model.values import format_value


@dataclass(frozen=True)
class Repeat:
    """A group `[items]^count`.

    The count `"n"` is n in round n of the loop, or the parameter of a family in the prefix. The
    count `"N"` is 2^m, where m is the length of the prefix and all earlier rounds.
    """

    items: "tuple[Item, ...]"
    count: int | Literal["n", "N"]

    def __str__(self) -> str:
        count = self.count if isinstance(self.count, str) else format_value(self.count)
        if len(self.items) == 1 and isinstance(self.items[0], str):
            return f"{quote(self.items[0])}^{count}"
        return f"[{_spell(self.items)}]^{count}"


Item: TypeAlias = str | Repeat


@dataclass(frozen=True)
class Word:
    """An infinite word, or a finite one if `loop` is empty. `str` gives its written form.

    Its strings are letters of a spec, or labels that the spec's letters stand for.
    """

    prefix: tuple[Item, ...] = ()
    loop: tuple[Item, ...] = ()

    def __str__(self) -> str:
        loop = f"({_spell(self.loop)})" if self.loop else ""
        return f"{_spell(self.prefix)} {loop}".strip()

    def __repr__(self) -> str:
        return f"<Word {self}>"


class Series(Word):
    """The lassos that a word gives when every `^n` in it, even in its loop, has one fixed count.

    The solver uses their limit as a proof. They have no written form, so none is a witness.
    """


def is_family(word: Word) -> bool:
    """Whether the word stands for many, whose values tend to a limit."""
    return isinstance(word, Series) or growth(word.prefix) is not None


def growth(items: Iterable[Item]) -> str | None:
    """The kind of growing group among the items, `"n"` or `"N"`, if there is one."""
    for item in items:
        if isinstance(item, Repeat):
            kind = item.count if isinstance(item.count, str) else growth(item.items)
            if kind:
                return kind
    return None


def length(items: Iterable[Item], n: int = 1) -> int:
    """How many letters the items hold when each growing group repeats n times."""
    return sum(1 if isinstance(i, str) else _times(i, n) * length(i.items, n) for i in items)


def unroll(items: Iterable[Item], n: int = 1) -> Iterator[str]:
    """The letters one by one, each growing group repeated n times."""
    for item in items:
        if isinstance(item, str):
            yield item
        elif length(item.items, n):
            for _ in range(_times(item, n)):
                yield from unroll(item.items, n)


def _times(group: Repeat, n: int) -> int:
    return n if isinstance(group.count, str) else group.count


def _spell(items: Iterable[Item]) -> str:
    return " ".join(quote(item) if isinstance(item, str) else str(item) for item in items)
