"""The least cycle ratio, against brute force and across the 64-bit limit."""

import math
from fractions import Fraction

import pytest

from binwa._kernels import ratio
from binwa._kernels.graph import where
from binwa._kernels.ratio import least_ratio
from binwa._model.errors import InternalError
from tests.kernels.graphs import (
    SCALES,
    graph_of,
    is_cycle,
    random_graphs,
    random_numbers,
    ratio_of,
    simple_cycles,
    total,
)


@pytest.fixture(params=["policies", "newton", "bisection"])
def method(request, monkeypatch):
    """Leave all the work to each stage in turn."""
    if request.param != "policies":
        monkeypatch.setattr(ratio, "POLICY_ROUNDS", 0)
    if request.param == "bisection":
        monkeypatch.setattr(ratio, "NEWTON_STEPS", 0)


@pytest.mark.usefixtures("method")
@pytest.mark.parametrize("scale", SCALES)
def test_value_cycle_and_tight_edges_are_those_of_brute_force(scale):
    for rng, graph, alive in random_graphs(scale, 250):
        weights = random_numbers(rng, graph.edges, rng.choice([0, -1, -4]), 4, scale)
        counts = random_numbers(rng, graph.edges, 0, rng.randint(0, 3), rng.choice([1, 1, scale]))
        cycles = simple_cycles(graph, alive)
        ratios = {ratio_of(weights, counts, cycle) for cycle in cycles} - {None}
        found = least_ratio(graph, weights, counts, alive)
        if not ratios:
            assert found is None
            continue
        assert found.value == min(ratios) == ratio_of(weights, counts, found.cycle)
        assert is_cycle(graph, alive, found.cycle)
        if found.value != -math.inf:
            tight = [c for c in cycles if total(weights, c) == found.value * total(counts, c)]
            assert set(where(found.tight())) == {edge for cycle in tight for edge in cycle}


def test_ratios_that_no_float_tells_apart():
    big = 2**61
    graph, weights, counts = graph_of(1, [(0, 0, big, big + 1), (0, 0, big + 1, big + 3)])
    assert least_ratio(graph, weights, counts).value == Fraction(big + 1, big + 3)


def test_a_short_cycle_is_preferred():
    ring = [(node, (node + 1) % 9, 2, 1) for node in range(9)]
    graph, weights, counts = graph_of(9, [*ring, (5, 4, 2, 1)])
    assert len(least_ratio(graph, weights, counts).cycle) == 2


def test_potentials_that_prove_nothing_are_a_fault(monkeypatch):
    monkeypatch.setattr(ratio, "POLICY_ROUNDS", 0)
    monkeypatch.setattr(ratio, "potentials", potentials_of_zero)
    with pytest.raises(InternalError, match="potentials"):
        least_ratio(*graph_of(2, [(0, 1, 1, 1), (1, 0, 2, 1)]))


def potentials_of_zero(graph, *_):
    return [0] * graph.nodes, None


def test_a_negative_count_is_refused():
    with pytest.raises(ValueError, match="count is negative"):
        least_ratio(*graph_of(1, [(0, 0, 1, -1)]))
