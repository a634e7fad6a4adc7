"""Whether one layer accepts every word of another: Büchi inclusion, by antichains.

If some word is missed then a lasso is. All that matters of its stem is the set of nodes that the
right-hand layer reaches, and of its loop, which of those nodes lead to which, with what marks.
Smaller sets make acceptance harder, so only the least ones are kept. The method follows Doveri,
Ganty and Mazzocchi, "FORQ-based language inclusion formal testing" (CAV 2022).
"""

from array import array
from collections import Counter, deque
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from binwa._analysis.layer import Layer
from binwa._analysis.routes import Leg, spell
from binwa._kernels.components import Marks, recurrent
from binwa._kernels.graph import Graph, Mask, both, gather, invert, scatter, where
from binwa._kernels.paths import coreachable
from binwa._model.words import Word

_Nodes: TypeAlias = frozenset[int]
_Row: TypeAlias = frozenset[tuple[int, int]]
"""The nodes that one node leads to, each with 0 and with each mark that can be met on the way."""


class _Trail(NamedTuple):
    """A walk in the left-hand layer, by its last edge."""

    edge: int
    before: "_Trail | None"


def missed_word(left: Layer[Any], right: Layer[Any]) -> Word | None:
    """A lasso that `left` accepts and `right` does not, if there is one."""
    left.effort.budget.stage = "comparing languages"
    other = _Successors(right)
    stems = _least_stems(left, other)
    alive = left.accepting
    while 1 in alive:
        anchor = Counter(gather(left.graph.target, where(alive))).most_common(1)[0][0]
        sources = sorted(stems.reached[anchor])
        for rows, loop in _least_loops(left, other, anchor, alive, sources):
            accepted = _accepting_sources(sources, rows, right.required)
            for nodes, stem in stems.least[anchor].items():
                if accepted.isdisjoint(nodes):
                    return spell(left, [_leg(stem)], [_leg(loop)])
        # No missed word has a run that keeps coming back here.
        elsewhere = invert(left.graph.to_nodes(scatter(left.graph.nodes, [anchor])))
        alive = left.cycles(left.required, both(alive, elsewhere))
    return None


class _Successors:
    """What the right-hand layer does on a letter."""

    def __init__(self, layer: Layer[Any]) -> None:
        self.layer = layer
        self.starts = frozenset(layer.starts)
        self.moves = cache(self._moves)
        self.of_nodes = cache(self._of_nodes)
        self.of_row = cache(self._of_row)

    def _moves(self, node: int) -> dict[int, set[tuple[int, int]]]:
        layer = self.layer
        layer.poll()
        moves: dict[int, set[tuple[int, int]]] = {}
        for edge in layer.graph.out(node):
            if layer.useful[edge]:
                label = layer.label(edge)
                marks = label.marks & layer.required
                bits = {marks & 1 << position for position in range(marks.bit_length() + 1)}
                target = layer.graph.target[edge]
                moves.setdefault(label.letter, set()).update((target, bit) for bit in bits)
        return moves

    def _of_nodes(self, nodes: _Nodes, letter: int) -> _Nodes:
        return frozenset(to for node in nodes for to, _ in self.moves(node).get(letter, ()))

    def _of_row(self, row: _Row, letter: int) -> _Row:
        self.layer.poll()
        return frozenset(
            (target, bit or met)
            for node, bit in row
            for target, met in self.moves(node).get(letter, ())
        )


class _Stems(NamedTuple):
    least: dict[int, dict[_Nodes, _Trail | None]]
    """For each node on the left, the least sets on the right, each with a walk that gives it."""
    reached: dict[int, _Nodes]
    """For each node on the left, the union of all the sets."""


def _least_stems(left: Layer[Any], other: _Successors) -> _Stems:
    stems = _Stems(
        {node: {other.starts: None} for node in left.starts},
        dict.fromkeys(left.starts, other.starts),
    )
    queue = deque((node, other.starts) for node in left.starts)
    while queue:
        node, nodes = queue.popleft()
        if nodes in stems.least[node]:
            trail = stems.least[node][nodes]
            for edge, letter, target in _edges(left, node, left.useful):
                after, known = other.of_nodes(nodes, letter), stems.least.get(target, {})
                if not any(smaller <= after for smaller in known):
                    stems.least[target] = {some: t for some, t in known.items() if not after < some}
                    stems.least[target][after] = _Trail(edge, trail)
                    queue.append((target, after))
    grown = deque(left.starts)
    while grown:
        node = grown.popleft()
        for _, letter, target in _edges(left, node, left.useful):
            after = other.of_nodes(stems.reached[node], letter)
            if target not in stems.reached or not after <= stems.reached[target]:
                stems.reached[target] = after | stems.reached.get(target, after)
                grown.append(target)
    return stems


def _least_loops(
    left: Layer[Any], other: _Successors, anchor: int, alive: Mask, sources: list[int]
) -> Iterator[tuple[tuple[_Row, ...], _Trail]]:
    """The accepting loops at a node that allow the right-hand layer least, short ones first."""
    Summary = tuple[int, tuple[_Row, ...]]  # The marks met on the left, and a row for each source.
    least: dict[int, set[Summary]] = {}

    def is_harder(one: Summary, two: Summary) -> bool:
        return not two[0] & ~one[0] and all(map(frozenset.issubset, one[1], two[1]))

    queue: deque[tuple[int, Summary, _Trail | None]] = deque()
    queue.append((anchor, (0, tuple(frozenset([(source, 0)]) for source in sources)), None))
    while queue:
        node, summary, trail = queue.popleft()
        if trail is not None and summary not in least[node]:
            continue
        for edge, letter, target in _edges(left, node, alive):
            marks = summary[0] | left.label(edge).marks & left.required
            after = marks, tuple(other.of_row(row, letter) for row in summary[1])
            known = least.get(target, set())
            if not any(is_harder(some, after) for some in known):
                least[target] = {after, *(some for some in known if not is_harder(after, some))}
                queue.append((target, after, _Trail(edge, trail)))
                if target == anchor and marks == left.required:
                    yield after[1], _Trail(edge, trail)


def _accepting_sources(sources: list[int], rows: tuple[_Row, ...], required: int) -> set[int]:
    """The nodes from which the right-hand layer accepts a loop repeated for ever."""
    number = {node: index for index, node in enumerate(sources)}
    arcs = [(index, number[node], bit) for index, row in enumerate(rows) for node, bit in row]
    graph, order = Graph.from_edges(len(rows), (a[0] for a in arcs), (a[1] for a in arcs))
    cyclic = recurrent(graph, Marks(array("i", order), [arc[2] for arc in arcs], required))
    inside = scatter(graph.nodes, gather(graph.target, where(cyclic)))
    return {sources[index] for index in where(coreachable(graph, inside))}


def _edges(layer: Layer[Any], node: int, alive: Mask) -> Iterator[tuple[int, int, int]]:
    for edge in layer.graph.out(node):
        if alive[edge]:
            layer.poll()
            yield edge, layer.label(edge).letter, layer.graph.target[edge]


def _leg(trail: _Trail | None) -> Leg:
    edges = []
    while trail is not None:
        edges.append(trail.edge)
        trail = trail.before
    return Leg(edges[::-1])
