"""The least `limavg` and `limsupavg` over the accepting runs, one accepting component at a time.

A run can meet its acceptance conditions ever more rarely, and no finite part of it moves a limit.
So all that matters is the component in which it stays. With one run there, `cuts` gives both
limits. Where all rounds have the same values, both are the least ratio of a cycle. What is left
goes to `choices`.
"""

from dataclasses import replace

from binwa._evaluation.blocks import Block, cells, depends, in_late_rounds, size, unrolled
from binwa._evaluation.cuts import limits, stream
from binwa._evaluation.numbers import BOTTOM
from binwa._evaluation.runs import Ring, Runs, leading_from
from binwa._kernels.graph import Graph, gather
from binwa._model.budget import Budget
from binwa._model.values import INF, Value

_MOST_UNROLLED = 20_000


def least_average(runs: Runs, function: str) -> tuple[Value, Value]:
    """A lower and an upper bound, which nearly always meet."""

    def study(tail: Block) -> list[tuple[Value, Value]]:
        return [_in_component(runs, tail, states, function) for states in runs.components]

    lowers, uppers = zip(*in_late_rounds(runs.tail, study), strict=True)
    return min(lowers), min(uppers)


def _in_component(runs: Runs, tail: Block, states: set[int], function: str) -> tuple[Value, Value]:
    tail = runs.within(tail, states)
    has_choice = False
    for cell in cells(tail.body):
        has_choice |= len(cell) > 1 and len({edge[0] for edge in cell}) < len(cell)
        for edge in cell:
            for value, optional in edge[3]:
                if value is BOTTOM:
                    return -INF, -INF
                has_choice |= optional
    if not has_choice:
        pick = min if function == "limavg" else max
        value = pick(_limits_of_only_run(tail, states, runs.budget))
        return value, value
    if size(tail.body) <= len(tail.body) + _MOST_UNROLLED:
        tail = replace(tail, body=list(unrolled(tail.body)))
        if not depends(tail.body):
            value = _least_ratio(Ring(tail.body, runs.budget), runs.budget)
            return value, value
    from binwa._evaluation.choices import best_choice

    return best_choice(tail, states, runs.required, function, runs.budget)


def _limits_of_only_run(tail: Block, states: set[int], budget: Budget) -> set[Value]:
    """Without a choice a component is one cycle, which takes a round for each of its states."""
    if len(states) == 1:
        return limits(stream(tail.body), tail, 1)
    body = [item for i in range(len(states)) for item in tail.next(tail.body, i)]
    return limits(stream(leading_from([min(states)], body, budget)), tail, len(states))


def _least_ratio(ring: Ring, budget: Budget) -> Value:
    """An edge with optional values becomes a chain, with a link and a bypass for each of them."""
    from binwa._kernels.ratio import least_ratio

    nodes, links = ring.graph.nodes, []
    for source, target, edge in zip(
        ring.graph.sources(), ring.graph.target, ring.edges, strict=True
    ):
        sure = [value for value, optional in edge[3] if not optional]
        for value in (value for value, optional in edge[3] if optional):
            links += [(source, nodes, value, 1), (source, nodes, 0, 0)]
            source, nodes = nodes, nodes + 1
        links.append((source, target, sum(sure), len(sure)))
    sources, targets, weights, counts = map(list, zip(*links, strict=True))
    graph, order = Graph.from_edges(nodes, sources, targets)
    found = least_ratio(graph, gather(weights, order), gather(counts, order), None, budget.check)
    return INF if found is None else found.value
