"""Seeded random specs, for testing binwa and other tools against each other.

Transitions drawn at random mostly give specs that accept nothing. So each automaton is built
around a spine, one path through all its states: in a parent or system it closes a loop that meets
every acceptance set, and in a child it ends in the accepting state. The first letter closes these
loops, and is mostly the one that takes a child along its spine.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from string import ascii_lowercase
from typing import TypeVar

from binwa._model.automata import DIRECTIONS, Child, Parent, System
from binwa._model.errors import InputError
from binwa._model.functions import (
    AVERAGES,
    PARENT_FUNCTIONS,
    RULES,
    SUMS,
    BoundedSum,
    ChildFunction,
    one_of,
)
from binwa._model.labels import Call, Emission, Step
from binwa._model.spec import Spec
from binwa._model.table import EDGE, Letter

_T = TypeVar("_T")
_Move = tuple[str, Letter, str]

_END = "end"
_HEADINGS = ("left", "right")
_MOST_PARTS = 1000
_BOUNDED_KINDS = [
    *((scope, rule) for scope in ("prefix", "suffix") for rule in RULES),
    ("infix", "reject"),
]


def random_spec(
    seed: int,
    *,
    parent: str | None = None,
    child: ChildFunction | None = None,
    directions: str | Iterable[str] = DIRECTIONS,
    resolve: str | None = None,
    deterministic: bool | None = None,
    states: int = 3,
    child_states: int = 3,
    children: int = 2,
    letters: int = 3,
    max_weight: int = 4,
    system: bool = False,
) -> Spec:
    """A random spec. The same arguments give the same spec on every version of Python.

    `parent` and `child` are value functions. They, `resolve` and `deterministic` are drawn at
    random unless given, and each child takes one of `directions`. The sizes are upper limits:
    `states` for the parent and the system, `child_states` for each child, and `max_weight` for the
    absolute value of a weight. With `system`, the spec holds a random system too.

    >>> random_spec(1, parent="sup").parent.function
    'sup'
    """
    ways = [directions] if isinstance(directions, str) else list(directions)
    ways = sorted({one_of("a child's direction", way, DIRECTIONS) for way in ways})
    if not ways:
        raise InputError("directions must name at least one direction")
    _check_size("states", states, 1)
    _check_size("child_states", child_states, 2)
    _check_size("children", children, 0)
    _check_size("letters", letters, 1, len(ascii_lowercase))
    if max_weight < 0:
        raise InputError(f"max_weight must be at least 0, not {max_weight}")

    dice = _Dice(seed)
    alphabet = list(ascii_lowercase[: dice.between(min(2, letters), letters)])
    maker = _Maker(dice, alphabet, max_weight, denominator=dice.pick([1] * 10 + [2, 3]))
    count = dice.between(min(1, children), children)
    if deterministic is None:
        deterministic = dice.chance(50)
    # Parts 0 to count - 1 are the children, and the last is the parent.
    choosy = set() if deterministic else {dice.between(0, count) for _ in range(2)}
    kids = [
        maker.child(f"c{i}", dice.pick(ways), child, child_states, choosy=i in choosy)
        for i in range(count)
    ]
    top = maker.parent(parent, resolve, states, kids, choosy=count in choosy)
    return Spec(top, kids, alphabet=alphabet, system=maker.system(states) if system else None)


def _check_size(name: str, size: int, least: int, most: int = _MOST_PARTS) -> None:
    if not least <= size <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {size}")


class _Dice:
    """Choices made from `Random.random` alone, the one method whose sequence Python fixes."""

    def __init__(self, seed: int) -> None:
        # Random drops the sign of a seed.
        self._random = Random(2 * abs(seed) - (seed < 0)).random

    def between(self, low: int, high: int) -> int:
        return low + (int(self._random() * 2**53) * (high - low + 1) >> 53)

    def chance(self, percent: int) -> bool:
        return self.between(1, 100) <= percent

    def pick(self, items: Sequence[_T]) -> _T:
        return items[self.between(0, len(items) - 1)]


@dataclass(frozen=True)
class _Maker:
    """Draws the automata of one spec. A `choosy` automaton is a nondeterministic one."""

    dice: _Dice
    alphabet: list[str]
    max_weight: int
    denominator: int

    def parent(
        self, function: str | None, resolve: str | None, most: int, kids: list[Child], choosy: bool
    ) -> Parent:
        dice, finite = self.dice, False
        if function is None:
            function = dice.pick([*AVERAGES, *PARENT_FUNCTIONS])
            finite = function in ("inf", "sup") and dice.chance(35)
        states = [f"p{i}" for i in range(dice.between(1, most))]
        spine, rest, accepting = self._looping(states, density=dice.pick([100, 100, 100, 70]))
        rows = [(*move, self._emission(kids)) for move in spine[:-1] + rest]
        rows.append((*spine[-1], self._entries(kids, 1)))
        for kid in kids:
            i = dice.between(0, len(rows) - 1)
            if not any(Call(kid.name) in row[3] for row in rows):
                rows[i] = (*rows[i][:3], (*rows[i][3], Call(kid.name)))
        if choosy:
            rows.append((*spine[-1][:2], dice.pick(states), self._entries(kids, 2)))
            forks = [dice.pick(spine + rest) for _ in range(dice.between(0, len(states)))]
            rows += [(*move[:2], dice.pick(states), self._emission(kids)) for move in forks]
        rows = sorted(dict.fromkeys(rows), key=lambda row: (row[0], str(row[1])))
        return Parent(
            function,
            initial=[states[0], dice.pick(states)] if choosy and dice.chance(25) else states[0],
            accepting=accepting,
            transitions=rows,
            finite=finite,
            resolve=dice.pick(["min", "min", "max"]) if resolve is None else resolve,
        )

    def system(self, most: int) -> System:
        dice = self.dice
        states = [f"m{i}" for i in range(dice.between(min(2, most), most))]
        spine, rest, accepting = self._looping(states, density=dice.pick([40, 60, 80]))
        if dice.chance(30):
            rest.append((dice.pick(states), dice.pick(self.alphabet), dice.pick(states)))
        return System(initial=states[0], accepting=accepting, transitions=sorted({*spine, *rest}))

    def child(
        self, name: str, direction: str, function: ChildFunction | None, most: int, choosy: bool
    ) -> Child:
        dice = self.dice
        function = self._child_function() if function is None else function
        states = [f"s{i}" for i in range(dice.between(1, most - 1))]
        sees_edge = direction != "forward" and dice.chance(85)
        moves = self._ending(states, sees_edge, may_go_to_edge=direction == "backward")
        initial, accepting = [states[0]], [_END]
        if choosy:
            for source, letter, target in [dice.pick(moves) for _ in range(dice.between(1, 2))]:
                moves.append((source, letter, dice.pick(states) if target == _END else _END))
            initial += [dice.pick(states)] if dice.chance(20) else []
            accepting += [dice.pick(states)] if dice.chance(35) else []
        signed = dice.chance(15 if function in ("sum+", "sum-") else 60)
        heading = {state: dice.pick(_HEADINGS) for state in states}
        rows = []
        for source, letter, target in moves:
            move = self._head_move(heading[source], letter) if direction == "twoway" else None
            rows.append((source, letter, target, Step(self._weight(signed), move=move)))
        rows = sorted(dict.fromkeys(rows), key=lambda row: row[0])
        return Child(
            name, direction, function, initial=initial, accepting=accepting, transitions=rows
        )

    def _looping(
        self, states: list[str], density: int
    ) -> tuple[list[_Move], list[_Move], list[list[str]]]:
        """A spine, other moves for `density` percent of the remaining letters, and fair sets."""
        dice = self.dice
        loop = states[dice.pick([0, dice.between(0, len(states) - 1)]) :]
        letters = [*(dice.pick(self.alphabet) for _ in states[1:]), self.alphabet[0]]
        spine: list[_Move] = list(zip(states, letters, [*states[1:], loop[0]], strict=True))
        rest: list[_Move] = [
            (source, letter, dice.pick(states))
            for source, taken, _ in spine
            for letter in self.alphabet
            if letter != taken and dice.chance(density)
        ]
        sets = dice.pick([0, 0, 1, 1, 2]) if len(states) > 1 else 0
        accepting = [
            [dice.pick(loop), *(state for state in states if dice.chance(20))] for _ in range(sets)
        ]
        return spine, rest, accepting

    def _ending(self, states: list[str], sees_edge: bool, may_go_to_edge: bool) -> list[_Move]:
        """A child's moves: without loops, or on to the left edge, or else of any shape."""
        dice, moves = self.dice, list[_Move]()
        third = "edge" if sees_edge and may_go_to_edge else "short"
        shape = dice.pick(["short", "any", "any", "any", third])
        every = states if shape == "edge" else [*states, _END]
        for i, source in enumerate(states):
            spine = self.alphabet[0] if dice.chance(75) else dice.pick(self.alphabet)
            for letter in self.alphabet:
                if letter == spine:
                    moves.append((source, letter, every[(i + 1) % len(every)]))
                elif dice.chance(96):
                    targets = every[i + 1 :] if shape == "short" else [source, *every]
                    moves.append((source, letter, dice.pick(targets)))
            if sees_edge and (shape == "edge" or dice.chance(90)):
                moves.append((source, EDGE, _END if dice.chance(85) else dice.pick(states)))
        return moves

    def _head_move(self, heading: str, letter: Letter) -> str:
        """Mostly the state's own heading, since a head that turns at random rarely gets far."""
        usual = "right" if letter is EDGE else heading
        return usual if self.dice.chance(75) else self.dice.pick(_HEADINGS)

    def _child_function(self) -> ChildFunction:
        dice = self.dice
        if dice.chance(70):
            return dice.pick([*SUMS, "sum", "sum+", "min", "max"])
        scope, rule = dice.pick(_BOUNDED_KINDS)
        least = self.max_weight // 2 if rule == "reject" else 0
        low, high = (dice.between(least, self.max_weight + least) for _ in range(2))
        return BoundedSum(-low, high, scope, rule)

    def _emission(self, kids: list[Child]) -> Emission:
        return self._entries(kids, self.dice.pick([0] * 5 + [1] * 12 + [2, 2, 3]))

    def _entries(self, kids: list[Child], count: int) -> Emission:
        return tuple(self._entry(kids) for _ in range(count))

    def _entry(self, kids: list[Child]) -> Call | Fraction:
        dice = self.dice
        if not kids or dice.chance(20):
            return self._weight(signed=dice.chance(40))
        child = dice.pick(kids)
        return Call(child.name, dice.pick(child.states) if dice.chance(10) else None)

    def _weight(self, signed: bool) -> Fraction:
        if not self.max_weight or self.dice.chance(22):
            return Fraction(0)
        size = Fraction(self.dice.between(1, self.max_weight * self.denominator), self.denominator)
        return -size if signed and self.dice.chance(45) else size
