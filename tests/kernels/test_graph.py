"""The flat graph and its whole-array operations."""

from array import array

import pytest

from binwa._kernels.graph import Graph, both, either, gather, invert, packed, scatter, where
from tests.kernels.graphs import alive_edges, random_graphs


def test_edges_are_grouped_by_source_and_keep_their_order():
    graph, order = Graph.from_edges(4, [2, 0, 2, 0], [1, 3, 0, 0])
    assert (graph.nodes, graph.edges) == (4, 4)
    assert list(order) == [1, 3, 0, 2]
    assert [[graph.target[e] for e in graph.out(n)] for n in range(4)] == [[3, 0], [], [1, 0], []]
    assert [graph.source(edge) for edge in range(4)] == [0, 0, 2, 2]


def test_reversal_turns_round_the_alive_edges():
    for _, graph, alive in random_graphs(1, 100):
        back, order = graph.reversed(alive)
        turned = [(order[e], back.target[e], back.source(e)) for e in range(back.edges)]
        assert sorted(turned) == alive_edges(graph, alive)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (array("i", [5, 6, 7]), array("i", [7, 5, 7])),
        (array("q", [2**40, 6, 7]), array("q", [7, 2**40, 7])),
        (array("b", [5, 6, 7]), array("b", [7, 5, 7])),
        (b"\0\0\1", bytearray(b"\1\0\1")),
        ([10**30, 6, 7], [7, 10**30, 7]),
    ],
)
def test_gather_keeps_the_kind_of_container(values, expected):
    assert repr(gather(values, array("i", [2, 0, 2]))) == repr(expected)
    assert len(gather(values, [])) == 0


def test_edges_take_the_values_of_their_ends():
    graph, _ = Graph.from_edges(3, [0, 0, 2], [1, 2, 0])
    assert graph.from_nodes(["a", "b", "c"]) == ["a", "a", "c"]
    assert graph.to_nodes(b"\1\0\0") == b"\0\0\1"


def test_masks():
    one, other = b"\0\0\1\1", bytearray(b"\0\1\0\1")
    assert both(one, other) == b"\0\0\0\1"
    assert either(one, other) == b"\0\1\1\1"
    assert invert(one) == b"\1\1\0\0"
    assert where(other) == array("i", [1, 3])
    assert scatter(4, {3, 1}) == other
    assert (both(b"", b""), where(b""), scatter(0, [])) == (b"", array("i"), b"")


def test_numbers_are_packed_only_if_they_fit():
    assert repr(packed([-(2**63), 2**63 - 1])) == repr(array("q", [-(2**63), 2**63 - 1]))
    assert repr(packed(array("i", [-3]))) == repr(array("q", [-3]))
    assert packed([2**63]) == [2**63]


def test_indices_and_lengths_are_checked():
    with pytest.raises(IndexError):
        gather(array("i", [1]), [1])
    with pytest.raises(IndexError):
        scatter(2, [2])
    with pytest.raises(IndexError):
        Graph.from_edges(2, [2], [0])
    with pytest.raises(ValueError, match="differ in length"):
        both(b"\1", b"")
    with pytest.raises(ValueError, match="2 values were given for 1 edges"):
        Graph.from_edges(1, [0], [0])[0].reversed(b"\1\1")
