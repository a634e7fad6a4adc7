"""From walks in a layer to words: closing a walk into an accepting loop, and reaching it."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from operator import or_
from typing import Any, Literal, NamedTuple, TypeAlias

from binwa._analysis.layer import AHEAD_ENDS, Layer
from binwa._analysis.spelling import compressed, tidy
from binwa._kernels.components import accepting_cycle
from binwa._kernels.graph import Mask, scatter
from binwa._kernels.paths import path
from binwa._model.errors import InternalError
from binwa._model.words import Item, Repeat, Word

_LONGEST_TRIMMED = 5_000


class Leg(NamedTuple):
    """A walk, or a cycle that is taken more and more often."""

    edges: list[int]
    growth: Literal["n", "N"] | None = None


Route: TypeAlias = list[Leg]


def lasso(layer: Layer[Any], accepting: Mask | None = None) -> Word:
    """A short word with an accepting run that ends up in the given accepting components."""
    accepting = layer.accepting if accepting is None else accepting
    _, cycle = _future(layer, layer.starts, accepting)
    return _looping(layer, [Leg(cycle)])


def word_around(layer: Layer[Any], route: Route, breakpoints: int = 0) -> Word:
    """A word whose loop holds a route that lies within one accepting component.

    After two `breakpoints`, every forward child that was active at the end of the route has ended.
    """
    first, last = _ends(layer, route)
    closing = walk(layer, [last], scatter(layer.graph.nodes, [first]), layer.accepting)[1]
    once = [edge for leg in route if not leg.growth for edge in leg.edges]
    missing = layer.required
    for edge in once + closing:
        missing &= ~layer.label(edge).marks
    if missing:
        closing += cycle_at(layer, first, missing, layer.accepting)
    while sum(bool(layer.label(edge).marks & AHEAD_ENDS) for edge in closing) < breakpoints:
        closing += cycle_at(layer, first, AHEAD_ENDS, layer.accepting)
    return _looping(layer, [*route, Leg(closing)])


def word_through(layer: Layer[Any], route: Route) -> Word:
    """A word whose prefix holds a route of useful edges, in a rooted layer."""
    first, last = _ends(layer, route)
    stem = walk(layer, layer.starts, scatter(layer.graph.nodes, [first]))[1]
    rest, cycle = _future(layer, [last], layer.accepting)
    return spell(layer, [Leg(stem), *route, Leg(rest)], [Leg(cycle)])


def project(route: Route, layer: Layer[Any], onto: Layer[Any] | None) -> Route:
    """A route in a layer as a route in one below it, or as indices of names."""
    below: Layer[Any] | None = layer
    while below is not onto:
        assert below is not None
        order = -1 if below.is_turned else 1
        route = [
            Leg([below.origin[edge] for edge in leg.edges[::order]], leg.growth)
            for leg in route[::order]
        ]
        below = below.base
    return route


def spell(layer: Layer[Any], prefix: Route, loop: Route) -> Word:
    bottom = layer
    while bottom.base is not None:
        bottom = bottom.base

    def items(route: Route) -> Iterator[Item]:
        for leg in project(route, layer, None):
            letters = [bottom.names[index] for index in leg.edges]
            yield from [Repeat(compressed(letters), leg.growth)] if leg.growth else letters

    return tidy(list(items(prefix)), list(items(loop)))


def walk(
    layer: Layer[Any], sources: Iterable[int], goal: Mask, alive: Mask | None = None
) -> tuple[int, list[int]]:
    """A nearest goal, which is known to be reachable, and the way there."""
    found = path(layer.graph, sources, goal, alive, layer.poll)
    if found is None:
        raise InternalError("a configuration that should be reachable is not")
    return found


def cycle_at(layer: Layer[Any], node: int, required: int, alive: Mask) -> list[int]:
    """A short cycle with the required marks, which is known to exist."""
    edges = accepting_cycle(layer.graph, layer.marks(required), node, alive, layer.poll)
    if len(edges) > _LONGEST_TRIMMED:
        return edges
    while (shorter := next(_without_a_detour(layer, edges, required), None)) is not None:
        edges = shorter
    return edges


def _without_a_detour(layer: Layer[Any], cycle: list[int], required: int) -> Iterator[list[int]]:
    """The cycle without some inner cycle whose marks it does not need."""
    marks = [layer.label(edge).marks & required for edge in cycle]
    before = [0, *accumulate(marks, or_)]
    after = [*reversed([0, *accumulate(reversed(marks), or_)])]
    last_seen = {layer.graph.target[cycle[-1]]: 0}
    for end, edge in enumerate(cycle, 1):
        start = last_seen.get(layer.graph.target[edge])
        if (
            start is not None
            and end - start < len(cycle)
            and before[start] | after[end] == required
        ):
            yield cycle[:start] + cycle[end:]
        last_seen[layer.graph.target[edge]] = end


def _future(
    layer: Layer[Any], sources: Iterable[int], accepting: Mask
) -> tuple[list[int], list[int]]:
    node, stem = walk(layer, sources, layer.ends_of(accepting))
    return stem, cycle_at(layer, node, layer.required, accepting)


def _looping(layer: Layer[Any], loop: Route) -> Word:
    """The word that reaches a closed route by a shortest way, and then repeats it."""
    while not layer.is_rooted:
        assert layer.base is not None
        layer, loop = layer.base, project(loop, layer, layer.base)
    pieces = [
        piece for leg in loop for piece in ([leg] if leg.growth else [Leg([e]) for e in leg.edges])
    ]
    entries = [layer.graph.source(piece.edges[0]) for piece in pieces]
    node, stem = walk(layer, layer.starts, scatter(layer.graph.nodes, entries))
    entry = entries.index(node)
    if entry and sum(bool(leg.growth) for leg in loop) > 1:  # These must grow in the same round.
        return spell(layer, [Leg(stem), *(leg for leg in pieces[entry:] if not leg.growth)], loop)
    return spell(layer, [Leg(stem)], pieces[entry:] + pieces[:entry])


def _ends(layer: Layer[Any], route: Route) -> tuple[int, int]:
    edges = [edge for leg in route for edge in leg.edges]
    return layer.graph.source(edges[0]), layer.graph.target[edges[-1]]
