"""The least value under `inf`, `liminf`, `sup` and `limsup`.

The first two need one good call, or one that recurs: a shortest path. The last two need every value
to be good, and are found by a search over thresholds.
"""

from binwa._analysis.bisection import bisect
from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives, least_reaching_back, least_recurring
from binwa._analysis.routes import Leg, Route, lasso, word_around, word_through
from binwa._analysis.search import Search
from binwa._analysis.steps import Step
from binwa._analysis.thresholds import Passing
from binwa._lowering.lower import Lowered
from binwa._model.values import INF


def least_inf(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    search.method = "shortest path of one child"
    lives = Lives(runs, lowered, recurring=False)
    value, route = lives.lightest()
    if value == -INF:
        _offer_recurring(runs, lowered, search)
        _probe_drift(runs, route, search)
    if route:
        search.offer(value, lambda: word_through(runs, route))
    if lives.layer.is_complete:
        search.prove(value)


def least_liminf(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    search.method = "shortest path of one child in an accepting component"
    floor = _offer_recurring(runs, lowered, search)
    search.offer(INF, lambda: lasso(runs))
    search.prove(min(floor, least_reaching_back(runs, lowered)))
    _probe_drift(runs, Lives(runs, lowered, recurring=False).lightest()[1], search)
    _by_thresholds(runs, lowered, search)


def least_sup(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    """For `sup` and `limsup`."""
    search.method = "search over thresholds"
    search.offer(INF, lambda: lasso(runs))
    search.extrapolate()
    if search.spec.parent.finite:
        lives = Lives(runs, lowered, recurring=False)
        search.prove(lives.lightest()[0] if lives.layer.is_complete else -INF)
    else:
        search.prove(least_recurring(runs, lowered))
    _by_thresholds(runs, lowered, search)


def _offer_recurring(runs: Layer[Step], lowered: Lowered, search: Search) -> int | float:
    """Offer the best call that lies within an accepting component, and return a bound on it."""
    lives = Lives(runs, lowered, recurring=True)
    value, route = lives.lightest()
    if route:
        search.offer(value, lambda: word_around(runs, route))
    return value if lives.layer.is_complete else -INF


def _probe_drift(runs: Layer[Step], route: Route, search: Search) -> None:
    """Evaluate words that repeat a life's negative cycle: one of them may reach -inf alone."""
    cycle = next((leg.edges for leg in route if leg.growth), None)
    if cycle is not None and runs.accepting[cycle[0]]:
        search.probe(word_around(runs, [Leg(cycle)]))
        search.probe(word_around(runs, [Leg(cycle, "n")]))


def _by_thresholds(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    def is_met(threshold: int) -> bool | None:
        search.budget.stage = "trying thresholds"
        reach = abs(threshold) + 1
        while True:
            machine = Passing(lowered, search.function, threshold, reach, is_generous=False)
            strict = machine.over(runs)
            if 1 in strict.accepting:
                search.offer(threshold, lambda: lasso(strict))  # noqa: B023
                search.probe(search.witness or lasso(strict))
                return True
            if strict.is_complete and not machine.has_rounded:
                return False
            # Where that was too large, the coarsest rounding may still refute the threshold.
            reach = reach if strict.is_complete else 0
            generous = Passing(lowered, search.function, threshold, reach, True).over(runs)
            if generous.is_complete and 1 not in generous.accepting:
                return False
            if not strict.is_complete:
                return None
            reach *= 4

    search.method = "search over thresholds"
    bisect(search, lowered, is_met)
