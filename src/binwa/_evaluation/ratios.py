"""The least ratio of the sum of a cycle's values to their number, where all rounds are alike.

A round that is spelt out is one graph. For one with long repeats and a ratio r, a sweep finds the
path with the least sum of `value - r` between any two states. If some cycle has a ratio below r, so
has a cycle of these paths, and its ratio is the next r. This is Dinkelbach's method.
"""

from fractions import Fraction
from typing import TypeAlias

from binwa._evaluation.blocks import Items, cells, is_flat, size
from binwa._evaluation.runs import Edge, Ring
from binwa._evaluation.sweep import State, Sweep
from binwa._kernels.graph import Graph, gather
from binwa._kernels.ratio import least_ratio
from binwa._model.budget import Budget
from binwa._model.values import INF, Value

_Link: TypeAlias = tuple[int, int, int, int]
"""Source, target, the sum of some values, and their number."""


class Chains:
    """A ring with at most one value on an edge. An optional value has a bypass."""

    def __init__(self, ring: Ring) -> None:
        nodes, links = ring.graph.nodes, []
        for source, end, edge in zip(
            ring.graph.sources(), ring.graph.target, ring.edges, strict=True
        ):
            if not edge[3]:
                links.append((source, end, 0, 0, edge[2]))
            for i, (value, optional) in enumerate(edge[3], 1):
                target, nodes = (end, nodes) if i == len(edge[3]) else (nodes, nodes + 1)
                links.append((source, target, value, 1, edge[2]))
                if optional:
                    links.append((source, target, 0, 0, edge[2]))
                source = target
        sources, targets, *columns = map(list, zip(*links, strict=True))
        self.graph, order = Graph.from_edges(nodes, sources, targets)
        self.values, self.counts, self.marks = (gather(column, order) for column in columns)


def least_cycle_ratio(body: Items, states: set[int], budget: Budget) -> Value:
    """`body` is a round of one component, which starts in these states."""
    if not is_flat(body):
        return _by_sweeps(body, states, budget)
    chains = Chains(Ring(body, budget))
    found = least_ratio(chains.graph, chains.values, chains.counts, None, budget.check)
    return INF if found is None else found.value


def _by_sweeps(body: Items, states: set[int], budget: Budget) -> Value:
    best: Value = INF
    ratio = Fraction(1)
    while True:
        links = [link for state in states for link in _cheapest(body, state, ratio, budget)]
        sources, targets, sums, counts = map(list, zip(*links, strict=True))
        graph, order = Graph.from_edges(max(states) + 1, sources, targets)
        found = least_ratio(graph, gather(sums, order), gather(counts, order), None, budget.check)
        if found is not None and found.value < best:
            best = ratio = Fraction(found.value)
        elif best < INF:
            return best
        else:
            ratio = 2 * ratio * ratio


def _cheapest(body: Items, origin: int, ratio: Fraction, budget: Budget) -> list[_Link]:
    """A price holds the sum in its high digits, and the number of values in its low ones."""
    most = max(len(edge[3]) for cell in cells(body) for edge in cell)
    base = most * size(body) + 1

    def step(prices: State, cell: tuple[Edge, ...]) -> tuple[State, tuple[()]]:
        after: State = {}
        for source, target, _, values in cell:
            if source in prices:
                total = prices[source]
                for value, optional in values:
                    excess = value * ratio.denominator - ratio.numerator
                    if not optional or excess < 0:
                        total += excess * base + 1
                if target not in after or total < after[target]:
                    after[target] = total
        return after, ()

    links = []
    for target, price in Sweep(step, budget).forward({origin: 0}, body)[0].items():
        excess, number = divmod(price, base)
        links.append(
            (origin, target, (excess + number * ratio.numerator) // ratio.denominator, number)
        )
    return links
