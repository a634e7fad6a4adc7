"""The least value under `inf`, `liminf`, `sup` and `limsup`.

The first two need one good call, or one that recurs: a shortest path. The last two need every value
to be good, and are found by a search over thresholds.
"""

from dataclasses import replace

from binwa._analysis.bisection import bisect
from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives, least_reaching_back, least_recurring
from binwa._analysis.routes import Leg, Route, lasso, word_around, word_through
from binwa._analysis.search import Search
from binwa._analysis.steps import Step
from binwa._analysis.thresholds import Checked, Passing
from binwa._lowering.lower import Lowered
from binwa._model.values import INF


def least_extreme(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    """Tighten the bounds until they meet or the effort is spent."""
    method = {"inf": _least_inf, "liminf": _least_liminf}.get(search.function, _least_sup)
    method(runs, lowered, search)


def _least_inf(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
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


def _least_liminf(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    search.method = "shortest path of one child in an accepting component"
    floor = _offer_recurring(runs, lowered, search)
    search.offer(INF, lambda: lasso(runs))
    search.prove(min(floor, least_reaching_back(runs, lowered)))
    _probe_drift(runs, Lives(runs, lowered, recurring=False).lightest()[1], search)
    _by_thresholds(runs, lowered, search)


def _least_sup(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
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
    search.method = "search over thresholds"
    bisect(search, lowered, lambda threshold: _is_met(runs, lowered, search, threshold))


def _is_met(runs: Layer[Step], lowered: Lowered, search: Search, threshold: int) -> bool | None:
    search.budget.stage = "trying thresholds"
    machine = Passing(lowered, search.function, threshold, abs(threshold) + 1, is_generous=False)
    while 1 not in (strict := machine.over(runs)).accepting:
        generous = replace(machine, is_generous=True)
        if not strict.is_complete:
            return False if _refutes_coarsely(generous, runs) else None
        if not machine.has_rounded or _is_empty(generous.over(runs)):
            return False
        machine = replace(machine, reach=4 * machine.reach, has_rounded=False)
    word = lasso(strict)
    search.offer(threshold, lambda: word)
    search.probe(word)
    return True


def _refutes_coarsely(generous: Passing, runs: Layer[Step]) -> bool:
    """Whether the threshold fails even if only the first few light weights of a child count."""
    for level in range(runs.effort.limit.bit_length() // 2 if runs.effort.limit else 0):
        passing = replace(generous, patience=4**level - 1).over(runs)
        if not passing.is_complete or _is_empty(passing):
            return passing.is_complete
    return False


def _is_empty(layer: Layer[Checked]) -> bool:
    return layer.is_complete and 1 not in layer.accepting
