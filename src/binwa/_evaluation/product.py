"""All runs of a spec on a word, as cells of edges: the parent's moves with their values.

Every parent function is monotone, so each call takes its least value. Under `resolve max` all
values are negated. They are also scaled to integers.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import lcm
from operator import itemgetter
from typing import NamedTuple

from binwa._evaluation.blocks import Items
from binwa._evaluation.children import Calls, Valuer, Waiter
from binwa._evaluation.layout import Cell, Layout
from binwa._evaluation.machines import Lookup, States, spread
from binwa._evaluation.numbers import Num
from binwa._evaluation.runs import Edge, Runs, Values
from binwa._evaluation.sweep import State, Sweep
from binwa._model.budget import Budget
from binwa._model.labels import Call
from binwa._model.spec import Spec
from binwa._model.table import Letter


class Entry(NamedTuple):
    """One entry of a parent's label."""

    source: Call | Fraction
    call: int | None
    """The number of the call, or None for a plain number."""
    optional: bool
    """Whether the child may stay silent."""
    counted: bool


class Product:
    """A state of its edges is twice the parent's, plus 1 once a `finite` parent has emitted."""

    def __init__(self, spec: Spec, layout: Layout, budget: Budget) -> None:
        self.spec, self.layout, self.budget = spec, layout, budget
        self.parent = Lookup(spec.parent)
        self.emits = self.parent.all_marks + 1
        """The mark of the edges that a run needs in order not to be quiet."""
        self.entries = cache(self._entries)
        self.starts: dict[Call, tuple[int, States]] = {}
        self._calls = self._find_calls()
        self.valuers = {
            name: Valuer(spec.children[name], spec._counts(Call(name)), calls, layout, budget)
            for name, calls in self._calls.items()
        }
        self.unit = lcm(*{number.denominator for number in self._numbers()})
        """What every value is multiplied by."""
        if spec.parent.resolve == "max":
            self.unit = -self.unit

    def valued(self, items: Items) -> Items:
        """The word with the values of all calls."""
        for valuer in sorted(self.valuers.values(), key=_looks_back):
            items = valuer.annotated(items, self.unit)
        return items

    def excused(self, items: Items) -> Items:
        """The valued word, in which the calls that never end have a value too."""
        for name, calls in self._calls.items():
            child = self.spec.children[name]
            if child.direction != "backward":
                items = Waiter(child, calls, self.layout, self.budget).annotated(items, 1)
        return items

    def runs(self, valued: Items) -> Runs:
        """The runs on which every call has a value or may stay silent."""
        letters = self.layout.letters

        def step(states: State, cell: Cell) -> tuple[State, tuple[Edge, ...]]:
            site, values = cell
            edges = tuple(self._edges(states, letters[site], values))
            return {edge[1]: 0 for edge in edges}, edges

        start = {2 * state: 0 for state in self.spec.parent._initial}
        items = Sweep(step, self.budget).forward(start, valued[1:])[1]
        return Runs(items, 2 * self.emits - 1, self.budget)

    def value(self, entry: Entry, known: State) -> Num:
        """The value of an entry at a position. None if the child has no run of a step or more."""
        source = entry.source
        if isinstance(source, Call):
            return known.get(entry.call)
        return source.numerator * self.unit // source.denominator

    def _values(self, label: int, known: State) -> Values | None:
        """What a label can emit at a position, or None if one of its calls fails."""
        values = []
        for entry in self.entries(label):
            value = self.value(entry, known)
            if value is None:
                if not entry.optional:
                    return None
            elif entry.counted:
                values.append((value, entry.optional))
        return tuple(values)

    def _edges(self, states: State, letter: Letter, known: State) -> Iterator[Edge]:
        """Each edge either has no values, or has one that it must emit."""
        finite = self.spec.parent.finite
        for source in states:
            for target, label in self.parent.moves(source >> 1, letter):
                if (values := self._values(label, known)) is None:
                    continue
                marks, emitted = self.parent.marks(target), source & 1
                if not all(map(itemgetter(1), values)):
                    yield source, 2 * target + finite, marks | self.emits, values
                    continue
                yield source, 2 * target + emitted, marks | emitted * self.emits, ()
                for i, (value, _) in enumerate(values):
                    sure = (value, False), *values[i + 1 :]
                    yield source, 2 * target + finite, marks | self.emits, sure

    def _entries(self, label: int) -> list[Entry]:
        entries = []
        for source in self.spec.parent._table.labels[label]:
            call, optional = None, False
            if isinstance(source, Call):
                child = self.spec.children[source.child]
                if source not in self.starts:
                    named = source.state is not None
                    states = [child.states.index(source.state)] if named else child._initial
                    self.starts[source] = len(self.starts), frozenset(states)
                call, starts = self.starts[source]
                optional = not starts.isdisjoint(child._accepting[0])
            entries.append(Entry(source, call, optional, self.spec._counts(source)))
        return entries

    def _find_calls(self) -> dict[str, list[Calls]]:
        """For each child that the parent might call, its calls at each site."""
        self._labels: set[int] = set()

        def successors(states: States, letter: Letter) -> tuple[States, States]:
            moves = [move for state in states for move in self.parent.moves(state, letter)]
            return frozenset(), frozenset(target for target, _ in moves)

        @cache
        def calls(states: States, letter: Letter) -> dict[str, Calls]:
            labels = {label for state in states for _, label in self.parent.moves(state, letter)}
            self._labels |= labels
            made: dict[str, Calls] = {}
            for source in dict.fromkeys(e.source for label in labels for e in self.entries(label)):
                if isinstance(source, Call):
                    made[source.child] = (*made.get(source.child, ()), self.starts[source])
            return made

        seeds = [(1, frozenset(self.spec.parent._initial))]
        states = spread(self.layout, seeds, successors, self.budget)
        made = list(map(calls, states, self.layout.letters))
        names = dict.fromkeys(call.child for call in self.starts)
        return {name: [calls.get(name, ()) for calls in made] for name in names}

    def _numbers(self) -> Iterator[Fraction]:
        for label in self._labels:
            yield from (e.source for e in self.entries(label) if isinstance(e.source, Fraction))
        for valuer in self.valuers.values():
            yield from valuer.numbers()


def _looks_back(valuer: Valuer) -> bool:
    """Such a child can split the word into more blocks, so it goes last."""
    return valuer.walker.child.direction != "forward"
