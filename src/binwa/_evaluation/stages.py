"""One round as a short list of stages, each a choice among pieces, whatever its counts are.

In a growing block a cheapest path walks to a cycle, stays on it, and walks out: sharing its time
between two cycles is no better than giving all to one, since the price is linear in the share.
Each walk is simple, so it takes fewer repetitions than there are states. The block thus becomes a
few repetitions, a leap along a cycle, and a few more. A long fixed block is squared instead.

The price is not linear where the values on a cycle change along the block. If they rise without
bound, a path leaves that cycle soon, and a few more repetitions cover that. If they fall, the
stages still hold real paths, but perhaps not the best, and `is_complete` is false.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, repeat
from math import lcm

from binwa._evaluation.blocks import (
    MOST_PERIOD,
    Block,
    Items,
    cells,
    depends,
    is_flat,
    size,
    too_many_remainders,
    unrolled,
)
from binwa._evaluation.cuts import cuts, stream
from binwa._evaluation.numbers import (
    ROUND,
    Num,
    Poly,
    UndecidedError,
    divided,
    leading,
    limit,
    substituted,
    terms_in,
)
from binwa._evaluation.paths import EMPTY, NOWHERE, Path, Paths, Piece, Pricing, extended
from binwa._evaluation.runs import Edge, Ring, first_states
from binwa._kernels.components import recurrent
from binwa._kernels.graph import where
from binwa._model.budget import Budget
from binwa._model.values import INF

_MOST_UNROLLED = 20_000

_Stage = list[Piece]


class Stages:
    def __init__(self, tail: Block, pricing: Pricing, budget: Budget) -> None:
        self._pricing, self._budget = pricing, budget
        self._is_linear, self._has_fixed_leap = True, False
        self._falls = any(_falls_fast(value) for value in _values(cells(tail.body)))
        self._stages = [list(self._of([item])) for item in tail.body]

    @property
    def is_complete(self) -> bool:
        """Whether the stages hold a cheapest path for sure.

        In a fixed block a few repetitions more or less on a cycle count, so a leap may miss it.
        """
        return (self._is_linear or not self._falls) and not self._has_fixed_leap

    def from_state(self, state: int, wanted: int, place: int | None) -> tuple[Paths, Path]:
        """The cheapest paths through the round, and the cheapest one to a cut.

        With a `place`, the only cut is the one before that item of the round.
        """
        paths, cut = {(state, 0): EMPTY}, EMPTY
        for index, stages in enumerate(self._stages):
            if index == place:
                cut = min(paths.values(), key=lambda path: path.price)
            for stage in stages:
                self._budget.check()
                cut = _cheaper_cut(cut, paths, stage) if place is None else cut
                paths = extended(paths, stage, wanted)
        return paths, cut

    def _of(self, items: Items) -> Iterator[_Stage]:
        for item in items:
            self._budget.check()
            if type(item) is not Block:
                yield self._pricing.pieces(item)
            elif all(map(_is_forced, cells(item.body))):
                yield [self._forced(item)]
            elif type(item.count) is int and item.variable is None and size([item]) != INF:
                yield from self._squared(item)
            elif size([item]) <= _MOST_UNROLLED:
                yield from self._of(list(unrolled([item])))
            else:
                yield from self._leaping(item)

    def _forced(self, block: Block) -> Piece:
        edges = [cell[0] for cell in cells(block.body)]
        self._note_falls(block, edges)
        marks = 0
        for edge in edges:
            marks |= edge[2]
        return self._pricing.piece(edges[0][0], edges[-1][1], marks, stream([block]))

    def _squared(self, block: Block) -> Iterator[_Stage]:
        """A stage for each binary digit of the count."""
        power = self._joined(list(self._of(block.body)))
        for digit in range(block.count.bit_length()):
            self._budget.check()
            if block.count >> digit & 1:
                yield power
            power = self._joined([power, power])

    def _joined(self, stages: list[_Stage]) -> _Stage:
        """Stages of a fixed length as one."""
        pieces = []
        for source in {piece.source for piece in stages[0]}:
            paths, cut = {(source, 0): EMPTY}, EMPTY
            for stage in stages:
                cut, paths = _cheaper_cut(cut, paths, stage), extended(paths, stage, -1)
            for (target, marks), path in [*paths.items(), ((NOWHERE, 0), cut)]:
                pieces.append(self._pricing.piece(source, target, marks, _outline(path.values())))
        return pieces

    def _leaping(self, block: Block) -> Iterator[_Stage]:
        if not is_flat(block.body):
            if size(block.body) > _MOST_UNROLLED:
                raise UndecidedError("the parent has a choice inside nested long repeats")
            block = replace(block, body=list(unrolled(block.body)))
        loops, stride = self._loops(block)
        if stride > 1:
            if stride * len(block.body) > MOST_PERIOD * 4:
                raise too_many_remainders()
            yield from self._of(block.split(stride))
            return
        ring = Ring(block.body, self._budget)
        on_cycles = [ring.edges[edge] for edge in where(recurrent(ring.graph))]
        self._note_falls(block, ring.edges)
        self._is_linear &= not any(map(depends, _values([on_cycles])))
        walk = len(ring.first) + self._lingering(block, on_cycles, len(ring.first))
        self._has_fixed_leap |= type(block.count) is int
        if walk > _MOST_UNROLLED or not 2 * walk < block.count:
            raise UndecidedError("the parent has a choice among values that rise too slowly")
        for index in range(walk):
            yield from self._of(block.at(index))
        yield [self._leap(block, state, loop, walk) for state, loop in loops.items()]
        for index in range(walk):
            yield from self._of(block.at(block.count - walk + index))

    def _loops(self, block: Block) -> tuple[dict[int, list[Edge]], int]:
        """For each state its cheapest loop of one repetition, priced in the middle of the block.

        Also how many repetitions to join, so that each cycle worth staying on is such a loop. Those
        are the cycles that are the cheapest for all their states.
        """
        stages = [self._tagged(cell, block) for cell in block.body]
        states, loops = first_states(block.body), {}
        cycles: dict[int, tuple[Num, list[Edge]]] = {}
        for state in states:
            paths = {(state, 0): EMPTY}
            for length in range(1, len(states) + 1):
                for stage in stages:
                    self._budget.check()
                    paths = extended(paths, stage)
                if (path := paths.get((state, 0))) is not None:
                    mean = divided(path.price, length)
                    if length == 1:
                        loops[state] = path.values()
                    if state not in cycles or mean < cycles[state][0]:
                        cycles[state] = mean, path.values()[:: len(stages)]
        best = [
            len(firsts)
            for mean, firsts in cycles.values()
            if not any(cycles[edge[0]][0] < mean for edge in firsts)
        ]
        return loops, lcm(*best)

    def _tagged(self, cell: tuple[Edge, ...], block: Block) -> _Stage:
        """Pieces priced in the middle of the block, with their edges in place of values."""
        pieces = []
        for edge in cell:
            middle = block.moved(edge[3], divided(block.count - 1, 2), 0)
            prices = [self._pricing.of((value, 1)) for value, _ in middle]
            taken = [i for i, price in enumerate(prices) if not edge[3][i][1] or price < 0]
            chosen = (*edge[:3], tuple(edge[3][i] for i in taken))
            pieces.append(Piece(*edge[:3], [chosen], sum(prices[i] for i in taken), (0, 0), 0))
        return pieces

    def _leap(self, block: Block, state: int, loop: list[Edge], walk: int) -> Piece:
        body = [(edge,) for edge in loop]
        if block.variable is not None:
            body = block.moved(body, block.variable.value + walk, 0)
        return self._forced(Block(body, block.count - 2 * walk, block.variable))

    def _note_falls(self, block: Block, edges: list[Edge]) -> None:
        if type(block.count) is not int:
            ends = (end for value in _values([edges]) for end in _ends(value, block))
            self._falls |= any(limit(end) == -INF for end in ends)

    def _lingering(self, block: Block, edges: list[Edge], states: int) -> int:
        """After how many repetitions from its low end no rising value is on a cycle that gains.

        That matters only if a path can pass the rest of the block in silence.
        """
        ratio, values = self._pricing.ratio, list(_values([edges]))
        rising = [slope for value in values if (slope := _slope(value, block))]
        if not rising or not isinstance(ratio, Fraction) or all(edge[3] for edge in edges):
            return 0
        lows = [min(map(limit, _ends(value, block))) for value in values]
        gain: Num = sum(ratio - low for low in lows if isinstance(low, Fraction) and low < ratio)
        gain += sum(map(_slope, _values(cells(block.body)), repeat(block))) - sum(rising)
        return int(states * (states * gain // min(rising) + 1)) if gain else 0


def _is_forced(cell: tuple[Edge, ...]) -> bool:
    return len(cell) == 1 and not any(optional for _, optional in cell[0][3])


def _values(layers: Iterator[tuple[Edge, ...]] | list[list[Edge]]) -> Iterator[Num]:
    return (value for layer in layers for edge in layer for value, _ in edge[3])


def _slope(value: Num, block: Block) -> Num:
    return abs((*terms_in(value, block.variable), 0)[1])


def _ends(value: Num, block: Block) -> list[Num]:
    if block.variable is None:
        return [value]
    return [substituted(value, block.variable, index) for index in (0, block.count - 1)]


def _falls_fast(value: Num) -> bool:
    """Whether a value falls with the square of the round, as fast as a block's sum can rise."""
    while type(value) is Poly and value.variable.rank > ROUND:
        value = value.terms[0]
    order, coefficient = leading(value)
    return bool(order >= [(ROUND, 2)] and coefficient < 0)


def _cheaper_cut(cut: Path, paths: Paths, stage: _Stage) -> Path:
    for piece in stage:
        if piece.cut_price < 0:
            for (state, _), path in paths.items():
                if state == piece.source and (price := path.price + piece.cut_price) < cut.price:
                    cut = Path(price, path.marks, path, [piece.cut])
    return cut


def _outline(values: Items) -> Items:
    """Boundedly many values as three tallies, with the same total, lowest cut and highest cut."""
    places = [(0, 0), *cuts(values)]
    low, high = min(places, key=lambda cut: cut[0]), max(places, key=lambda cut: cut[0])
    points = [(0, 0), low, high, places[-1]]
    return [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points)]
