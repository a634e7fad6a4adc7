"""The invocations of a chosen run."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache

from binwa._evaluation.blocks import unrolled
from binwa._evaluation.product import Entry, Product
from binwa._evaluation.trace import Invocation
from binwa._evaluation.tracing.chosen import Choice, Chooser
from binwa._evaluation.tracing.readings import Reader
from binwa._evaluation.tracing.shown import Shown
from binwa._model.labels import Call
from binwa._model.spec import changed
from binwa._model.table import EDGE, Letter
from binwa._model.values import Value


class Calls:
    """The values and the steps of the calls, also of those that `only` leaves out."""

    def __init__(self, product: Product, chooser: Chooser, shown: Shown, positions: int) -> None:
        spec, valued = product.spec, chooser.valued
        if spec.only is not None:
            product = Product(changed(spec, only=None), product.layout, product.budget)
            valued = product.valued(product.layout.items())
        self._product, self._valued, self._shown = product, valued, shown
        self._known = [
            cell[1] for _, cell in zip(range(positions + 1), unrolled(valued), strict=False)
        ]
        self._letter_of = cache(spec._alphabet.letter_of)
        sign = 1 if product.unit > 0 else -1
        self.readers = {
            name: Reader(spec.children[name], self._letter, sign, product.budget)
            for name in product.valuers
        }

    def values(self, position: int, move: Choice) -> list[Value | None]:
        """The value of each entry, or None where it is silent or fails."""
        pairs = zip(move.entries, move.speaks, strict=True)
        return [self._value(position, entry) if speaks else None for entry, speaks in pairs]

    def invocations(self, run: list[Choice], last: int) -> Iterator[Invocation]:
        for position, move in enumerate(run, 1):
            values = self.values(position, move)
            for entry, value, fails in zip(move.entries, values, move.fails, strict=True):
                call = Invocation(
                    position=position,
                    child=None,
                    direction=None,
                    value=value,
                    counted=entry.counted,
                )
                yield (
                    self._of_child(call, entry.source, fails, last)
                    if isinstance(entry.source, Call)
                    else call
                )

    def _of_child(self, call: Invocation, source: Call, fails: bool, last: int) -> Invocation:
        number, starts = self._product.starts[source]
        direction = self._product.spec.children[source.child].direction
        call = replace(call, child=source.child, direction=direction)
        if fails:
            excused = unrolled(self._product.excused(self._valued))
            known = next(cell[1] for i, cell in enumerate(excused) if i == call.position)
            call = replace(call, failure="unfinished" if number in known else "child")
        elif call.value is None:
            return call
        readings = self.readers[source.child].readings(call.position, starts, call.value, last)
        return replace(call, readings=readings)

    def _value(self, position: int, entry: Entry) -> Value:
        if not isinstance(entry.source, Call):
            return entry.source
        value, unit = (
            self._known[position][self._product.starts[entry.source][0]],
            self._product.unit,
        )
        if isinstance(value, float):
            return float(value) if unit > 0 else -value
        return Fraction(value, unit)

    def _letter(self, position: int) -> Letter:
        return self._letter_of(self._shown.letter(position)) if position else EDGE
