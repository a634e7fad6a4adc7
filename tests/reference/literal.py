"""The paper's procedure for the least `limavg` at bounded width, step by step.

If some cycle of k-configurations has a focus of negative gain, which is condition (*), the value
is -inf. Otherwise it is the least AvgE(C, R) over all cycles C and restrictions R. Three slips of
the paper are mended. Children that are active throughout a cycle are the same ones at both its
ends. A cycle that invokes nothing gives -inf if its sum is negative, and is otherwise no
candidate. And weights can be negative, so no search here is Dijkstra's.
"""

from math import inf
from typing import NamedTuple

from tests.reference.configurations import Configurations
from tests.reference.graphs import by_source, components, explore, least_ratio, negative_cycle


class Optimum(NamedTuple):
    """The best value over the runs with at most k children in each direction at any place."""

    value: object
    accepts: bool
    enough: bool
    """Whether these are known to be all accepting runs."""


def least_limavg(spec, system=None, *, k):
    """The infimum over words and runs of the lim inf of the averages."""
    return _least(spec, system, k, sign=1)


def greatest_limsupavg(spec, system=None, *, k):
    """The supremum over words and runs of the lim sup of the averages, by negation."""
    least = _least(spec, system, k, sign=-1)
    return least._replace(value=-least.value)


def _least(spec, system, k, sign):
    system = system or spec.system
    graph = Configurations(spec, system, k, sign)
    recurring = [arcs for arcs in components(graph.arcs) if _accepts(arcs, spec.parent, system)]
    if any(_has_negative_gain(arcs, focus) for arcs in recurring for focus in range(1, k + 1)):
        return Optimum(-inf, True, graph.enough)
    averages = [_least_avg_e(arcs, restricted) for arcs in recurring for restricted in range(k + 1)]
    return Optimum(min(averages, default=inf), bool(recurring), graph.enough)


def _accepts(arcs, parent, system):
    """Whether the configurations of a component occur infinitely often in an accepting run."""
    parent_states, system_states = map(set, zip(*(arc.move.source for arc in arcs), strict=True))
    return (
        all(parent_states.intersection(states) for states in parent.accepting)
        and all(system_states.intersection(s) for s in (system.accepting if system else []))
        and any(arc.move.count for arc in arcs)
        and _children_finish(arcs)
    )


def _children_finish(arcs):
    """Whether, inside a component, its first configuration's children can end or be invoked.

    The forward ones stay at the head of their list. Of the backward ones it is enough to follow
    the last, since the others are invoked before it. `behind` counts the list up to that one.
    """
    leaving = by_source(arcs)

    def successors(node):
        configuration, ahead, behind = node
        for arc in leaving[configuration]:
            older = [i for i, stays in enumerate(arc.backward.stays, 1) if stays]
            invoked = len(arc.backward.after) - len(older)
            still_behind = older[behind - invoked - 1] if behind > invoked else 0
            yield arc.target, sum(arc.forward.stays[:ahead]), still_behind

    first = arcs[0].source
    nodes = explore([(first, len(first[1]), len(first[2]))], successors)
    return any(ahead == behind == 0 for _, ahead, behind in nodes)


def _has_negative_gain(arcs, focus):
    """Condition (*), for the focus that holds that many of the oldest forward children."""
    kept = [arc for arc in arcs if sum(arc.forward.stays[:focus]) == focus]
    return negative_cycle(kept, lambda arc: sum(arc.forward.weights[:focus])) is not None


def _least_avg_e(arcs, restricted):
    """The least AvgE, for the restriction that holds that many of the latest backward children."""
    weighed = []
    for arc in arcs:
        first = len(arc.backward.before) - restricted
        if first >= 0 and all(arc.backward.stays[first:]):
            total = arc.move.numbers + arc.forward.total + arc.backward.total
            weight = total - sum(arc.backward.weights[first:])
            weighed.append((arc.source, arc.target, weight, arc.move.count))
    return least_ratio(weighed)
