"""The value of a short lasso by brute force. Raises `Unknown` where it has no proof."""

from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import inf

from tests.reference.graphs import by_source, least_ratio, negative_cycle, reachable
from tests.reference.runs import Machine, Runs
from tests.reference.unknown import Unknown

DUAL = {"limavg": "limsupavg", "inf": "sup", "liminf": "limsup"}
DUAL |= {other: one for one, other in DUAL.items()}


class Brute:
    """Answers questions about one spec on lassos, each a pair of tuples: prefix and loop."""

    def __init__(self, spec):
        self.spec = spec
        self.sign = 1 if spec.parent.resolve == "min" else -1

    @cached_property
    def weighted(self):
        return Machine(self.spec, self.sign)

    @cached_property
    def unweighted(self):
        return Machine(self.spec, 0)

    def fate(self, lasso):
        """`accepted`, `quiet` if it is rejected only for emitting too little, or `rejected`."""
        runs = Runs(self.unweighted, lasso)
        return "accepted" if runs.recurring else "quiet" if runs.fair(runs.arcs) else "rejected"

    def value(self, lasso):
        """The lasso's value, or None if it is not accepted."""
        runs = Runs(self.weighted, lasso)
        if not runs.recurring:
            return None
        function = self.spec.parent.function
        return self.sign * _LEAST[function if self.sign == 1 else DUAL[function]](runs)


def _inf(runs):
    return min(min(cost.base, cost.limit) for arc in runs.useful for cost in arc.costs)


def _liminf(runs):
    return min(cost.limit for arcs in runs.recurring for arc in arcs for cost in arc.costs)


def _limsup(runs):
    return _least_ceiling(runs, lambda cost: -inf, lambda cost: cost.limit)


def _sup(runs):
    """A drifting cost is taken at its best and at its worst, and the two must agree."""
    best = _least_ceiling(runs, lambda cost: min(cost.base, cost.limit), lambda cost: cost.limit)
    worst = _least_ceiling(runs, lambda cost: max(cost.base, cost.limit), lambda cost: cost.limit)
    if best != worst:
        raise Unknown("the supremum depends on when a drifting call is made")
    return best


def _least_ceiling(runs, ever, often):
    """The least bound that a run keeps on all its costs, and on those that it emits for ever."""
    costs = {cost for arc in runs.useful for cost in arc.costs}
    for bound in sorted({*map(ever, costs), *map(often, costs)}):
        low = [arc for arc in runs.useful if all(ever(cost) <= bound for cost in arc.costs)]
        reached = reachable(runs.starts, low)
        low = [a for a in low if a.source in reached and all(often(c) <= bound for c in a.costs)]
        if runs.accepting(low):
            return bound
    raise AssertionError("the greatest bound admits every run")


def _average(runs, limit):
    """The least lim inf (`limit` is min) or lim sup (max) of the averages."""
    return min(_average_inside(runs, arcs, limit) for arcs in runs.recurring)


def _average_inside(runs, arcs, limit):
    costs = [cost for arc in arcs for cost in arc.costs]
    if any(cost.base == -inf for cost in costs):
        return -inf
    if negative_cycle(arcs, lambda arc: sum(cost.slope for cost in arc.costs)):
        return -inf
    if len(by_source(arcs)) == len(arcs):
        return _average_of_cycle(arcs, limit)
    if any(cost.slope < 0 for cost in costs):
        raise Unknown("drifts of both signs, and a choice")
    # Rising costs are paid so rarely that a lim inf forgets them. A lim sup may not.
    steady = [arc for arc in arcs if not any(cost.slope for cost in arc.costs)]
    least = _least_mean(steady)
    if limit is max and least != min(map(_least_mean, runs.accepting(steady)), default=inf):
        raise Unknown("acceptance needs a rising cost")
    return least


def _least_mean(arcs):
    return least_ratio([(*arc[:2], sum(c.base for c in arc.costs), len(arc.costs)) for arc in arcs])


def _average_of_cycle(arcs, limit):
    """With one run, drifts that cancel still shift the average at the cuts between them."""
    following = {arc.source: arc for arc in arcs}
    arc, periods, total, slopes = arcs[0], 0, 0, []
    for _ in arcs:
        total += sum(cost.base + cost.slope * periods for cost in arc.costs)
        slopes += [cost.slope for cost in arc.costs]
        periods += arc.target[0] <= arc.source[0]
        arc = following[arc.target]
    if sum(slopes):
        return inf
    return Fraction(total + periods * limit(accumulate(slopes)), len(slopes))


_LEAST = {
    "inf": _inf,
    "sup": _sup,
    "liminf": _liminf,
    "limsup": _limsup,
    "limavg": lambda runs: _average(runs, min),
    "limsupavg": lambda runs: _average(runs, max),
}
