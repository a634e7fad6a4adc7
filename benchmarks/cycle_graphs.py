"""Seeded families of weighted graphs, strongly connected, with four edges to a node."""

import math
from array import array
from collections.abc import Callable
from random import Random

from binwa._kernels.graph import Graph, gather

Weighted = tuple[Graph, "array[int]"]
HEAVIEST = 10_000
WEIGHTS = range(1, HEAVIEST + 1)


def random_graph(nodes: int, rng: Random) -> Weighted:
    """A tour of all nodes in random order, and three times as many edges between random nodes."""
    return _tour_and_chords(nodes, rng, WEIGHTS, WEIGHTS)


def long_cycle(nodes: int, rng: Random) -> Weighted:
    """The same, but the tour is so light that the best cycle follows it for long stretches."""
    return _tour_and_chords(nodes, rng, range(1, 3), WEIGHTS)


def planted_tour(nodes: int, rng: Random) -> Weighted:
    """The same, but the other edges are so heavy that the best cycle is the whole tour."""
    return _tour_and_chords(nodes, rng, range(1, 3), range(HEAVIEST // 2, HEAVIEST + 1))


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
    "planted tour": planted_tour,
    "ring": ring,
    "random, disguised": disguised(random_graph),
    "grid, disguised": disguised(grid),
    "long cycle, disguised": disguised(long_cycle),
    "planted tour, disguised": disguised(planted_tour),
}


def _four_each(targets: list[int], rng: Random) -> Weighted:
    graph = Graph(array("i", range(0, len(targets) + 1, 4)), array("i", targets))
    return graph, array("q", rng.choices(WEIGHTS, k=graph.edges))


def _tour_and_chords(nodes: int, rng: Random, on_tour: range, off_tour: range) -> Weighted:
    tour = rng.sample(range(nodes), nodes)
    starts = rng.choices(range(nodes), k=3 * nodes)
    ends = [(start + rng.randrange(1, nodes)) % nodes for start in starts]
    sources, targets = tour + starts, tour[1:] + tour[:1] + ends
    weights = array("q", rng.choices(on_tour, k=nodes) + rng.choices(off_tour, k=3 * nodes))
    graph, order = Graph.from_edges(nodes, sources, targets)
    return graph, gather(weights, order)
