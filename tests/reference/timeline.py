"""The costs of all calls along a lasso, proved for ever from finitely many rounds.

The loop is unrolled until the left side of each child repeats but for a shift. The cost of a call
in period t is then `base + slope * t`. That is proved, not extrapolated: each cost is a minimum of
linear functions of t, so it is concave, and a concave function that is linear on 0, 1 and a point
beyond all its corners is linear throughout.
"""

from math import inf
from typing import NamedTuple

from tests.reference.unknown import Unknown

_FAR = 10**200
_LARGEST = 10**35
"""With costs and denominators below this, the corners of one period lie far below `_FAR`."""


class Cost(NamedTuple):
    base: object
    slope: object = 0

    @property
    def limit(self):
        return self.base if not self.slope else inf if self.slope > 0 else -inf


def costs_along(walker, letters, left, right):
    """Each node's cost at each of some letters between two sides, and the next left side."""
    rights = [right]
    for letter in reversed(letters[1:]):
        rights.append(walker.cell(letter, right=rights[-1]))
    costs = []
    for letter, beyond in zip(letters, reversed(rights), strict=False):
        costs.append(walker.costs(letter, left, beyond))
        left = walker.cell(letter, left=left)
    return costs, left


def timeline(walker, prefix, period, right):
    """For each position of the prefix and the period, the `Cost` from each node that can accept."""
    early, first = costs_along(walker, prefix, walker.left_edge(), right)
    costs, second = costs_along(walker, period, first, right)
    early = [{node: Cost(cost) for node, cost in each.items()} for each in early]
    if first == second:
        return early + [{node: Cost(cost) for node, cost in each.items()} for each in costs]
    numbers = [cost for moves in walker.moves.values() for _, cost, _, _ in moves]
    if any(max(abs(cost), cost.denominator) > _LARGEST for cost in numbers):
        raise Unknown("the weights are too large")
    later, third = costs_along(walker, period, second, right)
    far, after_far = costs_along(walker, period, _extend(first, second, _FAR), right)
    if (third, after_far) != (_extend(first, second, 2), _extend(first, second, _FAR + 1)):
        raise Unknown("the costs have not settled")
    if far != [_extend(now, then, _FAR) for now, then in zip(costs, later, strict=True)]:
        raise Unknown("the costs have not settled")
    return early + [
        {node: Cost(cost, 0 if cost == -inf else then[node] - cost) for node, cost in now.items()}
        for now, then in zip(costs, later, strict=True)
    ]


def _extend(first, second, t):
    """The point t on the line through two numbers, or through two tables of the same shape."""
    if isinstance(first, dict) and first.keys() == second.keys():
        return {key: _extend(first[key], second[key], t) for key in first}
    if first == second:
        return first
    if isinstance(first, dict) or -inf in (first, second):
        raise Unknown("the costs have not settled")
    return first + (second - first) * t
