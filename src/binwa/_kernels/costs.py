"""The cost of an edge at a ratio p/q: q * weight - p * count.

A cycle's cost is negative exactly if it beats that ratio. Potentials under which no edge has
negative slack (its cost, plus the potential of its source, less that of its target) prove that
none does, since a cycle's slacks add up to its cost.
"""

from __future__ import annotations

from array import array

import cython

from binwa._kernels.graph import Graph, Mask, Numbers
from binwa._kernels.loading import Poll, pulse

PULSE = cython.declare(cython.int, 0xFFFF)


@cython.overflowcheck(True)
def costs_at(
    p: cython.longlong,
    q: cython.longlong,
    weights: cython.longlong[::1],
    counts: cython.longlong[::1],
    alive: cython.const_uchar[::1],
) -> Numbers:
    """The cost of each alive edge."""
    result = array("q", [0]) * len(alive) if cython.compiled else [0] * len(alive)
    costs: cython.longlong[::1] = result
    edge: cython.Py_ssize_t
    for edge in range(len(alive)):
        if alive[edge]:
            costs[edge] = q * weights[edge] - p * counts[edge]
    return result


@cython.overflowcheck(True)
def without_slack(
    graph: Graph,
    p: cython.longlong,
    q: cython.longlong,
    weights: cython.longlong[::1],
    counts: cython.longlong[::1],
    alive: Mask,
    potential: cython.longlong[::1],
    poll: Poll,
) -> bytearray | None:
    """The mask of the alive edges whose slack is 0, or None if some slack is negative."""
    result = bytearray(alive)
    mask: cython.uchar[::1] = result
    first: cython.int[::1] = graph.first
    target: cython.int[::1] = graph.target
    node: cython.int
    edge: cython.int
    for node in range(len(potential)):
        if node & PULSE == PULSE:
            pulse(poll)
        for edge in range(first[node], first[node + 1]):
            if mask[edge]:
                cost: cython.longlong = q * weights[edge] - p * counts[edge]
                slack: cython.longlong = cost + potential[node] - potential[target[edge]]
                if slack < 0:
                    return None
                mask[edge] = slack == 0
    return result


@cython.overflowcheck(True)
def total(numbers: cython.longlong[::1], edges: cython.longlong[::1]) -> int:
    """The sum of some edges' numbers."""
    result: cython.longlong = 0
    index: cython.Py_ssize_t
    for index in range(len(edges)):
        result = result + numbers[edges[index]]
    return int(result)
