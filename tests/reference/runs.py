"""All runs of a spec on a lasso, as one finite graph.

Every parent function is monotone, so a call either stays silent or returns its best value. A node
is `(position, parent state, whether a value has been emitted)`.
"""

from functools import cached_property
from itertools import product
from typing import NamedTuple

from binwa import Call
from tests.reference.children import Walker
from tests.reference.graphs import components, coreachable, plain
from tests.reference.timeline import Cost, timeline
from tests.reference.unknown import Unknown

_UNROLLINGS = [(1, 1), (2, 2), (6, 6), (16, 12)]
"""How many rounds to add to the prefix, and how many make a period, in each attempt."""


class Arc(NamedTuple):
    source: tuple
    target: tuple
    costs: tuple
    """What is emitted."""
    calls: tuple
    """The calls that take a step."""


class Machine:
    """A spec with its children as walkers, and all values times `sign`."""

    def __init__(self, spec, sign):
        self.spec, self.sign = spec, sign
        self.walkers = {name: Walker(child, sign) for name, child in spec.children.items()}
        self.moves = {}
        for source, letter, target, label in spec.parent.transitions:
            self.moves.setdefault((source, letter), []).append((target, label))

    def choices(self, entry, costs):
        """What an entry of a label can return, given each child's costs here. None is silence."""
        if not isinstance(entry, Call):
            return [Cost(plain(self.sign * entry))]
        walker, here = self.walkers[entry.child], costs[entry.child]
        spoken = [here[node] for node in walker.starts(entry) if node in here]
        return list(dict.fromkeys(spoken)) + [None] * walker.may_be_silent(entry)


class Runs:
    """The graph of runs. Each of its nodes in the period is reached in every period."""

    def __init__(self, machine, lasso, rounds=0):
        """Unroll at least that many rounds of the loop into the prefix."""
        self.machine, self.parent = machine, machine.spec.parent
        self.starts = [(0, state, False) for state in self.parent.initial]
        prefix, loop = (tuple(map(machine.spec._alphabet.letter_of, part)) for part in lasso)
        self._rights = {name: walker.endless(loop) for name, walker in machine.walkers.items()}
        for more, period in _UNROLLINGS:
            try:
                self.arcs = self._unroll(prefix + loop * (rounds + more), loop * period)
            except Unknown:
                continue
            return
        raise Unknown("the runs do not become periodic soon enough")

    def _unroll(self, prefix, period):
        self.letters = prefix + period
        lines = {
            name: timeline(walker, prefix, period, self._rights[name])
            for name, walker in self.machine.walkers.items()
        }
        layers, arcs = [set(self.starts)], []
        for i, letter in enumerate(self.letters):
            following = i + 1 if i + 1 < len(self.letters) else len(prefix)
            costs = {name: line[i] for name, line in lines.items()}
            new = [arc for node in layers[i] for arc in self._arcs(node, letter, costs, following)]
            layers.append({arc.target for arc in new})
            arcs += new
        if layers[-1] != layers[len(prefix)]:
            raise Unknown("the parent's states have not settled")
        return list(dict.fromkeys(arcs))

    def _arcs(self, node, letter, costs, following):
        machine = self.machine
        for target, label in machine.moves.get((node[1], letter), ()):
            for returned in product(*(machine.choices(entry, costs) for entry in label)):
                spoken = [(e, c) for e, c in zip(label, returned, strict=True) if c is not None]
                emitted = tuple(cost for entry, cost in spoken if machine.spec._counts(entry))
                calls = tuple(entry for entry, _ in spoken if isinstance(entry, Call))
                yield Arc(node, (following, target, node[2] or bool(emitted)), emitted, calls)

    def fair(self, arcs):
        """The components of some arcs that meet the parent's acceptance sets."""
        return [
            inside
            for inside in components(arcs)
            if all(any(arc.source[1] in each for arc in inside) for each in self.parent.accepting)
        ]

    def accepting(self, arcs):
        """The components of some arcs in which an accepting run can stay."""
        if self.parent.finite:
            return [inside for inside in self.fair(arcs) if inside[0].source[2]]
        return [inside for inside in self.fair(arcs) if any(arc.costs for arc in inside)]

    @cached_property
    def recurring(self):
        return self.accepting(self.arcs)

    @cached_property
    def useful(self):
        """The arcs that lie on an accepting run, in order of position."""
        live = coreachable([inside[0].source for inside in self.recurring], self.arcs)
        return [arc for arc in self.arcs if arc.target in live]
