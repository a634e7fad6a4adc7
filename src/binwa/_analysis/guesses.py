"""Bounds that need no graph of all runs: a relaxation below, and evaluated words above.

They answer specs whose runs are far too many to explore, if the best call alone decides the matter.
"""

from collections.abc import Iterator
from random import Random
from typing import Any

from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.routes import Leg, lasso, spell, walk, word_around, word_through
from binwa._analysis.search import Search
from binwa._analysis.skeleton import Arc
from binwa._kernels.graph import Mask
from binwa._lowering.lower import Lowered
from binwa._model.automata import Child
from binwa._model.functions import BoundedSum, Fold
from binwa._model.labels import Call
from binwa._model.spec import Spec
from binwa._model.values import INF, Value
from binwa._model.words import Word

_MOST_LASSOS = 60
_EDGES_FOR_LASSOS = 2_000_000
"""Each lasso costs a search of the graph, so large graphs get fewer."""


def least_conceivable(spec: Spec, sign: int) -> Value:
    """A lower bound on `sign` times any value, from the value functions and weights alone."""
    entries = {entry for label in spec.parent._table.labels for entry in label}
    return min(
        (
            _least_of(spec.children[entry.child], sign) if isinstance(entry, Call) else sign * entry
            for entry in entries
            if spec._counts(entry)
        ),
        default=INF,
    )


def try_best_call(skeleton: Layer[Arc], lowered: Lowered, search: Search) -> None:
    """No value is below that of the best call, and a word built round that call may attain it."""
    anywhere = Lives(skeleton, lowered, recurring=False)
    search.prove(anywhere.lightest()[0])
    if route := Lives(skeleton, lowered, recurring=True).loneliest():
        if search.is_behaviour(bare := spell(skeleton, [], route)):
            search.probe(bare)
        search.probe(word_around(skeleton, route))
    if route := anywhere.loneliest():
        search.probe(word_through(skeleton, route))


def try_lassos(layer: Layer[Any], search: Search) -> None:
    """Evaluate some short accepting lassos of a rooted layer, the same ones every time."""
    if search.speaks_of_words and 1 in layer.accepting:
        for word in _lassos(layer):
            search.probe(word)
        search.extrapolate()


def _lassos(layer: Layer[Any]) -> Iterator[Word]:
    yield lasso(layer)
    random = Random(0)
    inside = layer.ends_of(layer.accepting)
    starts = [node for node in layer.starts if any(layer.useful[e] for e in layer.graph.out(node))]
    for number in range(min(_MOST_LASSOS, _EDGES_FOR_LASSOS // layer.graph.edges)):
        stem = _stroll(layer, random.choice(starts), layer.useful, 1 + number % 4, random)
        node, _ = walk(layer, [layer.graph.target[stem[-1]]], inside)
        loop = _stroll(layer, node, layer.accepting, 1 + number // 5, random)
        yield (
            word_through(layer, [Leg(stem)]) if number % 5 == 4 else word_around(layer, [Leg(loop)])
        )


def _stroll(layer: Layer[Any], node: int, alive: Mask, length: int, random: Random) -> list[int]:
    """A random walk that likes to repeat its letter, since extreme words often do."""
    edges: list[int] = []
    for _ in range(length):
        choices = [edge for edge in layer.graph.out(node) if alive[edge]]
        if edges and random.random() < 0.5:
            letter = layer.label(edges[-1]).letter
            choices = [edge for edge in choices if layer.label(edge).letter == letter] or choices
        edges.append(random.choice(choices))
        node = layer.graph.target[edges[-1]]
    return edges


def _least_of(child: Child, sign: int) -> Value:
    function = child.function
    if isinstance(function, Fold):
        return -INF
    weights = [step.weight for step in child._table.labels]
    if function in ("sum+", "sum-"):
        weights = [abs(weight) if function == "sum+" else -abs(weight) for weight in weights]
    least = min((sign * weight for weight in weights), default=INF)
    if isinstance(function, BoundedSum):
        floor, ceiling = sorted([sign * function.low, sign * function.high])
        return min(least, ceiling) if least >= 0 else floor
    return least if least >= 0 or function in ("min", "max") else -INF
