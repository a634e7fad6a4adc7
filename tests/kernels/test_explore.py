from array import array
from random import Random

import pytest

from binwa._kernels import explore as compiled
from binwa._kernels.graph import Graph
from binwa._kernels.loading import uncompiled

both_cores = pytest.mark.parametrize("kernel", [compiled, uncompiled(compiled)])


def machine(memory, kind):
    return [(memory + kind) % 40, kind, (3 * memory) % 40, 9] if memory != kind + 20 else []


@both_cores
@pytest.mark.parametrize("seed", range(10))
def test_the_product_is_that_of_a_plain_search(kernel, seed):
    random = Random(seed)
    ends = [[random.randrange(12) for _ in range(30)] for _ in range(2)]
    graph, _ = Graph.from_edges(12, *ends)
    kinds = array("i", [random.randrange(3) for _ in range(30)])
    alive = bytes(random.random() < 0.9 for _ in range(30))
    nodes, expected = [(0, 1), (5, 2)], []
    for source, (node, memory) in enumerate(nodes):
        for edge in filter(alive.__getitem__, graph.out(node)):
            moves = machine(memory, kinds[edge])
            for after, kind in zip(moves[::2], moves[1::2], strict=True):
                if (graph.target[edge], after) not in nodes:
                    nodes.append((graph.target[edge], after))
                expected.append((source, nodes.index((graph.target[edge], after)), kind, edge))
    asked = []

    def expand(memory, kind):
        asked.append((memory, kind))
        return machine(memory, kind)

    starts = array("i", [0, 5]), array("i", [1, 2])
    product, new_kinds, origin = kernel.explore(graph, kinds, 3, alive, *starts, expand, id)
    assert list(zip(product.sources(), product.target, new_kinds, origin, strict=True)) == expected
    assert len(asked) == len(set(asked))


@both_cores
def test_a_machine_that_gives_up_leaves_a_valid_graph(kernel):
    graph, _ = Graph.from_edges(1, [0], [0])
    zero = array("i", [0])

    def expand(memory, kind):
        return [memory + 1, 0] if memory < 3 else None

    product, _, _ = kernel.explore(graph, zero, 1, None, zero, zero, expand, id)
    assert (product.nodes, list(product.target)) == (4, [1, 2, 3])


@both_cores
def test_pairs_are_numbered_in_order_of_appearance(kernel):
    numbers, pairs = kernel.number_pairs(array("i", [1, 1, 0, 1]), array("i", [7, 8, 7, 8]), 2)
    assert (list(numbers), pairs) == ([0, 1, 2, 1], [(1, 7), (1, 8), (0, 7)])
