"""Follow some of the children while the others go their way.

One child followed through the slots shows whether counts can grow without end: they can just if it
can go round a cycle on which another slot or a new call joins its own. The forward children that
were called before a cut are the paper's *focus*; if they can go round a cycle of negative weight,
its condition (*) holds.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from binwa._analysis.counting import Counter, Counts
from binwa._analysis.layer import BEHIND_ENDS, PASSES, Layer
from binwa._analysis.routes import Leg, Route, cycle_at, walk
from binwa._analysis.steps import Step
from binwa._kernels.graph import Mask, scatter, where
from binwa._kernels.paths import UNBOUNDED, distances, negative_cycle
from binwa._lowering.halves import DONE
from binwa._lowering.walkers import Walkers

JOINED = PASSES
"""The mark of an edge on which others join the child that is followed."""


class Trail(NamedTuple):
    marks: int
    weight: int
    doubts: int


class OneChild:
    """The ways of a single child through the alive edges of a layer."""

    def __init__(self, layer: Layer[Step], walkers: Walkers, alive: Mask | None) -> None:
        def newcomers(step: Step) -> Iterator[Counts]:
            for slot in {value.slot for value in step.values}:
                yield tuple(int(slot == other) for other in range(len(step.states)))

        self.layer = _follow(layer, Counter(walkers, None), alive, newcomers)

    @cached_property
    def _pumps(self) -> bytearray:
        return self.layer.cycles(JOINED)

    @property
    def can_pile_up(self) -> bool:
        """Whether counts may be unbounded. A layer that was cut short may hide the cycle."""
        return not self.layer.is_complete or 1 in self._pumps

    def pump(self) -> Route | None:
        """A cycle that adds to a slot each time round."""
        edge = self._pumps.find(1)
        return None if edge < 0 else [self._pump_at(self.layer.graph.source(edge))]

    def endless_pumps(self) -> bytearray:
        """The edges of accepting cycles along which one child stays while others join it."""
        return self.layer.cycles(self.layer.required & ~BEHIND_ENDS | JOINED)

    def pump_then_gain(self) -> Route | None:
        """A cycle that piles children up, then one on which each collects a negative weight."""
        layer = self.layer
        weights = layer.column(lambda trail: trail.weight)
        found = distances(layer.graph, weights, where(layer.ends_of(self._pumps)), None, layer.poll)
        if UNBOUNDED not in found.state:
            return None
        stem, cycle, _ = found.pump_to(found.state.index(UNBOUNDED))
        pump = self._pump_at(layer.graph.source((stem or cycle)[0]))
        return [pump, Leg(stem), Leg(cycle, "n")]

    def _pump_at(self, node: int) -> Leg:
        return Leg(cycle_at(self.layer, node, JOINED, self._pumps), "n")


def focus(counted: Layer[Step], counter: Counter) -> Layer[Trail]:
    """The forward children that were called before a cut, within the accepting components."""

    def before_each_cut(step: Step) -> Iterator[Counts]:
        for cut in range(len(step.values) + 1):
            yield counter.carry(step.counts, step, step.values[:cut])[0]

    return _follow(counted, counter, counted.accepting, before_each_cut)


def endless_gain(followed: Layer[Trail], alive: Mask | None = None) -> Route | None:
    """A way from where the children are picked to a negative cycle, which grows fast."""
    weights = followed.column(lambda trail: trail.weight)
    cycle = negative_cycle(followed.graph, weights, alive, followed.poll)
    if cycle is None:
        return None
    entry = scatter(followed.graph.nodes, [followed.graph.source(cycle[0])])
    return [Leg(walk(followed, followed.starts, entry)[1]), Leg(cycle, "N")]


def _follow(
    layer: Layer[Step],
    counter: Counter,
    alive: Mask | None,
    pick: Callable[[Step], Iterable[Counts]],
) -> Layer[Trail]:
    """Pick a group of children on any edge, and follow it until its last one ends."""

    def step(group: Counts | None, old: Step) -> Iterator[tuple[Counts | None, Trail]]:
        if group is None:
            yield from ((picked, Trail(0, 0, 0)) for picked in set(pick(old)) if any(picked))
            return
        after, weight, doubts = counter.carry(group, old, ())
        if any(after):
            others = [move.slot for move, count in zip(old.moves, group, strict=True) if not count]
            others += [value.slot for value in old.values]
            is_joined = any(slot != DONE and after[slot] for slot in others)
            yield after, Trail(old.marks | JOINED * is_joined, weight, doubts)

    # Where no slot is ever occupied there is nothing to pick, and the product stays empty.
    nodes = range(layer.graph.nodes if any(old.states for old in layer.labels) else 0)
    return layer.product(step, [], alive=alive, anywhere=(nodes, None))
