"""The best averages where the parent has a choice and the rounds differ.

The least lim inf lies below a number r exactly if the sum of `value - r` has no lower bound along
the paths of a component: a run can follow one such path after another. Each round is cut down to
its cheapest path between any two states and to any cut. Bellman and Ford's algorithm over these
either ends, which bounds the sum, or finds a cycle that gains when it is put before a cut. Its
ratio is a better r. This is Dinkelbach's method, run on the polynomials of a late round. The price
of a path counts r as a hair smaller than it is, so that a gain is a truly better ratio.

The least lim sup is at least that, also if only the cuts at one place in each round count. It is at
most the lim sup of the runs built from those cycles.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from binwa._evaluation.blocks import Block, Items
from binwa._evaluation.cuts import limit_at, limits, total
from binwa._evaluation.paths import Path, Pricing
from binwa._evaluation.stages import Stages
from binwa._model.budget import Budget
from binwa._model.values import INF, Value

_Route = list[int]
"""States at the starts of consecutive rounds."""


def best_choice(
    tail: Block, states: set[int], required: int, function: str, budget: Budget
) -> tuple[Value, Value]:
    """Bounds on the least value of a run that stays in one accepting component."""
    if function == "limavg":
        return _search(tail, states, 0, None, budget)[:2]
    lower, _, upper = _search(tail, states, required, None, budget)
    for place in _around_blocks(tail.body) if tail.rounds else ():
        if lower < upper:
            at_place, _, run = _search(tail, states, required, place, budget)
            lower, upper = max(lower, at_place), min(upper, run)
    return lower, upper


def _search(
    tail: Block, states: set[int], required: int, place: int | None, budget: Budget
) -> tuple[Value, Value, Value]:
    """Bounds on the least lim inf at the cuts of one place or all, and the least lim sup seen.

    A lim sup is looked for only if marks are required.
    """
    ratio: Value = INF
    limsup: Value = INF
    while True:
        stages = Stages(tail, Pricing(ratio), budget)
        rounds = _Rounds(tail, states, stages, required, place, budget)
        if (found := rounds.gaining_cycle()) is None:
            break
        ratio = rounds.limit(*found)
        if required:
            limsup = min(limsup, *rounds.limsups(found[0]))
        if not isinstance(ratio, Fraction):
            break
    return ratio if stages.is_complete else -INF, ratio, limsup


def _around_blocks(body: Items) -> list[int]:
    blocks = [index for index, item in enumerate(body) if type(item) is Block]
    return sorted({(index + after) % len(body) for index in blocks for after in (0, 1)})


class _Rounds:
    """The cheapest paths through one round, kept apart by the marks in `wanted`."""

    def __init__(
        self,
        tail: Block,
        states: set[int],
        stages: Stages,
        wanted: int,
        place: int | None,
        budget: Budget,
    ) -> None:
        self._tail, self._wanted, self._budget = tail, wanted, budget
        self._paths: dict[int, dict[tuple[int, int], Path]] = {}
        self._cheapest: dict[int, dict[int, Path]] = {}
        self._cut: dict[int, Path] = {}
        for state in states:
            self._paths[state], self._cut[state] = stages.from_state(state, wanted, place)
            best = self._cheapest[state] = {}
            for (target, _), path in self._paths[state].items():
                if target not in best or path.price < best[target].price:
                    best[target] = path

    def gaining_cycle(self) -> tuple[_Route, _Route] | None:
        """A cycle, and the route from it to a cut.

        A route that beats all shorter ones gains by each cycle in it.
        """
        best = {state: (cut.price, [state]) for state, cut in self._cut.items()}
        while True:
            self._budget.check()
            later = {
                state: (self._tail.next(price), route) for state, (price, route) in best.items()
            }
            changed = False
            for state, paths in self._cheapest.items():
                before = best[state]
                for target, path in paths.items():
                    price, route = later[target]
                    if (price := path.price + price) < best[state][0]:
                        best[state] = price, [state, *route]
                if best[state] is not before:
                    changed, route = True, best[state][1]
                    if state in route[1:]:
                        again = route.index(state, 1)
                        return route[: again + 1], route[again:]
            if not changed:
                return None

    def limit(self, cycle: _Route, rest: _Route) -> Value:
        cut = self._values([*self._along(rest), self._cut[rest[-1]]])
        whole = total(self._values(self._along(cycle)))
        return limit_at(total(cut), whole, self._tail, len(cycle) - 1)

    def limsups(self, cycle: _Route) -> Iterator[Value]:
        """The lim sup of accepting runs that follow the cycle, with rare or regular detours."""
        paths = self._along(cycle)
        detour = self._detour(cycle[0], paths)
        both = self._values(detour + paths)
        yield max(limits(both, self._tail, len(detour + paths)))
        values = self._values(paths)
        if detour and total(values)[1] != 0:
            yield max(limits(values, self._tail, len(paths), both))

    def _along(self, route: _Route) -> list[Path]:
        return [self._cheapest[a][b] for a, b in pairwise(route)]

    def _values(self, paths: list[Path]) -> Items:
        return [item for i, path in enumerate(paths) for item in self._tail.next(path.values(), i)]

    def _detour(self, home: int, cycle: list[Path]) -> list[Path]:
        """A cheap closed walk of fewest rounds with the marks that the cycle lacks."""
        marks = 0
        for path in cycle:
            marks |= path.marks & self._wanted
        walks: dict[tuple[int, int], list[Path]] = {(home, marks): []}
        front = dict(walks)
        while (home, self._wanted) not in walks:
            self._budget.check()
            longer = [
                ((target, marks | more), [*walk, path])
                for (state, marks), walk in front.items()
                for (target, more), path in self._paths[state].items()
            ]
            longer.sort(key=lambda pair: sum(path.price for path in pair[1]), reverse=True)
            front = {key: walk for key, walk in longer if key not in walks}
            walks |= front
        return walks[home, self._wanted]
