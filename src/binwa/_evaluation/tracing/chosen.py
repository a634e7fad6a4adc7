"""Which run a trace shows.

It is the cheapest path, over more rounds than are shown, along edges of accepting runs. Its cost
says first that it soon enters the component of a best run, and then that its values are good for
the parent's function. On a rejected word it is the path on which the fewest calls fail.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from operator import add
from typing import Any, NamedTuple, TypeVar

from binwa._evaluation.answers import least_value, minimised
from binwa._evaluation.blocks import Block, Items, size, unrolled
from binwa._evaluation.layout import Layout
from binwa._evaluation.numbers import Num
from binwa._evaluation.product import Entry, Product
from binwa._evaluation.runs import Runs
from binwa._evaluation.systems import plain_runs
from binwa._evaluation.tracing.shown import Shown
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.functions import AVERAGES
from binwa._model.values import INF, Value

_T = TypeVar("_T")
_Option = tuple[int, int, tuple[Num, ...], _T]
"""Source, target, costs in order of importance, and what the caller wants back."""


class Choice(NamedTuple):
    """One move of the parent."""

    source: int
    target: int
    entries: list[Entry]
    speaks: list[bool]
    """For each entry, whether it gives a value."""
    fails: list[bool]
    is_home: bool
    """Whether it lies in the component in which the run stays."""


class Chooser:
    def __init__(self, product: Product, shown: Shown, value: Value | None) -> None:
        """`value` is what the run should come near, if that is not the value of the lasso."""
        self._product, self._shown = product, shown
        self._function = minimised(product.spec)
        items = product.layout.items()
        self.valued = product.valued(items)
        runs = product.runs(self.valued)
        self.accepts = runs.accepts
        self._home: set[tuple[tuple[int, ...], int]] = set()
        self._goal: Value = INF
        self._shift = int(runs.accepts)
        if runs.accepts:
            own = least_value(runs, self._function, False)[1]
            self._goal = value * product.unit if isinstance(value, Fraction) else own
            self._find_home(runs, own)
        else:
            runs = plain_runs(product.spec.parent, product.layout, items, product.budget)
        self._allowed = runs.useful() if runs.accepts else runs.items

    def run(self, positions: int) -> list[Choice]:
        """The moves at the first positions, as far as any run gets."""
        known = islice(unrolled(self.valued), 1, positions + 1)
        cells = zip(known, unrolled(self._allowed), strict=False)
        layers = (self._options(position, *cell) for position, cell in enumerate(cells, 1))
        return _cheapest(self._product.spec.parent._initial, layers, self._product.budget)

    def _find_home(self, runs: Runs, value: Value) -> None:
        start = size(runs.items[:-1]) + 1
        for states in runs.components:
            tail: Block = runs.within(runs.tail, states)
            inside = Runs([tail], runs.required, runs.budget)
            any_will_do = self._function in ("inf", "sup")
            if any_will_do or least_value(inside, self._function, False)[1] == value:
                for position, cell in enumerate(tail.body, start):
                    self._home |= {(self._shown.origin(position), edge[1] >> 1) for edge in cell}
                if not any_will_do:
                    return

    def _options(self, position: int, cell: Any, edges: Any) -> Iterator[_Option[Choice]]:
        product, (site, known) = self._product, cell
        for source, end in sorted({(e[0] >> self._shift, e[1] >> self._shift) for e in edges}):
            for target, label in product.parent.moves(source, product.layout.letters[site]):
                if target != end:
                    continue
                entries = product.entries(label)
                values = [product.value(entry, known) for entry in entries]
                pairs = list(zip(entries, values, strict=True))
                fails = [value is None and not entry.optional for entry, value in pairs]
                speaks = [v is not None and (not e.optional or self._helps(e, v)) for e, v in pairs]
                emitted = [v for (e, v), on in zip(pairs, speaks, strict=True) if on and e.counted]
                is_home = (self._shown.origin(position), target) in self._home
                marks = product.parent.marks(target).bit_count()
                costs = sum(fails), *self._costs(emitted, is_home), -marks, -len(emitted)
                yield source, target, costs, Choice(source, target, entries, speaks, fails, is_home)

    def _helps(self, entry: Entry, value: Num) -> bool:
        return entry.counted and bool(value <= self._goal)

    def _costs(self, values: list[Num], is_home: bool) -> tuple[Num, Num]:
        goal, away = self._goal, int(not is_home)
        if not self.accepts:
            return 0, 0
        if self._function in AVERAGES or isinstance(goal, float):
            level = goal if isinstance(goal, Fraction) else 0
            return away, sum(-1 if isinstance(v, float) else v - level for v in values)
        if self._function in ("sup", "limsup"):
            misses = sum(value > goal for value in values)
        else:
            misses = -sum(value <= goal for value in values)
        return (misses, away) if self._function in ("inf", "sup") else (away, misses)


def system_run(system: System, shown: Shown, positions: int, budget: Budget) -> list[int] | None:
    """The first states of an accepting run of the system, if it has one."""
    layout = Layout(shown.lasso, str)
    runs = plain_runs(system, layout, layout.items(), budget)
    if not runs.accepts:
        return None
    useful: Items = runs.useful()
    layers = (
        [(edge[0], edge[1], (-edge[2].bit_count(),), edge) for edge in cell]
        for cell in islice(unrolled(useful), max(positions, 1))
    )
    edges = _cheapest(system._initial, layers, budget)
    return [edges[0][0], *(edge[1] for edge in edges)][: positions + 1]


def _cheapest(
    initial: Iterable[int], layers: Iterable[Iterable[_Option[_T]]], budget: Budget
) -> list[_T]:
    """The cheapest of the paths that get through the most layers."""
    best: dict[int, tuple[tuple[Num, ...], Any]] = dict.fromkeys(initial, ((0,) * 5, None))
    for layer in layers:
        budget.check()
        after: dict[int, tuple[tuple[Num, ...], Any]] = {}
        for source, target, costs, payload in layer:
            if source in best:
                total = tuple(map(add, best[source][0], costs))
                if target not in after or total < after[target][0]:
                    after[target] = total, (payload, best[source][1])
        if not after:
            break
        best = after
    path, trail = [], min(best.values(), key=lambda pair: pair[0])[1]
    while trail is not None:
        path.append(trail[0])
        trail = trail[1]
    return path[::-1]
