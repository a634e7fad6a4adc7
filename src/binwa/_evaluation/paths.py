"""Paths through a round, priced against a ratio."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from binwa._evaluation.blocks import Items
from binwa._evaluation.cuts import Tally, cuts, total
from binwa._evaluation.numbers import MARGIN, Num, Variable
from binwa._evaluation.runs import Edge
from binwa._model.values import Value


class Path(NamedTuple):
    """A path, as a shorter path and the values of its last piece."""

    price: Num
    marks: int
    before: "Path | None"
    last: Items

    def values(self) -> Items:
        pieces, path = [self.last], self
        while path.before is not None:
            path = path.before
            pieces.append(path.last)
        return [item for piece in reversed(pieces) for item in piece]


class Piece(NamedTuple):
    """A way from one state to another, with its cheapest cut."""

    source: int
    target: int
    marks: int
    values: Items
    price: Num
    cut: Tally
    cut_price: Num


Paths: TypeAlias = dict[tuple[int, int], Path]
"""The cheapest path to each state with each set of marks."""

EMPTY = Path(0, 0, None, [])

NOWHERE = -1
"""The target of a piece that only leads to a cut."""


class Pricing:
    """Prices `amount - r * number`, for r a hair below the ratio, or huge if that is infinite."""

    def __init__(self, ratio: Value) -> None:
        self.ratio = ratio
        margin = Variable(MARGIN).value
        if isinstance(ratio, float):
            self._per_amount, self._per_value = 1, -margin
        else:
            self._per_amount = margin * ratio.denominator
            self._per_value = 1 - margin * ratio.numerator

    def of(self, tally: Tally) -> Num:
        return self._per_amount * tally[0] + self._per_value * tally[1]

    def piece(self, source: int, target: int, marks: int, values: Items) -> Piece:
        cut = min(cuts(values), key=self.of, default=(0, 0))
        return Piece(source, target, marks, values, self.of(total(values)), cut, self.of(cut))

    def pieces(self, cell: Iterable[Edge]) -> list[Piece]:
        """The edges of a cell, each emitting those optional values that lower its price."""
        return [
            self.piece(
                *edge[:3], [(v, 1) for v, free in edge[3] if not free or self.of((v, 1)) < 0]
            )
            for edge in cell
        ]


def extended(paths: Paths, pieces: list[Piece], wanted: int = 0) -> Paths:
    """The cheapest paths one piece longer."""
    by_source: dict[int, list[tuple[int, Path]]] = {}
    for (state, marks), path in paths.items():
        by_source.setdefault(state, []).append((marks, path))
    longer: Paths = {}
    for piece in pieces:
        for marks, path in by_source.get(piece.source, ()) if piece.target != NOWHERE else ():
            key, price = (piece.target, marks | piece.marks & wanted), path.price + piece.price
            if key not in longer or price < longer[key].price:
                longer[key] = Path(price, path.marks | piece.marks, path, piece.values)
    return longer
