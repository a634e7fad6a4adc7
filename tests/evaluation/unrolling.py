"""Estimates the value of a growing word from a long stretch of it, letter by letter."""

from itertools import accumulate
from math import inf

from binwa._model.words import unroll
from tests.reference.brute import Brute
from tests.reference.runs import Machine, Runs
from tests.reference.unknown import Unknown


def estimate(spec, word, counts, first, last, period):
    """The rounds have the given counts, and the last `period` of them go on for ever.

    An average is read off the rounds from `first` up to `last`, both multiples of the period.
    Returns None for a rejected word.
    """
    rounds = [tuple(unroll(word.loop, count)) for count in counts]
    prefix = tuple(unroll(word.prefix))
    lasso = sum(rounds[:-period], prefix), sum(rounds[-period:], ())
    if not spec.parent.function.endswith("avg"):
        return Brute(spec).value(lasso)
    sign = 1 if spec.parent.resolve == "min" else -1
    runs = Runs(Machine(spec, sign), lasso)
    if not runs.recurring:
        return None
    starts = list(accumulate(map(len, rounds), initial=len(prefix)))
    layers = [[] for _ in range(starts[first], starts[last])]
    for arc in runs.useful:
        if starts[first] <= arc.source[0] < starts[last]:
            values = [float(cost.base) for cost in arc.costs]
            layers[arc.source[0] - starts[first]].append((arc.source[1:], arc.target[1:], values))
    late = starts[max(first, last - period)] - starts[first]
    return sign * min(_least_average(_trimmed(layers, each), late) for each in _components(runs))


def _components(runs):
    start = min(arc.source[0] for arcs in runs.recurring for arc in arcs)
    return [{arc.source[1:] for arc in arcs if arc.source[0] == start} for arcs in runs.recurring]


def _trimmed(layers, states):
    for near, far in ((0, 1), (1, 0)):
        here, kept = states, []
        for layer in layers:
            kept.append([arc for arc in layer if arc[near] in here])
            here = {arc[far] for arc in kept[-1]}
        layers = kept[::-1]
    if not all(layers):
        raise Unknown("the runs have another period than the counts")
    return layers


def _least_average(layers, late):
    """The least average at a late cut, by improving on a ratio until no path does."""
    if any(-inf in arc[2] for layer in layers for arc in layer):
        return -inf
    ratio = 1e9
    while True:
        best, found = {arc[0]: (0, 0, 0) for arc in layers[0]}, (-1e-6, 0, 0)
        for i, layer in enumerate(layers):
            before, best = best, {}
            for source, target, values in layer:
                path = before[source]
                for value in values:
                    path = path[0] + value - ratio, path[1] + value, path[2] + 1
                    found = min(found, path) if i >= late else found
                best[target] = min(best.get(target, path), path)
        if ratio == 1e9 and not found[2]:
            raise Unknown("the stretch has no value")
        if not found[2] or found[1] / found[2] >= ratio:
            return ratio
        ratio = found[1] / found[2]
