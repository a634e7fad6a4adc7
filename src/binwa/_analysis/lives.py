"""The life of one call, as a path: its backward half from its far end, the call, its forward half.

Children do not affect one another, so one call can be followed beside any accepting run. Its least
value is then a shortest path, found in a time that does not depend on the size of the weights.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from binwa._analysis.layer import Layer
from binwa._analysis.routes import Leg, Route, project
from binwa._analysis.skeleton import Arc
from binwa._analysis.steps import Step
from binwa._kernels.graph import Mask, both, gather, where
from binwa._kernels.paths import (
    FINITE,
    UNBOUNDED,
    Distances,
    coreachable,
    distances,
    negative_cycle,
)
from binwa._kernels.ratio import least_ratio
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Lowered
from binwa._model.values import INF


class _Stage(NamedTuple):
    is_called: bool
    state: int


class _Moment(NamedTuple):
    marks: int
    weight: int
    after: _Stage
    calls: int
    """How many calls the edge makes."""


class Lives:
    """The lives along a layer's useful edges, or with `recurring` along its accepting ones."""

    def __init__(self, layer: Layer[Any], lowered: Lowered, recurring: bool) -> None:
        def step(stage: _Stage, edge: Arc | Step) -> Iterator[tuple[_Stage, _Moment]]:
            for after, weight in _next_stages(lowered, stage, edge):
                yield after, _Moment(edge.marks, weight, after, len(lowered.labels[edge.label]))

        self.base = layer
        at_edge = [] if recurring else list(lowered.behind.arrivals(lowered.edge, [DONE]))
        self.layer = layer.product(
            step,
            [_Stage(False, state) for state, _, _ in at_edge],
            alive=layer.accepting if recurring else layer.useful,
            anywhere=(range(layer.graph.nodes), _Stage(False, DONE)),
            is_capped=False,  # One child adds only a factor, never an exponent.
        )
        self.weights = self.layer.column(lambda moment: moment.weight)
        self._sources = dict.fromkeys(self.layer.starts, 0)
        self._sources.update(enumerate(w for _, _, w in at_edge for _ in layer.starts))

    @cached_property
    def from_birth(self) -> Distances:
        return distances(self.layer.graph, self.weights, self._sources, None, self.layer.poll)

    @cached_property
    def ends(self) -> bytearray:
        """The nodes at which a life is over."""
        return self.layer.ends_of(self.layer.mask(lambda moment: moment.after == (True, DONE)))

    @cached_property
    def before_call(self) -> bytearray:
        return self.layer.mask(lambda moment: not moment.after.is_called)

    def lightest(self) -> tuple[int | float, Route]:
        """The least value of a call, and its route, which has a growing leg if that is -inf."""
        return self._nearest_end(self.from_birth)

    def loneliest(self) -> Route:
        """Of the lightest lives, one during which the fewest other calls are made."""
        layer = self.layer
        scale = 1 + layer.graph.nodes * max((moment.calls for moment in layer.labels), default=0)
        weights = layer.column(lambda moment: moment.weight * scale + moment.calls)
        sources = {node: weight * scale for node, weight in self._sources.items()}
        return self._nearest_end(distances(layer.graph, weights, sources, None, layer.poll))[1]

    def least_partial_sum(self, sign: int, from_birth: bool) -> int | float:
        """The least of `sign` times what is collected on any stretch, or any first stretch."""
        graph = self.layer.graph
        sources = {node: sign * weight for node, weight in self._sources.items()}
        if not from_birth:
            sources = {node: min(0, sources.get(node, 0)) for node in range(graph.nodes)}
        weights = self.layer.column(lambda moment: sign * moment.weight)
        found = distances(graph, weights, sources, None, self.layer.poll)
        return _nearest(found, b"\1" * graph.nodes)[0]

    def has_negative_cycle(self, alive: Mask | None = None, sign: int = 1) -> bool:
        weights = self.layer.column(lambda moment: sign * moment.weight)
        return negative_cycle(self.layer.graph, weights, alive, self.layer.poll) is not None

    @property
    def has_bounded_values(self) -> bool:
        """Whether every cycle within a life weighs 0."""
        graph = self.layer.graph
        ending = graph.to_nodes(coreachable(graph, self.ends, None, self.layer.poll))
        return not any(self.has_negative_cycle(ending, sign) for sign in (1, -1))

    def _nearest_end(self, found: Distances) -> tuple[int | float, Route]:
        value, end = _nearest(found, self.ends)
        if value == INF:
            return value, []
        if value == -INF:
            stem, cycle, tail = found.pump_to(end)
            route = [Leg(stem), Leg(cycle, "n"), Leg(tail)]
        else:
            route = [Leg(found.path_to(end))]
        return value, project(route, self.layer, self.base)


def least_recurring(runs: Layer[Any], lowered: Lowered) -> int | float:
    """A lower bound on the lim inf of the values of any run, and so on every parent but `inf`."""
    inner = Lives(runs, lowered, recurring=True)
    if not inner.layer.is_complete:
        return -INF
    return min(inner.lightest()[0], least_reaching_back(runs, lowered))


def least_reaching_back(runs: Layer[Any], lowered: Lowered) -> int | float:
    """A lower bound on the values that recur although their children leave the run's component.

    Such children walk back over ever more accepting rounds. Unless a cycle is negative, their
    values can only stay low if one of those rounds weighs 0.
    """
    if not lowered.behind.has_loops:
        return INF
    lives = Lives(runs, lowered, recurring=False)
    layer = lives.layer
    if not layer.is_complete:
        return -INF
    rounds = layer.cycles(layer.required, lives.before_call)
    if 1 in rounds and not lives.has_negative_cycle():
        mean = least_ratio(
            layer.graph, lives.weights, layer.column(lambda _: 1), rounds, layer.poll
        )
        if mean is None or mean.value > 0:
            return INF
        rounds = layer.cycles(layer.required, mean.tight())
    if 1 not in rounds:
        return INF
    inside = gather(runs.accepting, layer.origin)
    passed = layer.ends_of(rounds)
    onwards = distances(layer.graph, lives.weights, where(passed), inside, layer.poll)
    if _nearest(onwards, lives.ends)[0] == INF:
        return INF
    if _nearest(lives.from_birth, passed)[0] == -INF:
        return -INF
    so_far = {node: lives.from_birth.value[node] for node in where(passed)}
    return _nearest(distances(layer.graph, lives.weights, so_far, inside, layer.poll), lives.ends)[
        0
    ]


def backward_values_are_bounded(runs: Layer[Any], lowered: Lowered) -> bool:
    """Whether every cycle that a backward child can walk on these runs weighs 0."""
    if not lowered.behind.has_loops:
        return True
    lives = Lives(runs, lowered, recurring=False)
    return not any(lives.has_negative_cycle(lives.before_call, sign) for sign in (1, -1))


def _next_stages(lowered: Lowered, stage: _Stage, edge: Arc | Step) -> Iterator[tuple[_Stage, int]]:
    onwards: Iterable[tuple[int, int]] = ()
    if not stage.is_called:
        for state, _, weight in lowered.behind.arrivals(edge.letter, [stage.state]):
            yield _Stage(False, state), weight
        onwards = [
            (begun.ahead, begun.weight)
            for entry in lowered.labels[edge.label]
            for begun in entry.starts.get(edge.letter, ())
            if entry.is_measured and begun.behind == stage.state
        ]
    elif stage.state != DONE:
        onwards = lowered.ahead.moves[stage.state].get(edge.letter, ())
    for state, weight in onwards:
        if state not in lowered.ahead.lingering:
            yield _Stage(True, state), weight
        elif isinstance(edge, Arc) or state in edge.states:  # The run's own slot checks the rest.
            yield _Stage(True, DONE), weight


def _nearest(found: Distances, goal: Mask) -> tuple[int | float, int]:
    """The least distance of a goal, and that goal."""
    for state in (UNBOUNDED, FINITE):
        nodes = where(both(goal, found.state.translate(bytes(i == state for i in range(256)))))
        if nodes and state == UNBOUNDED:
            return -INF, nodes[0]
        if nodes:
            node = min(nodes, key=found.value.__getitem__)
            return found.value[node], node
    return INF, -1
