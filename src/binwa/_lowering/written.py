"""A child with numbered states and letters, whose value is the plain sum of what it collects."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from binwa._model.alphabet import Alphabet
from binwa._model.automata import Child
from binwa._model.functions import BoundedSum
from binwa._model.table import EDGE, Letter, State

Weight: TypeAlias = int | Fraction
Moves: TypeAlias = list[dict[int, list[tuple[int, Weight, int]]]]
"""By state and letter: the target, the weight, and the side to which the head moves."""
Age: TypeAlias = tuple[Hashable, Weight]
"""A state as written, and how much of a deadline is spent. States that differ only in the latter
collect the same weights, and if the oldest meets its deadline then all do."""
LEFT, RIGHT = -1, 1


@dataclass(frozen=True)
class Written:
    """A run collects its entry's weight, the weights of its moves, and that of its stop."""

    entries: dict[State | None, list[tuple[int, Weight]]]
    """For each way to call the child: the states that it may start in, each with a weight."""
    moves: Moves
    stops: dict[int, Weight]
    ages: list[Age] | None = None
    """For a child with a deadline, the age of each state."""

    def reweighted(self, change: Callable[[Weight], Weight]) -> "Written":
        """The same child with every weight changed. The change must keep 0."""
        return Written(
            {key: [(q, change(w)) for q, w in some] for key, some in self.entries.items()},
            [
                {a: [(q, change(w), side) for q, w, side in some] for a, some in row.items()}
                for row in self.moves
            ],
            {state: change(weight) for state, weight in self.stops.items()},
            self.ages,
        )


def as_written(child: Child, entries: Iterable[State | None], alphabet: Alphabet) -> Written:
    """The child's own states and weights, to be entered in the given ways."""
    table = child._table
    letters = [letter_number(letter, alphabet) for letter in table.letters]
    leftward = child.direction == "backward"
    labels = [
        (plain(step.weight), LEFT if leftward or step.move == "left" else RIGHT)
        for step in table.labels
    ]
    moves: Moves = [{} for _ in table.states]
    for source, letter, target, label in table.rows():
        moves[source].setdefault(letters[letter], []).append((target, *labels[label]))
    numbers = {state: number for number, state in enumerate(table.states)}
    return Written(
        {
            entry: [(state, 0) for state in (child._initial if entry is None else [numbers[entry]])]
            for entry in entries
        },
        moves,
        dict.fromkeys(child._accepting[0], 0),
    )


def letter_number(letter: Letter, alphabet: Alphabet) -> int:
    """The left edge of the word comes after all letters."""
    return len(alphabet.letters) if letter is EDGE else alphabet.index[letter]


def plain(number: Fraction) -> Weight:
    """An int where that will do, since ints are many times faster."""
    return number.numerator if number.denominator == 1 else number


def common_unit(weights: Iterable[Weight]) -> Fraction:
    """The greatest number of which all the weights are whole multiples, or 1 if all are 0."""
    distinct = set(weights)
    top = math.gcd(*(weight.numerator for weight in distinct))
    return Fraction(top or 1, math.lcm(*(weight.denominator for weight in distinct)))


def units_between(bounds: BoundedSum, weights: Iterable[Weight]) -> Fraction:
    """How many times the common unit of some weights fits between the bounds of a sum."""
    return (bounds.high - bounds.low) / common_unit(weights)


def whole_multiples(weights: list[Weight]) -> list[int]:
    """The weights in their common unit."""
    unit = plain(common_unit(weights))
    return [weight // unit for weight in weights]
