"""Guesses at how the states of a sweep go on. A wrong guess costs time, and nothing else.

A *pattern* is a list of states: the one a period ago, what each of its numbers gains in a period,
and what that gain gains.
"""

from collections.abc import Iterator
from itertools import chain, pairwise, takewhile
from typing import Any, TypeAlias

from binwa._evaluation.blocks import Block
from binwa._evaluation.numbers import BOTTOM, Num, Variable, divided

State: TypeAlias = dict[Any, Num]


def guesses(states: list[State], block: Block) -> Iterator[tuple[int, list[State]]]:
    """Periods and patterns that fit the states after the last repetitions of a block."""
    allowance, keys = 2 * len(states), states[-1].keys()
    suspects: list[Any] = []
    for period in range(1, len(states)):
        if period > allowance:
            return
        latest = states[: -2 - 3 * period : -period]
        samples = list(takewhile(lambda state: state.keys() == keys, latest))
        if len(samples) > 1 and (pattern := _fit(_aligned(samples, block, period), suspects)):
            allowance -= period
            yield period, pattern


def follow(pattern: list[State], variable: Variable, stride: int) -> State:
    """The state after `stride * variable` periods, by Newton's series."""
    state, periods, binomial = pattern[0], variable.value * stride, 1
    for i, change in enumerate(pattern[1:]):
        binomial = divided(binomial * (periods - i), i + 1)
        state = {key: number + binomial * change[key] for key, number in state.items()}
    return state


def _aligned(samples: list[State], block: Block, period: int) -> list[State]:
    """The samples with the counts of `^N` of the one a period ago."""
    if not block.rounds or block.variable is None:
        return samples
    same = block.variable.value
    return [block.moved(state, same, (i - 1) * period) for i, state in enumerate(samples)]


def _fit(samples: list[State], suspects: list[Any]) -> list[State] | None:
    """The pattern of samples, the latest first. A key without one is tried first next time."""
    if samples[0] == samples[1]:
        return [samples[1]]
    found = {}
    for key in chain(suspects, samples[0]):
        if (differences := _differences([state[key] for state in samples])) is None:
            suspects[:] = [key]
            return None
        found[key] = differences
    orders = range(max(map(len, found.values())))
    return [{key: (*found[key], 0, 0)[order] for key in samples[0]} for order in orders]


def _differences(numbers: list[Num]) -> list[Num] | None:
    """The number a period ago and its differences, up to the one that stays the same."""
    found = [numbers[1]]
    while numbers[0] != numbers[1]:
        if len(numbers) == 2 or any(number is BOTTOM for number in numbers):
            return None
        numbers = [now - before for now, before in pairwise(numbers)]
        found.append(numbers[0])
    return found
