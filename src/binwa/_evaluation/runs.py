"""The runs of an automaton on an infinite word, and which of them accept.

Each cell holds the edges that some run can take at its position. Every round of the tail starts in
the same states and has the same edges, values apart. So the runs from some round on are the paths
of one finite graph, and a run accepts if it stays in a component that carries every mark.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

from binwa._evaluation.blocks import Block, Items, cells, in_late_rounds
from binwa._evaluation.numbers import Num
from binwa._evaluation.sweep import State, Sweep
from binwa._kernels.components import Marks, components, recurrent
from binwa._kernels.graph import Graph, gather, scatter, where
from binwa._kernels.paths import coreachable
from binwa._model.budget import Budget

Values: TypeAlias = tuple[tuple[Num, bool], ...]
"""What an edge emits: each value, and whether it may be left out."""

Edge: TypeAlias = tuple[int, int, int, Values]
"""Source, target, marks as bits, and values."""


class Ring:
    """Layers of edges as one graph, in which the last layer leads back to the first."""

    def __init__(self, layers: Sequence[Iterable[Edge]], budget: Budget) -> None:
        sources, targets, edges = array("i"), array("i"), []
        self.first: dict[int, int] = {}
        """The node of each state before the first layer."""
        before = self.first
        nodes = 0
        for i, layer in enumerate(layers, 1):
            budget.check()
            after = self.first if i == len(layers) else {}
            for edge in layer:
                for known, state, ends in ((before, edge[0], sources), (after, edge[1], targets)):
                    if state not in known:
                        known[state], nodes = nodes, nodes + 1
                    ends.append(known[state])
                edges.append(edge)
            before = after
        self.graph, order = Graph.from_edges(nodes, sources, targets)
        self.edges: list[Edge] = gather(edges, order)


class Runs:
    def __init__(self, items: Items, required: int, budget: Budget) -> None:
        self.items, self.required, self.budget = items, required, budget
        self.tail: Block = items[-1]
        self._layers: list[Iterable[Edge]] = []
        if not self.is_single:
            # Where the paths through a block depend on a remainder of its count, rounds are joined.
            # The components are those of the joined rounds, so all that follows must use them too.
            joined, self._layers = in_late_rounds(self.tail, self._with_layers)
            if len(joined.body) > len(self.tail.body):
                self.items, self.tail = [*items[:-1], joined], joined

    @cached_property
    def is_single(self) -> bool:
        """Whether the tail has one edge at each position."""
        return all(len(cell) == 1 for cell in cells(self.tail.body))

    @property
    def accepts(self) -> bool:
        return bool(self.components)

    @property
    def components(self) -> list[set[int]]:
        """For each accepting component, its states at the start of a round."""
        return self._analysis[0]

    def within(self, tail: Block, states: set[int]) -> Block:
        """The tail, with a large variable, cut down to the component of these states."""
        if self.is_single:
            return tail
        body = leading_to(states, leading_from(states, tail.body, self.budget)[1], self.budget)
        return Block(body, tail.count, tail.variable, tail.rounds)

    def useful(self) -> Items:
        """The items with only the edges of accepting runs."""
        if self.is_single and all(len(cell) == 1 for cell in cells(self.items[:-1])):
            return self.items
        live = dict.fromkeys(self._analysis[1], 0)
        return Sweep(_step_back, self.budget).from_infinity(self.items, live)

    @cached_property
    def _analysis(self) -> tuple[list[set[int]], set[int]]:
        """The accepting components, and the states at the start of a round that can reach one."""
        if self.is_single:
            marks = 0
            for (edge,) in cells(self.tail.body):
                marks |= edge[2]
            states = first_states(self.tail.body)
            return ([states], states) if marks & self.required == self.required else ([], set())
        ring = Ring(self._layers, self.budget)
        graph, poll = ring.graph, self.budget.check
        kinds: dict[int, int] = {}
        kind = array("i", [kinds.setdefault(e[2] & self.required, len(kinds)) for e in ring.edges])
        inner = recurrent(graph, Marks(kind, list(kinds), self.required), None, poll)
        accepting = scatter(graph.nodes, gather(graph.target, where(inner)))
        component, live = components(graph, None, poll), coreachable(graph, accepting, None, poll)
        found: dict[int, set[int]] = {}
        for state, node in ring.first.items():
            if accepting[node]:
                found.setdefault(component[node], set()).add(state)
        return list(found.values()), {state for state, node in ring.first.items() if live[node]}

    def _with_layers(self, tail: Block) -> tuple[Block, list[Iterable[Edge]]]:
        return tail, [self._bridges(item) if type(item) is Block else item for item in tail.body]

    def _bridges(self, block: Block) -> list[Edge]:
        """Edges for the paths through a block, one for each set of marks that they pass."""

        def step(paths: State, cell: tuple[Edge, ...]) -> tuple[State, tuple[()]]:
            edges: dict[int, list[Edge]] = {}
            for edge in cell:
                edges.setdefault(edge[0], []).append(edge)
            return {
                (origin, edge[1], kept): 0
                for origin, state, marks in paths
                for edge in edges.get(state, ())
                for kept in ((marks,) if marks else (0, edge[2]))
            }, ()

        start = {(state, state, 0): 0 for state in first_states(block.body)}
        paths = Sweep(step, self.budget).forward(start, [block])[0]
        return [(origin, state, marks, ()) for origin, state, marks in paths]


def first_states(items: Items) -> set[int]:
    return {edge[0] for edge in next(cells(items))}


def leading_from(
    states: Iterable[int],
    items: Items,
    budget: Budget,
    keep: Callable[[Values], bool] | None = None,
) -> tuple[State, Items]:
    """The last states, and the edges, that some states reach by edges that pass the test."""

    def step(states: State, cell: tuple[Edge, ...]) -> tuple[State, tuple[Edge, ...]]:
        edges = [edge for edge in cell if edge[0] in states and (keep is None or keep(edge[3]))]
        return {edge[1]: 0 for edge in edges}, tuple(edges)

    return Sweep(step, budget).forward(dict.fromkeys(states, 0), items)


def leading_to(states: Iterable[int], items: Items, budget: Budget) -> Items:
    """The edges of finite items from which one of the states at their end can be reached."""
    return Sweep(_step_back, budget).backward(dict.fromkeys(states, 0), items)[1]


def _step_back(states: State, cell: tuple[Edge, ...]) -> tuple[State, tuple[Edge, ...]]:
    edges = [edge for edge in cell if edge[1] in states]
    return {edge[0]: 0 for edge in edges}, tuple(edges)
