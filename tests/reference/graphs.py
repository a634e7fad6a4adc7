"""Plain graph searches for the references, which share no code with the product.

A graph is a list of arcs, each a tuple that starts with its source and its target.
"""

from collections import defaultdict
from fractions import Fraction
from math import inf

from tests.reference.unknown import Unknown


def plain(number):
    """A whole fraction as an int, which is much quicker to add."""
    return number.numerator if number.denominator == 1 else number


def explore(starts, successors, most=inf):
    """All that is reachable from `starts`, in the order found."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        for other in successors(node):
            if other not in seen:
                seen.add(other)
                found.append(other)
        if len(found) > most:
            raise Unknown(f"more than {most} nodes")
    return found


def by_source(arcs):
    leaving = defaultdict(list)
    for arc in arcs:
        leaving[arc[0]].append(arc)
    return leaving


def reachable(starts, arcs):
    leaving = by_source(arcs)
    return set(explore(starts, lambda node: (arc[1] for arc in leaving[node])))


def coreachable(goals, arcs):
    return reachable(goals, [(arc[1], arc[0]) for arc in arcs])


def components(arcs):
    """The arcs inside each strongly connected component that has any (Kosaraju)."""
    entering = by_source((arc[1], arc[0]) for arc in arcs)
    root = {}
    for first in reversed(_finishing_order(by_source(arcs))):
        if first not in root:
            inside = explore([first], lambda n: (m for _, m in entering[n] if m not in root))
            root.update(dict.fromkeys(inside, first))
    groups = defaultdict(list)
    for arc in arcs:
        if root[arc[0]] == root[arc[1]]:
            groups[root[arc[0]]].append(arc)
    return list(groups.values())


def _finishing_order(leaving):
    order, seen = [], set()
    stack = [(None, iter([(None, node) for node in leaving]))]
    while stack:
        for arc in stack[-1][1]:
            if arc[1] not in seen:
                seen.add(arc[1])
                stack.append((arc[1], iter(leaving.get(arc[1], ()))))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]


def negative_cycle(arcs, weight):
    """The arcs of some cycle of negative weight, or None (Bellman and Ford)."""
    weighed = [(arc, weight(arc)) for arc in arcs]
    distance, via = defaultdict(int), {}
    while True:
        last = None
        for arc, cost in weighed:
            if distance[arc[0]] + cost < distance[arc[1]]:
                distance[arc[1]] = distance[arc[0]] + cost
                via[arc[1]] = last = arc
        if last is None:
            return None
        trail = {}
        while last is not None and last[1] not in trail:
            trail[last[1]] = last
            last = via.get(last[0])
        if last is not None:
            return list(trail.values())[list(trail).index(last[1]) :]


def least_ratio(arcs):
    """The least weight per count over the cycles of arcs `(source, target, weight, count)`.

    A cycle that counts nothing gives -inf if its weight is negative, and else is no candidate.
    """
    least, trial = inf, Fraction(1 + sum(abs(arc[2]) for arc in arcs))
    while cycle := _cycle_below(arcs, trial):
        count = sum(arc[3] for arc in cycle)
        if not count:
            return -inf
        least = trial = Fraction(sum(arc[2] for arc in cycle), count)
    return least


def _cycle_below(arcs, ratio):
    top, bottom = ratio.as_integer_ratio()
    return negative_cycle(arcs, lambda arc: arc[2] * bottom - arc[3] * top)
