"""What the calls on a short finite log return, by trying every run of the parent."""

from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tests.reference.timeline import Cost, costs_along
from tests.reference.unknown import Unknown

_MOST_RUNS = 2000
_OPEN = "open"


class Outcome(NamedTuple):
    """One run: the values that it emits, and how many of its children return none."""

    values: tuple
    unreturned: int


def log_value(function, values):
    if not values:
        return None
    if function.endswith("avg"):
        return Fraction(sum(values), len(values))
    return min(values) if function.endswith("inf") else max(values)


def best_outcomes(machine, events):
    """The runs on which fewest children fail to return. Empty if the parent is blocked."""
    lines = {
        name: costs_along(walker, events, walker.left_edge(), walker.dead_end)[0]
        for name, walker in machine.walkers.items()
    }
    runs = {(state, Outcome((), 0)) for state in machine.spec.parent.initial}
    for i, event in enumerate(events):
        costs = {name: {n: Cost(c) for n, c in line[i].items()} for name, line in lines.items()}
        runs = {
            (target, Outcome(sofar.values + more.values, sofar.unreturned + more.unreturned))
            for state, sofar in runs
            for target, label in machine.moves.get((state, event), ())
            for more in _outcomes(machine, label, costs)
        }
        if len(runs) > _MOST_RUNS:
            raise Unknown("the parent has too many runs")
    fewest = min((outcome.unreturned for _, outcome in runs), default=0)
    return {outcome for _, outcome in runs if outcome.unreturned == fewest}


def _outcomes(machine, label, costs):
    for returned in product(*(_returns(machine, entry, costs) for entry in label)):
        values = [cost.base * machine.sign for cost in returned if isinstance(cost, Cost)]
        yield Outcome(tuple(values), returned.count(_OPEN))


def _returns(machine, entry, costs):
    """The best cost of an entry, and None if it may be silent. `_OPEN` if it has no run at all."""
    choices = machine.choices(entry, costs)
    spoken = [cost for cost in choices if cost is not None]
    return sorted(spoken)[:1] + [None] * (None in choices) or [_OPEN]
