"""Seeded families of weighted graphs, strongly connected, with four edges to a node."""

import math
from array import array
from collections.abc import Callable
from random import Random

from binwa._kernels.graph import Graph, gather

Weighted = tuple[Graph, "array[int]"]
HEAVIEST = 10_000


def random_graph(nodes: int, rng: Random) -> Weighted:
    """A tour of all nodes in random order, and three times as many edges between random nodes."""
    return _tour_and_chords(nodes, rng, HEAVIEST)


def long_cycle(nodes: int, rng: Random) -> Weighted:
    """The same, but the tour is so light that the best cycle follows it for long stretches."""
    return _tour_and_chords(nodes, rng, 2)


def grid(nodes: int, rng: Random) -> Weighted:
    """A square torus, with an edge to each of the four neighbours."""
    side = math.isqrt(nodes)
    targets = [
        (row + down) % side * side + (column + right) % side
        for row in range(side)
        for column in range(side)
        for down, right in ((0, 1), (1, 0), (0, -1), (-1, 0))
    ]
    return _four_each(targets, rng)


def ring(nodes: int, rng: Random) -> Weighted:
    """Every edge goes at most 16 nodes ahead round a ring, so every cycle is long."""
    jumps = rng.choices(range(2, 17), k=4 * nodes)
    jumps[::4] = [1] * nodes
    return _four_each([(edge // 4 + jump) % nodes for edge, jump in enumerate(jumps)], rng)


def disguised(family: Callable[[int, Random], Weighted]) -> Callable[[int, Random], Weighted]:
    """Add random differences of height, which leave cycles as they are but hide the light edges."""

    def build(nodes: int, rng: Random) -> Weighted:
        graph, weights = family(nodes, rng)
        height = array("i", rng.choices(range(10 * HEAVIEST), k=graph.nodes))
        edges = zip(weights, graph.from_nodes(height), graph.to_nodes(height), strict=True)
        return graph, array("q", (weight + start - end for weight, start, end in edges))

    return build


FAMILIES = {
    "random": random_graph,
    "grid": grid,
    "long cycle": long_cycle,
    "ring": ring,
    "random, disguised": disguised(random_graph),
    "grid, disguised": disguised(grid),
    "long cycle, disguised": disguised(long_cycle),
}


def _weights(size: int, heaviest: int, rng: Random) -> "array[int]":
    return array("q", rng.choices(range(1, heaviest + 1), k=size))


def _four_each(targets: list[int], rng: Random) -> Weighted:
    graph = Graph(array("i", range(0, len(targets) + 1, 4)), array("i", targets))
    return graph, _weights(graph.edges, HEAVIEST, rng)


def _tour_and_chords(nodes: int, rng: Random, heaviest_on_tour: int) -> Weighted:
    tour = rng.sample(range(nodes), nodes)
    starts = rng.choices(range(nodes), k=3 * nodes)
    ends = [(start + rng.randrange(1, nodes)) % nodes for start in starts]
    sources, targets = tour + starts, tour[1:] + tour[:1] + ends
    weights = _weights(nodes, heaviest_on_tour, rng) + _weights(3 * nodes, HEAVIEST, rng)
    graph, order = Graph.from_edges(nodes, sources, targets)
    return graph, gather(weights, order)
