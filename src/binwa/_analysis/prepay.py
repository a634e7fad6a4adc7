"""Children pay when they are called, as far as their values are small.

What a child has yet to collect is its *rest*. A rest smaller in size than the child's limit is
*settled*: it is paid at the call, and the child needs no counting. Any other rest is *open*; a
child whose weights have one sign then pays the limit in advance, and what it collects later is
reduced by as much. No value changes. For backward children the guard carries the best rest of each
state. For forward children each slot guesses its rest, and a wrong guess gets stuck.
"""

import heapq
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product
from typing import TypeAlias

from binwa._analysis.layer import Layer
from binwa._analysis.steps import Emitted, Move, Step
from binwa._lowering.effort import Effort
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Lowered
from binwa._lowering.walkers import Walkers
from binwa._model.values import INF

Rest: TypeAlias = int | None
"""None if it is open."""
_Guard: TypeAlias = tuple[tuple[int, Rest], ...]
_Memory: TypeAlias = tuple[tuple[Rest, ...], _Guard]


class _Rests:
    """The rests of one direction's children, with at most `quota` sizes settled for each child."""

    def __init__(self, walkers: Walkers, quota: int | float, effort: Effort) -> None:
        self.walkers = walkers
        self._quota = quota
        self._effort = effort

    def before(self, state: int, weight: int, rest: Rest) -> Rest:
        """The rest of a state whose move has this weight and leaves that rest."""
        if self.walkers.weightless[state]:
            return 0
        if rest is None or abs(weight + rest) >= self._limit(state):
            return None
        return weight + rest

    def paid(self, state: int, rest: Rest) -> int:
        """How much of a rest is paid in advance."""
        if rest is not None:
            return rest
        return sum(self.walkers.signs[state]) * int(self._limit(state))

    def best(self, state: int, rests: list[Rest]) -> Rest:
        """The least of several rests. An open one is the greatest only if no weight is negative."""
        settled = [rest for rest in rests if rest is not None]
        if not settled or (None in rests and -1 in self.walkers.signs[state]):
            return None
        return min(settled)

    def guesses(self, state: int) -> list[Rest]:
        """Every rest that a state might have."""
        if self.walkers.weightless[state]:
            return [0]
        return self._guesses[state] if self._quota else [None]

    def _limit(self, state: int) -> int | float:
        if self._quota in (0, INF):
            return self._quota
        return self._smallest[0][self.walkers.owner[state]]

    @cached_property
    def _smallest(self) -> tuple[dict[int, int | float], list[set[int]]]:
        """Each child's limit and each state's settled rests, found from the small ones upwards."""
        walkers, tick = self.walkers, self._effort.meter()
        into: dict[int, set[tuple[int, int]]] = {}
        for source, _, target, weight in walkers.each_move():
            into.setdefault(target, set()).add((source, weight))
        limits: dict[int, int | float] = dict.fromkeys(walkers.owner, INF)
        sizes: dict[int, list[int]] = {child: [] for child in limits}
        rests: list[set[int]] = [set() for _ in walkers.moves]
        heap = [(abs(weight), weight, source) for source, weight in into.get(DONE, ())]
        heap += [(0, 0, state) for state in range(len(rests)) if walkers.weightless[state]]
        heapq.heapify(heap)
        while heap:
            size, rest, state = heapq.heappop(heap)
            child = walkers.owner[state]
            if rest in rests[state] or size >= limits[child]:
                continue
            if size > max(sizes[child][-1:], default=0):
                if len(sizes[child]) == self._quota:
                    limits[child] = size
                    continue
                sizes[child].append(size)
            rests[state].add(rest)
            for source, weight in into.get(state, ()):
                tick()
                if not walkers.weightless[source]:
                    heapq.heappush(heap, (abs(rest + weight), rest + weight, source))
        return limits, rests

    @cached_property
    def _guesses(self) -> list[list[Rest]]:
        limits, rests = self._smallest
        return [
            [*sorted(some), *([] if limits[child] == INF else [None])]
            for child, some in zip(self.walkers.owner, rests, strict=True)
        ]


def prepaid(
    runs: Layer[Step],
    lowered: Lowered,
    quotas: tuple[int, int | float],
    most_nodes: int | None = None,
) -> Layer[Step]:
    """The same runs, in which only the children with an open rest still have slots.

    The quotas say how many sizes of rest to settle for each forward and each backward child.
    """
    ahead = _Rests(lowered.ahead, quotas[0], runs.effort)
    behind = _Rests(lowered.behind, quotas[1], runs.effort)

    def step(memory: _Memory, old: Step) -> Iterator[tuple[_Memory, Step]]:
        rests, guard = memory[0], dict(memory[1])
        next_guard, behind_moves = _advance(behind, guard, old.letter)
        values = [
            Emitted(
                value.weight + behind.paid(value.behind, guard[value.behind]),
                value.slot,
                value.behind if guard[value.behind] is None else DONE,
            )
            for value in old.values
        ]
        for guessed in _consistent_guesses(ahead, rests, old):
            new = _with_open_slots(ahead, rests, guessed, old._replace(values=tuple(values)))
            yield (guessed, next_guard), new._replace(behind_moves=behind_moves)

    start: _Memory = ((), _advance(behind, {DONE: 0}, lowered.edge)[0])
    return runs.product(step, [start], alive=runs.useful, most_nodes=most_nodes)


def _advance(
    behind: _Rests, guard: dict[int, Rest], letter: int
) -> tuple[_Guard, tuple[tuple[int, tuple[tuple[int, int], ...]], ...]]:
    """The guard after a letter, and for each open state in it the moves back over that letter."""
    ways: dict[int, list[tuple[int, int, Rest]]] = {}
    for state, target, weight in behind.walkers.arrivals(letter, guard):
        rest = behind.before(state, weight, guard[target])
        ways.setdefault(state, []).append((target, weight, rest))
    after: list[tuple[int, Rest]] = [(DONE, 0)]
    open_moves = []
    for state, some in sorted(ways.items()):
        best = behind.best(state, [rest for _, _, rest in some])
        after.append((state, best))
        if best is None:
            is_mixed = len(behind.walkers.signs[state]) > 1
            moves = tuple(
                (
                    target if guard[target] is None else DONE,
                    weight + behind.paid(target, guard[target]) - behind.paid(state, None),
                )
                for target, weight, rest in some
                if rest is None or is_mixed
            )
            open_moves.append((state, moves))
    return tuple(after), tuple(open_moves)


def _consistent_guesses(
    ahead: _Rests, rests: tuple[Rest, ...], step: Step
) -> Iterable[tuple[Rest, ...]]:
    """The rests after a step that agree with those guessed before it."""
    options = [ahead.guesses(state) for state in step.states]
    for move, rest in zip(step.moves, rests, strict=True):
        if move.slot == DONE:
            if ahead.before(move.state, move.weight, 0) != rest:
                return ()
            continue
        some = options[move.slot]
        if rest is not None and not ahead.walkers.weightless[move.state]:
            some = [rest - move.weight] if rest - move.weight in some else []
        options[move.slot] = [r for r in some if ahead.before(move.state, move.weight, r) == rest]
    return product(*options)


def _with_open_slots(
    ahead: _Rests, rests: tuple[Rest, ...], guessed: tuple[Rest, ...], step: Step
) -> Step:
    still_open = [slot for slot, rest in enumerate(guessed) if rest is None]
    renamed = {slot: number for number, slot in enumerate(still_open)}
    paid = [*map(ahead.paid, step.states, guessed), 0]
    moves = tuple(
        Move(state, renamed.get(slot, DONE), weight + paid[slot] - ahead.paid(state, None))
        for (state, slot, weight), rest in zip(step.moves, rests, strict=True)
        if rest is None
    )
    values = tuple(
        Emitted(weight + paid[slot], renamed.get(slot, DONE), behind)
        for weight, slot, behind in step.values
    )
    return step._replace(
        values=values,
        moves=moves,
        states=tuple(step.states[slot] for slot in still_open),
        weight=sum(value.weight for value in values),
    )
