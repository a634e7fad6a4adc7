"""Long sequences kept short: a list of cells, among which a block repeats a list of its own.

A cell is a tuple that tells something of one position of the word. Its numbers may depend on the
variable of each block around it, which counts that block's repetitions from 0. The last item of
an infinite word is a block that repeats for ever, called the *tail*.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias, TypeVar

from binwa._evaluation.numbers import (
    ROUND,
    Num,
    Poly,
    ResidueError,
    UndecidedError,
    Variable,
    substituted,
    terms_in,
)
from binwa._model.values import INF

Items: TypeAlias = list[Any]
"""Cells and blocks."""

MOST_PERIOD = 5040
"""Into how many classes of remainders a count is split."""

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True)
class Block:
    """`body`, `count` times over. `variable` is None if all repetitions are alike.

    In the tail of a word with `^N`, each repetition has the counts of `rounds` rounds later.
    """

    body: Items
    count: Num
    variable: Variable | None = None
    rounds: int = 0

    def at(self, index: Num) -> Items:
        """The body in one repetition."""
        body: Items = self.moved(self.body, index, index if self.rounds else 0)
        return body

    def moved(self, data: Any, value: Num, repetitions: int) -> Any:
        """The data with a value for the variable, and the counts of `^N` some repetitions on."""
        variable, rounds = self.variable, repetitions * self.rounds
        if variable is None:
            return data
        return mapped(data, lambda number: substituted(number, variable, value, rounds))

    def next(self, data: Any, repetitions: int = 1) -> Any:
        """What the data of one repetition become some repetitions later."""
        if self.variable is None:
            return data
        return self.moved(data, self.variable.value + repetitions, repetitions)

    def strided(self, start: Num, stride: int, variable: Variable, count: Num) -> "Block":
        """The block that joins `stride` repetitions into one, beginning with number `start`."""
        if self.variable is None:
            return Block(self.body * stride, count)
        body: Items = []
        for index in (start + i for i in range(stride)):
            body += self.moved(
                self.body, variable.value * stride + index, index if self.rounds else 0
            )
        return Block(body, count, variable, self.rounds * stride)

    def split(self, stride: int) -> Items:
        """A finite block as one that joins `stride` repetitions, and then those left over."""
        count = self.count // stride
        rest = [self.at(count * stride + i) for i in range(self.count - count * stride)]
        return [self.strided(0, stride, Variable(), count), *(item for it in rest for item in it)]


def mapped(data: Any, change: Callable[[Poly], Num]) -> Any:
    """Nested tuples, lists, dicts and blocks, with each polynomial in them changed."""
    kind = type(data)
    if kind is tuple or kind is list:
        return kind([each if type(each) is int else mapped(each, change) for each in data])
    if kind is dict:
        return {key: mapped(each, change) for key, each in data.items()}
    if kind is Block:
        body, count = mapped(data.body, change), mapped(data.count, change)
        return Block(body, count, data.variable, data.rounds)
    return change(data) if kind is Poly else data


def depends(data: Any, variable: Variable | None = None) -> bool:
    """Whether the data depend on this variable, or on any if none is given."""
    kind = type(data)
    if kind is Poly:
        return variable is None or len(terms_in(data, variable)) > 1
    if kind is Block:
        return depends(data.count, variable) or depends(data.body, variable)
    if kind is tuple or kind is list or kind is dict:
        for each in data.values() if kind is dict else data:
            if type(each) is not int and depends(each, variable):
                return True
    return False


def cells(items: Items) -> Iterator[Any]:
    """Each cell once, however often it repeats."""
    for item in items:
        if type(item) is Block:
            yield from cells(item.body)
        else:
            yield item


def is_flat(items: Items) -> bool:
    return Block not in map(type, items)


def size(items: Items) -> Num:
    """How many cells the items stand for, or `INF` if that depends on a variable."""
    total = len(items)
    for item in items:
        if type(item) is Block:
            if type(item.count) is not int or (inner := size(item.body)) == INF:
                return INF
            total += item.count * inner - 1
    return total


def unrolled(items: Items) -> Iterator[Any]:
    """Every cell as often as it repeats."""
    for item in items:
        if type(item) is Block:
            for index in count() if item.count == INF else range(item.count):
                yield from unrolled(item.at(index))
        else:
            yield item


def mirrored(items: Items) -> Items:
    """Finite items from right to left."""
    return [_mirrored_block(item) if type(item) is Block else item for item in reversed(items)]


def _mirrored_block(block: Block) -> Block:
    body = block.at(block.count - 1 - block.variable.value) if block.variable else block.body
    return Block(mirrored(body), block.count, block.variable)


def in_late_rounds(tail: Block, study: Callable[[Block], _T]) -> _T:
    """Study the tail with a large variable, joining rounds until all divisions come out even."""
    stride = 1
    while stride <= MOST_PERIOD:
        variable = Variable(ROUND)
        try:
            return study(tail.strided(0, stride, variable, INF))
        except ResidueError as error:
            if error.variable is not variable:
                raise
            stride *= error.modulus
    raise too_many_remainders()


def too_many_remainders() -> UndecidedError:
    return UndecidedError(f"the runs repeat with a period of over {MOST_PERIOD:,} repetitions")
