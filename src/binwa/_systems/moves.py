"""A system's transitions, looked up by their source."""

from collections.abc import Iterator

from binwa._kernels.graph import Graph, gather
from binwa._model.automata import System


class Moves:
    """`graph` has the transitions as edges, and `letters` the number of each edge's letter."""

    def __init__(self, system: System) -> None:
        table = system._table
        graph, rows = Graph.from_edges(len(table.states), table.source, table.target)
        self.graph = graph
        self.letters = gather(table.letter, rows)

    def of(self, state: int) -> Iterator[tuple[int, int]]:
        """The numbers of the letter and the target of each transition out of a state."""
        start, end = self.graph.first[state], self.graph.first[state + 1]
        return zip(self.letters[start:end], self.graph.target[start:end], strict=False)
