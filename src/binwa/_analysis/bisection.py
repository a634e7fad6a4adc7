"""The least threshold that some word meets, by doubling and then halving."""

import math
from collections.abc import Callable
from itertools import count

from binwa._analysis import obstacles
from binwa._analysis.search import Search
from binwa._lowering.lower import Lowered
from binwa._model.values import INF

_FEW = 4


def bisect(search: Search, lowered: Lowered, is_met: Callable[[int], bool | None]) -> None:
    """Tighten the bounds of an extremal parent, whose values are whole units or infinite.

    `is_met(t)` says whether a word has a value of at most t, and offers one. It may answer None;
    the search then goes on for a better witness alone.
    """
    unproved: int | float = -INF
    wanted = _goal_in_units(search)
    for attempt in count():
        low, high = max(search.in_units(search.floor), unproved), search.in_units(search.upper)
        if low >= high:
            return
        search.may_not_end(_obstacle(lowered, low, high, wanted is not None))
        threshold = _next_threshold(low, high, attempt)
        if wanted is not None and (attempt > _FEW or abs(threshold) >= abs(wanted)):
            threshold = wanted
        met = is_met(threshold)
        if met is False:
            search.prove(threshold + 1)
        elif met and (low == -INF or attempt == _FEW):
            search.extrapolate()
        if threshold == wanted or (met is None and high == INF and wanted is None):
            return
        if met is None:
            unproved = threshold + 1


def _next_threshold(low: int | float, high: int | float, attempt: int) -> int:
    """Thresholds near 0 are cheap, and the best witness so far is often the best of all."""
    stride: int = 2**attempt
    if isinstance(high, float):
        return 0 if isinstance(low, float) else low + stride - 1
    if attempt > _FEW and attempt % 4 == 1:
        return high - 1
    if isinstance(low, float):
        return high - stride
    middle = (low + high - 1) // 2
    return min(low + stride - 1, middle) if low >= 0 or high > 0 else max(high - stride, middle)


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
