"""The halves of all children that walk one way, side by side, with integer weights."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from binwa._kernels.components import recurrent
from binwa._kernels.graph import Graph
from binwa._kernels.paths import FINITE, distances
from binwa._lowering.halves import DONE
from binwa._lowering.written import Age
from binwa._model.values import INF

Moves = tuple[tuple[int, int], ...]
"""The target and the weight of each move."""


@dataclass(frozen=True)
class Walkers:
    """States of halves. Lists by state have one more entry, so that DONE, which is -1, has one."""

    moves: list[dict[int, Moves]]
    owner: list[int]
    """The child that each state belongs to."""
    lingering: frozenset[int]
    ages: dict[int, Age]

    def eldest(self, states: list[int]) -> list[int]:
        """Each of some states, or the oldest among them that differs from it only in its age."""
        if not self.ages:
            return states
        aged = sorted((self.ages[state][1], state) for state in states if state in self.ages)
        oldest = {self.ages[state][0]: state for _, state in aged}
        return [oldest[self.ages[state][0]] if state in self.ages else state for state in states]

    def each_move(self) -> Iterator[tuple[int, int, int, int]]:
        """The source, letter, target and weight of every move."""
        for source, row in enumerate(self.moves):
            for letter, moves in row.items():
                for target, weight in moves:
                    yield source, letter, target, weight

    @cached_property
    def least(self) -> list[int | float]:
        """The least that a half in each state has yet to collect, on any word."""
        return self._remaining(1)

    @cached_property
    def most(self) -> list[int | float]:
        return [-value for value in self._remaining(-1)]

    @cached_property
    def weightless(self) -> list[bool]:
        """Whether a half in each state will add nothing more."""
        return [low == high == 0 for low, high in zip(self.least, self.most, strict=True)]

    @cached_property
    def signs(self) -> list[frozenset[int]]:
        """For each state, the signs of the weights of its half: 1, -1, both or neither."""
        signs: dict[int, set[int]] = {child: set() for child in self.owner}
        for source, _, _, weight in self.each_move():
            if weight:
                signs[self.owner[source]].add(1 if weight > 0 else -1)
        frozen = {child: frozenset(some) for child, some in signs.items()}
        return [*(frozen[child] for child in self.owner), frozenset()]

    @cached_property
    def sinking(self) -> frozenset[int]:
        """The states from which a half may choose among ever lower values on one word."""
        choosing = {
            child
            for child, row in zip(self.owner, self.moves, strict=True)
            if any(len(moves) > 1 for moves in row.values())
        }
        return frozenset(
            state
            for state, child in enumerate(self.owner)
            if child in choosing and self.least[state] == -INF
        )

    @cached_property
    def has_loops(self) -> bool:
        """Whether a half can walk any distance."""
        return any(recurrent(self._backwards[0]))

    def arrivals(self, letter: int, targets: Iterable[int]) -> Iterator[tuple[int, int, int]]:
        """The source, target and weight of each move on a letter to one of the targets."""
        for target in targets:
            for source, weight in self._into.get((letter, target), ()):
                yield source, target, weight

    def pruned(self) -> "Walkers":
        """Without the moves that can never do better than to end at once."""

        def worthwhile(moves: Moves) -> Moves:
            ending = dict(moves).get(DONE, INF)
            return tuple((q, w) for q, w in moves if q == DONE or self.least[q] < plus(ending, -w))

        if all(len(moves) == 1 for row in self.moves for moves in row.values()):
            return self
        rows = [{letter: worthwhile(moves) for letter, moves in row.items()} for row in self.moves]
        return replace(self, moves=rows)

    @cached_property
    def _into(self) -> dict[tuple[int, int], list[tuple[int, int]]]:
        into: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for source, letter, target, weight in self.each_move():
            into.setdefault((letter, target), []).append((source, weight))
        return into

    @cached_property
    def _backwards(self) -> tuple[Graph, list[int]]:
        """The moves turned round, with DONE as the last node, and their weights."""
        size = len(self.moves) + 1
        moves = list({(target % size, q, weight) for q, _, target, weight in self.each_move()})
        graph, order = Graph.from_edges(size, (m[0] for m in moves), (m[1] for m in moves))
        return graph, [moves[index][2] for index in order]

    def _remaining(self, sign: int) -> list[int | float]:
        if not self.moves:
            return [0]
        graph, weights = self._backwards
        found = distances(graph, [sign * w for w in weights], [len(self.moves), *self.lingering])
        return [
            value if state == FINITE else -INF
            for state, value in zip(found.state, found.value, strict=True)
        ]


def plus(*terms: int | float) -> int | float:
    """A sum that is the first infinite term if there is one. Python would make floats of all."""
    for term in terms:
        if isinstance(term, float):
            return term
    return sum(terms)
