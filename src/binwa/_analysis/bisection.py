"""The least threshold that some word meets, by doubling and then halving."""

import math
from collections.abc import Callable

from binwa._analysis import obstacles
from binwa._analysis.search import Search
from binwa._lowering.lower import Lowered
from binwa._model.values import INF


def bisect(search: Search, lowered: Lowered, is_met: Callable[[int], bool | None]) -> None:
    """Tighten the bounds of an extremal parent, whose values are whole units or infinite.

    `is_met(t)` says whether a word has a value of at most t, and offers one. It may answer None;
    the search then goes on for a better witness alone.
    """
    unproved: int | float = -INF
    stride = 1
    wanted = _goal_in_units(search)
    while (low := max(search.in_units(search.floor), unproved)) < (
        high := search.in_units(search.upper)
    ):
        search.may_not_end(_obstacle(lowered, low, high, wanted is not None))
        if wanted is not None:
            threshold = wanted
        elif isinstance(low, int):
            threshold = min(
                low + stride - 1, (low + high - 1) // 2 if isinstance(high, int) else low + stride
            )
        else:
            threshold = high - stride if isinstance(high, int) else 0
        stride *= 2
        met = is_met(threshold)
        if met is False:
            search.prove(threshold + 1)
        elif met and low == -INF:
            search.extrapolate()
        if wanted is not None or (met is None and high == INF):
            return
        if met is None:
            unproved = threshold + 1


def _goal_in_units(search: Search) -> int | None:
    """The one threshold that decides the goal, if there is a finite one."""
    goal = search.goal
    if goal is None or isinstance(goal.bound, float):
        return None
    bound = goal.bound / search.unit
    return math.ceil(bound) - 1 if goal.is_strict else math.floor(bound)


def _obstacle(lowered: Lowered, low: int | float, high: int | float, has_goal: bool) -> str | None:
    if lowered.has_bounded_values:
        return None
    if lowered.has_mixed_sums:
        return obstacles.MIXED_THRESHOLD
    if has_goal:
        return None
    return (
        obstacles.LIMITEDNESS if low == -INF else obstacles.INFINITE_WIDTH if high == INF else None
    )
