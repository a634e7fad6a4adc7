"""How many children each slot holds, and so what an edge weighs.

One operation serves both directions: `Counter` follows the slots of a layer, and `backwards` gives
the backward children slots by walking a layer in reverse from every cut. A count above the cap is
*saturated*: it is known only to be at least that, and the edges that it touches are in doubt.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from binwa._analysis.layer import BEHIND_ENDS, Layer
from binwa._analysis.steps import Emitted, Slots, Step, regroup
from binwa._kernels.components import components
from binwa._kernels.graph import Mask, gather, where
from binwa._lowering.halves import DONE
from binwa._lowering.walkers import Walkers

# The doubts of an edge.
MAY_BE_HIGHER = 1  # A saturated slot may collect positive weights.
MAY_BE_LOWER = 2
GAINS_AHEAD = 4  # Just after this edge, a forward child may have negative weights to collect.
LOSES_BEHIND = 8  # Just after this edge, a backward child may have positive weights to collect.

Counts: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Counter:
    """Counts the children of one direction, up to a cap if there is one."""

    walkers: Walkers
    cap: int | None

    def from_the_start(self, layer: Layer[Step], alive: Mask | None = None) -> Layer[Step]:
        """The layer with counts, which are empty at its starts."""
        return layer.product(self._step, [()], alive=alive)

    def in_the_long_run(self, layer: Layer[Step]) -> Layer[Step]:
        """The accepting components of a layer, with the counts of the forward children.

        It starts once in each component, with one child in each slot. Those children end within
        two breakpoints, and from then on the counts are true.
        """
        inside = where(layer.ends_of(layer.accepting))[::-1]
        component = gather(components(layer.graph, layer.accepting, layer.poll), inside)
        firsts = sorted(dict(zip(component, inside, strict=True)).values())
        return layer.product(self._step, [], alive=layer.accepting, anywhere=(firsts, None))

    def carry(
        self, counts: Counts, step: Step, values: Iterable[Emitted]
    ) -> tuple[Counts, int, int]:
        """The counts after a step that some values join, the weight collected, and the doubts."""
        after = [0] * (len(step.states) + 1)  # The last one takes those that are DONE.
        weight = doubts = 0
        for count, move in zip(counts, step.moves, strict=True):
            after[move.slot] += count
            weight += count * move.weight
            if self.cap is not None and count > self.cap:
                signs = self.walkers.signs[move.state]
                doubts |= MAY_BE_HIGHER * (1 in signs) | MAY_BE_LOWER * (-1 in signs)
        for value in values:
            after[value.slot] += 1
        after.pop()
        if self.cap is not None:
            after = [min(count, self.cap + 1) for count in after]
        return tuple(after), weight, doubts

    def _step(self, counts: Counts | None, step: Step) -> Iterator[tuple[Counts | None, Step]]:
        counts = (1,) * len(step.moves) if counts is None else counts
        after, weight, doubts = self.carry(counts, step, step.values)
        signs = self.walkers.signs
        if step.is_backward:
            doubts |= LOSES_BEHIND * any(1 in signs[move.state] for move in step.moves)
        else:
            doubts |= GAINS_AHEAD * any(-1 in signs[state] for state in step.states)
        yield (
            after,
            step._replace(weight=step.weight + weight, counts=counts, doubts=step.doubts | doubts),
        )


def backwards(layer: Layer[Step], walkers: Walkers, alive: Mask) -> Layer[Step]:
    """The alive edges in reverse, with slots for the backward children called before a cut.

    A cut may fall after any number of an edge's values. The children that are called after it,
    which the paper excludes by a restriction, are never created.
    """

    def step(slots: Slots | None, old: Step) -> Iterator[tuple[Slots | None, Step]]:
        cuts = range(len(old.values) + 1) if slots is None else [len(old.values)]
        moves = dict(old.behind_moves)
        for cut in cuts:
            values = old.values[:cut]
            for chosen in product(*(moves[state] for state, _ in slots or ())):
                group = regroup(walkers, slots or (), chosen, (value.behind for value in values))
                yield (
                    group.slots,
                    Step(
                        old.letter,
                        old.marks | BEHIND_ENDS * group.is_breakpoint,
                        old.label,
                        tuple(Emitted(0, slot, DONE) for slot in group.joined),
                        group.moves,
                        group.states,
                        weight=old.weight,
                        doubts=old.doubts,
                        is_backward=True,
                    ),
                )

    return layer.turned(alive).product(step, [None], marks=BEHIND_ENDS)


def calls_backward(layer: Layer[Step], alive: Mask) -> bool:
    """Whether some alive edge calls a backward child that must be counted."""
    return any(value.behind != DONE for step in layer.labels_on(alive) for value in step.values)
