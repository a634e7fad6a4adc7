"""A system's transitions, looked up by their source."""

from collections.abc import Iterator

from binwa._kernels.graph import Graph, gather
from binwa._model.automata import System


class Moves:
    def __init__(self, system: System) -> None:
        table = system._table
        graph, rows = Graph.from_edges(len(table.states), table.source, table.target)
        self._first, self._target = graph.first, graph.target
        self._letter = gather(table.letter, rows)

    def of(self, state: int) -> Iterator[tuple[int, int]]:
        """The numbers of the letter and the target of each transition out of a state."""
        start, end = self._first[state], self._first[state + 1]
        return zip(self._letter[start:end], self._target[start:end], strict=False)
