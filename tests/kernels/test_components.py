"""Components and accepting cycles, against brute force."""

from array import array
from functools import reduce
from operator import or_

import pytest

from binwa._kernels.components import Marks, accepting_cycle, components, recurrent
from binwa._kernels.graph import Graph, where
from binwa._model.errors import InternalError
from tests.kernels.graphs import alive_edges, end_of, graph_of, hops_from, random_graphs


def random_marks(rng, graph):
    bits = rng.choice([[], [0], [0, 1, 2], [62, 63, 64], [5, 200]])
    masks = [sum(1 << bit for bit in [*bits, 7] if rng.random() < 0.5) for _ in range(4)]
    kinds = array("i", [rng.randrange(4) for _ in range(graph.edges)])
    return Marks(kinds, masks, sum(1 << bit for bit in bits))


def collects_all(marks, edges):
    carried = reduce(or_, (marks.masks[marks.kinds[edge]] for edge in edges), 0)
    return carried & marks.required == marks.required


def test_components_are_the_classes_of_mutual_reachability_with_sinks_first():
    for _, graph, alive in random_graphs(1, 300, most_nodes=10):
        component = components(graph, alive)
        reach = [hops_from(graph, [node], alive) for node in range(graph.nodes)]
        assert set(component) == set(range(max(component) + 1))
        for one in range(graph.nodes):
            for other in range(graph.nodes):
                mutual = other in reach[one] and one in reach[other]
                assert (component[one] == component[other]) == mutual
                assert other not in reach[one] or component[one] >= component[other]


def test_recurrent_edges_lie_in_components_with_every_mark():
    for rng, graph, alive in random_graphs(2, 400):
        marks = random_marks(rng, graph)
        component = components(graph, alive)
        edges = alive_edges(graph, alive)
        inner = {e: component[s] for e, s, t in edges if component[s] == component[t]}
        accepting = [
            edge
            for edge in inner
            if collects_all(marks, [other for other in inner if inner[other] == inner[edge]])
        ]
        assert list(where(recurrent(graph, None, alive))) == list(inner)
        assert list(where(recurrent(graph, marks, alive))) == accepting


def test_an_accepting_cycle_returns_with_every_mark():
    for rng, graph, alive in random_graphs(3, 400):
        marks = random_marks(rng, graph)
        for start in {graph.source(edge) for edge in where(recurrent(graph, marks, alive))}:
            walk = accepting_cycle(graph, marks, start, alive)
            assert end_of(graph, alive, start, walk) == start
            assert collects_all(marks, walk)
            assert 0 < len(walk) <= graph.nodes * (marks.required.bit_count() + 1)


def test_marks_met_on_the_way_are_not_fetched_again():
    graph, kinds = graph_of(3, [(0, 1, 2), (1, 2, 1), (2, 0, 0)])
    assert accepting_cycle(graph, Marks(array("i", kinds), [1, 2, 4], 7), 0, None) == [0, 1, 2]


def test_a_missing_accepting_cycle_is_a_fault():
    with pytest.raises(InternalError):
        accepting_cycle(graph_of(2, [(0, 1)])[0], None, 0, None)


def test_the_empty_graph_has_no_components():
    graph = Graph(array("i", [0]), array("i"))
    assert (len(components(graph)), recurrent(graph)) == (0, b"")
