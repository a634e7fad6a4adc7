"""The machines of the value functions, against the functions applied to whole sequences."""

from fractions import Fraction
from itertools import accumulate, product

import pytest

from binwa import BoundedSum
from binwa._evaluation.memory import from_the_end, in_reading_order

BOUNDED = [
    BoundedSum(low, high, scope, rule)
    for low, high in [(-2, 3), (0, 2), (0, 0)]
    for scope, rule in [
        *product(["prefix", "suffix"], ["reject", "stick", "clamp"]),
        ("infix", "reject"),
    ]
]
PLAIN = {
    "sum": sum,
    "sum+": lambda weights: sum(map(abs, weights)),
    "sum-": lambda weights: -sum(map(abs, weights)),
    "min": min,
    "max": max,
}


def by_definition(function, weights):
    if function in PLAIN:
        return PLAIN[function](weights)
    low, high, total = function.low, function.high, 0
    if function.scope == "infix":
        sums = [each for i in range(len(weights)) for each in accumulate(weights[i:])]
        return sum(weights) if all(low <= each <= high for each in sums) else None
    for weight in weights if function.scope == "prefix" else weights[::-1]:
        total += weight
        if not low <= total <= high:
            total = low if total < low else high
            if function.rule != "clamp":
                return total if function.rule == "stick" else None
    return total


def by_machine(fold, weights):
    memory = fold.initial
    for weight in weights:
        if (memory := fold.step(memory, weight)) is None:
            return None
    return fold.result(memory)


@pytest.mark.parametrize("function", [*PLAIN, *BOUNDED], ids=str)
def test_both_machines_compute_the_function(function):
    forward, backward = in_reading_order(function), from_the_end(function)
    for size in range(1, 5):
        for weights in product(map(Fraction, (-6, -2, 1, 3)), repeat=size):
            expected = by_definition(function, weights)
            assert by_machine(forward, weights) == expected, weights
            assert by_machine(backward, weights[::-1]) == expected, weights
