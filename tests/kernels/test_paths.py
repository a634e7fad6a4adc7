"""Reachability and shortest paths, against brute force and across the 64-bit limit."""

import pytest

from binwa._kernels.graph import scatter, where
from binwa._kernels.paths import (
    FINITE,
    UNBOUNDED,
    UNREACHED,
    coreachable,
    distances,
    negative_cycle,
    path,
    reachable,
)
from tests.kernels.graphs import (
    SCALES,
    alive_edges,
    end_of,
    graph_of,
    hops_from,
    is_cycle,
    random_graphs,
    random_numbers,
    simple_cycles,
    total,
)


def some_nodes(rng, graph):
    return [rng.randrange(graph.nodes) for _ in range(rng.randint(0, 3))]


def plain_bellman_ford(graph, weights, sources, alive):
    """The values after enough rounds, and the nodes at minus infinity."""
    value = dict(sources)
    edges = alive_edges(graph, alive)
    for _ in range(graph.nodes + 1):
        falling = []
        for edge, source, target in edges:
            if source in value:
                offer = value[source] + weights[edge]
                if target not in value or offer < value[target]:
                    value[target] = offer
                    falling.append(target)
    return value, hops_from(graph, falling, alive)


def test_reachability_in_both_directions():
    for rng, graph, alive in random_graphs(1, 200):
        nodes = some_nodes(rng, graph)
        assert set(where(reachable(graph, nodes, alive))) == set(hops_from(graph, nodes, alive))
        leading = [n for n in range(graph.nodes) if hops_from(graph, [n], alive).keys() & nodes]
        assert list(where(coreachable(graph, scatter(graph.nodes, nodes), alive))) == leading


def test_a_path_has_the_fewest_edges():
    for rng, graph, alive in random_graphs(2, 500, most_nodes=12):
        sources, goals = some_nodes(rng, graph), some_nodes(rng, graph)
        hops = hops_from(graph, sources, alive)
        found = path(graph, iter(sources), scatter(graph.nodes, goals), alive)
        assert (found is None) == hops.keys().isdisjoint(goals)
        if found is not None:
            end, walk = found
            start = graph.source(walk[0]) if walk else end
            assert start in sources
            assert end_of(graph, alive, start, walk) == end in goals
            assert len(walk) == min(hops[goal] for goal in goals if goal in hops)


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("lightest", [0, -1, -4])
def test_distances_and_their_walks(lightest, scale):
    for rng, graph, alive in random_graphs(lightest + scale, 150, most_nodes=14):
        weights = random_numbers(rng, graph.edges, lightest, 6, scale)
        sources = {node: rng.randint(-9, 9) * scale for node in some_nodes(rng, graph)}
        value, unbounded = plain_bellman_ford(graph, weights, sources, alive)
        found = distances(graph, weights, sources, alive)
        for node in range(graph.nodes):
            if node in unbounded:
                assert found.state[node] == UNBOUNDED
                stem, cycle, tail = found.pump_to(node)
                start = graph.source((stem + cycle)[0])
                assert start in sources
                assert end_of(graph, alive, start, stem + cycle + cycle + tail) == node
                assert total(weights, cycle) < 0
            elif node in value:
                assert (found.state[node], found.value[node]) == (FINITE, value[node])
                walk = found.path_to(node)
                start = graph.source(walk[0]) if walk else node
                assert end_of(graph, alive, start, walk) == node
                assert sources[start] + total(weights, walk) == value[node]
            else:
                assert found.state[node] == UNREACHED


@pytest.mark.parametrize("scale", SCALES)
def test_a_negative_cycle_is_found_if_there_is_one(scale):
    for rng, graph, alive in random_graphs(scale, 300):
        weights = random_numbers(rng, graph.edges, -3, 5, scale)
        cycle = negative_cycle(graph, weights, alive)
        if cycle is None:
            assert all(total(weights, other) >= 0 for other in simple_cycles(graph, alive))
        else:
            assert is_cycle(graph, alive, cycle)
            assert total(weights, cycle) < 0


@pytest.mark.parametrize("weight", [2**63 - 1, -(2**63)])
def test_sums_pass_the_64_bit_limit(weight):
    graph, weights = graph_of(3, [(0, 1, weight), (1, 2, weight)])
    assert list(distances(graph, weights, [0]).value) == [0, weight, 2 * weight]


def test_a_slight_gain_beside_a_huge_weight_is_found_at_once():
    graph, weights = graph_of(3, [(0, 1, 10**18), (1, 2, 10**18), (2, 1, -(10**18) - 1)])
    assert list(distances(graph, weights, [0]).state) == [FINITE, UNBOUNDED, UNBOUNDED]
