"""Graphs on which a recursion would overflow or a careless method would take quadratic time."""

import random
from array import array
from fractions import Fraction

import pytest

from binwa._kernels import ratio
from binwa._kernels.components import components, recurrent
from binwa._kernels.graph import Graph, scatter
from binwa._kernels.howard import iterate_policies
from binwa._kernels.loading import exactly
from binwa._kernels.paths import coreachable, distances, negative_cycle, path, reachable
from binwa._kernels.ratio import least_ratio
from binwa._model.errors import LimitError
from tests.kernels.graphs import graph_of, is_cycle, ratio_of

SIZE = 70_000  # Past the sizes at which the kernels poll, and map their memory.
RING = Graph(array("i", range(SIZE + 1)), array("i", [*range(1, SIZE), 0]))
ONES = array("q", [1]) * SIZE
ZIGZAG = array("q", [-2, 3]) * (SIZE // 2)


def test_a_long_ring_and_a_long_chain():
    chain = b"\1" * (SIZE - 1) + b"\0"
    assert set(components(RING)) == {0}
    assert list(components(RING, chain)) == list(range(SIZE))[::-1]
    assert reachable(RING, [5], chain) == bytes(5) + b"\1" * (SIZE - 5)
    assert path(RING, [1], scatter(SIZE, [0])) == (0, list(range(1, SIZE)))
    assert distances(RING, [-1] * SIZE, [0], chain).value[SIZE - 1] == 1 - SIZE
    assert len(negative_cycle(RING, [-1] * SIZE)) == SIZE
    assert least_ratio(RING, ZIGZAG, ONES).value == Fraction(1, 2)


@pytest.mark.parametrize(
    "search",
    [
        lambda poll: components(RING, None, poll),
        lambda poll: recurrent(RING, None, None, poll),
        lambda poll: reachable(RING, [0], None, poll),
        lambda poll: coreachable(RING, scatter(SIZE, [0]), None, poll),
        lambda poll: path(RING, [1], scatter(SIZE, [0]), None, poll),
        lambda poll: distances(RING, ONES, [0], None, poll),
        lambda poll: distances(RING, ZIGZAG, [0], None, poll),
        lambda poll: negative_cycle(RING, ZIGZAG, None, poll),
        lambda poll: least_ratio(RING, ZIGZAG, ONES, None, poll),
    ],
)
def test_a_poll_stops_the_search(search):
    def poll():
        raise LimitError("time is up")

    with pytest.raises(LimitError, match="time is up"):
        search(poll)


def ring_of_loops(size):
    """Each node prefers its own loop, and news of the one light edge moves a node a round."""
    ring = [(node, (node - 1) % size, 11 if node else -2 * size, 1) for node in range(size)]
    return graph_of(size, ring + [(node, node, 10, 1) for node in range(size)])


def test_the_fallback_finishes_what_policy_iteration_is_slow_at():
    size = 2 * ratio.POLICY_ROUNDS
    graph, weights, counts = ring_of_loops(size)
    inner = b"\1" * graph.edges
    unfinished, _ = exactly(iterate_policies, graph, weights, counts, inner, size - 2, size, None)
    assert ratio_of(weights, counts, unfinished) == 10
    rounds = []
    found = least_ratio(graph, weights, counts, None, lambda: rounds.append(1))
    assert (found.value, len(found.cycle)) == (Fraction(9 * size - 11, size), size)
    assert len(rounds) < ratio.POLICY_PATIENCE + 10


def test_bisection_finishes_what_newtons_method_is_slow_at(monkeypatch):
    """Each loop is a little better than the one before, and the search meets them in that order."""
    monkeypatch.setattr(ratio, "POLICY_ROUNDS", 0)
    size = 1000
    graph, weights, counts = graph_of(1, [(0, 0, size - index, 1) for index in range(size)])
    steps = []
    assert least_ratio(graph, weights, counts, None, lambda: steps.append(1)).value == 1
    assert ratio.NEWTON_STEPS < len(steps) < 100


@pytest.mark.parametrize("seed", range(4))
def test_policy_iteration_and_the_fallback_agree_on_larger_graphs(seed, monkeypatch):
    rng = random.Random(seed)
    edges = [
        (node, rng.randrange(600), rng.randint(-50, 99) if count else rng.randint(0, 9), count)
        for node in range(600)
        for count in rng.choices(range(4), k=rng.randint(0, 4))
    ]
    graph, weights, counts = graph_of(600, edges)
    first = least_ratio(graph, weights, counts)
    monkeypatch.setattr(ratio, "POLICY_ROUNDS", 0)
    second = least_ratio(graph, weights, counts)
    assert (first.value, first.tight()) == (second.value, second.tight())
    assert is_cycle(graph, None, first.cycle)
    assert ratio_of(weights, counts, first.cycle) == first.value
