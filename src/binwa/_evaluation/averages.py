"""The least `limavg` and `limsupavg` over the accepting runs, one accepting component at a time.

A run can meet its acceptance conditions ever more rarely, and no finite part of it moves a limit.
So all that matters is the component in which it stays. With one run there, `cuts` gives both
limits. Where all rounds have the same values, both are the least of the `ratios` of cycles. What is
left goes to `choices`, and to `peaks` where that leaves a lim sup open.
"""

from dataclasses import replace

from binwa._evaluation.blocks import Block, cells, depends, in_late_rounds, is_flat, size, unrolled
from binwa._evaluation.cuts import limits, stream
from binwa._evaluation.numbers import BOTTOM, Poly, terms_in
from binwa._evaluation.runs import Runs, leading_from
from binwa._model.budget import Budget
from binwa._model.values import INF, Value

_MOST_UNROLLED = 20_000


def least_average(runs: Runs, function: str, is_family: bool) -> tuple[Value, Value]:
    """A lower and an upper bound, which nearly always meet."""

    def study(tail: Block) -> list[tuple[Value, Value]]:
        return [
            _in_component(runs, tail, states, function, is_family) for states in runs.components
        ]

    lowers, uppers = zip(*in_late_rounds(runs.tail, study), strict=True)
    return min(lowers), min(uppers)


def _in_component(
    runs: Runs, tail: Block, states: set[int], function: str, is_family: bool
) -> tuple[Value, Value]:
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
    if not ((is_family or tail.variable is not None) and depends(tail.body)):
        from binwa._evaluation.ratios import least_cycle_ratio

        value = least_cycle_ratio(tail.body, states, runs.budget)
        return value, value
    from binwa._evaluation.choices import best_choice

    lower, upper = best_choice(tail, states, runs.required, function, runs.budget)
    if lower < upper and function == "limsupavg" and _is_drifting_lasso(tail):
        from binwa._evaluation.peaks import least_peak

        lower = upper = least_peak(tail, runs.required, runs.budget)
    return lower, upper


def _is_drifting_lasso(tail: Block) -> bool:
    """Whether a round is spelt out, and its values are lines over the rounds."""
    if not is_flat(tail.body):
        return False
    values = (value for cell in tail.body for edge in cell for value, _ in edge[3])
    lines = (terms_in(value, tail.variable) for value in values)
    return all(len(terms) <= 2 and Poly not in map(type, terms) for terms in lines)


def _limits_of_only_run(tail: Block, states: set[int], budget: Budget) -> set[Value]:
    """Without a choice a component is one cycle, which takes a round for each of its states."""
    if len(states) == 1:
        return limits(stream(tail.body), tail, 1)
    body = [item for i in range(len(states)) for item in tail.next(tail.body, i)]
    return limits(stream(leading_from([min(states)], body, budget)[1]), tail, len(states))
