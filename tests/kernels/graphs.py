"""Seeded random graphs, and brute force to compare the graph kernels with."""

import math
import random
from array import array
from fractions import Fraction

from binwa._kernels.graph import Graph

# Small, near the 64-bit limit where only sums and products pass it, and far beyond it.
SCALES = [1, 2**58, 2**60, 10**30]


def graph_of(nodes, edges):
    """A graph from (source, target, ...) tuples, and each further column in the graph's order."""
    graph, order = Graph.from_edges(nodes, [e[0] for e in edges], [e[1] for e in edges])
    columns = range(2, len(edges[0])) if edges else ()
    return graph, *([edges[index][column] for index in order] for column in columns)


def random_graphs(seed, count, most_nodes=7):
    """Graphs with loops, parallel edges and dead ends, each with a mask or None."""
    rng = random.Random(seed)
    for _ in range(count):
        nodes = rng.randint(1, most_nodes)
        size = rng.randint(0, 5 * nodes // 2)
        (graph,) = graph_of(
            nodes, [(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(size)]
        )
        alive = bytes(rng.random() < 0.8 for _ in range(size)) if rng.random() < 0.6 else None
        yield rng, graph, alive


def random_numbers(rng, size, low, high, scale=1):
    """Numbers in any of the containers that can hold them."""
    numbers = [rng.randint(low, high) * scale + rng.randint(0, scale > 1) for _ in range(size)]
    largest = max(map(abs, numbers), default=0)
    code = rng.choice([None, *(c for c, bits in (("i", 31), ("q", 63)) if largest < 2**bits)])
    return numbers if code is None else array(code, numbers)


def alive_edges(graph, alive):
    return [
        (edge, graph.source(edge), graph.target[edge])
        for edge in range(graph.edges)
        if alive is None or alive[edge]
    ]


def hops_from(graph, sources, alive):
    """The fewest edges to each node that can be reached."""
    hops = dict.fromkeys(sources, 0)
    edges = alive_edges(graph, alive)
    for step in range(graph.nodes):
        for _, source, target in edges:
            if hops.get(source) == step:
                hops.setdefault(target, step + 1)
    return hops


def simple_cycles(graph, alive):
    """Each simple cycle once, from its least node."""
    edges = alive_edges(graph, alive)

    def extend(nodes, walk):
        for edge, source, target in edges:
            if source == nodes[-1] and target == nodes[0]:
                yield [*walk, edge]
            elif source == nodes[-1] and target > nodes[0] and target not in nodes:
                yield from extend([*nodes, target], [*walk, edge])

    return [cycle for start in range(graph.nodes) for cycle in extend([start], [])]


def total(numbers, walk):
    return sum(numbers[edge] for edge in walk)


def ratio_of(weights, counts, cycle):
    weight, count = total(weights, cycle), total(counts, cycle)
    return Fraction(weight, count) if count else -math.inf if weight < 0 else None


def end_of(graph, alive, start, walk):
    """Where a walk ends, after a check that it is one."""
    for edge in walk:
        assert graph.source(edge) == start
        assert alive is None or alive[edge]
        start = graph.target[edge]
    return start


def is_cycle(graph, alive, walk):
    return end_of(graph, alive, graph.source(walk[0]), walk) == graph.source(walk[0])
