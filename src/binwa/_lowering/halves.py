"""A child as two halves that start beside the position of its call and walk away from it.

The letter that invokes the child is read by the `Start`, which says in what state each half sets
out. A forward child has only the half `ahead`, a backward child only the half `behind`. A half ends
by a move to DONE, and the child's value is the start's weight plus all that its halves collect.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from binwa._kernels.graph import Graph
from binwa._kernels.paths import reachable
from binwa._lowering.effort import Effort
from binwa._lowering.written import Age, Weight, Written
from binwa._model.numbering import Key, Numbering
from binwa._model.table import State

DONE = -1
_MOST_MERGED = 300

Rows: TypeAlias = list[dict[int, dict[int, Weight]]]
"""By state, letter and target: the least weight of a move."""


class Start(NamedTuple):
    weight: Weight
    ahead: int
    behind: int


@dataclass(frozen=True)
class Halves:
    starts: dict[State | None, dict[int, list[Start]]]
    """By the way in which the child is called, and by the letter that invokes it."""
    ahead: Rows
    behind: Rows
    lingering: frozenset[int] = frozenset()
    """States of the half ahead in which it may stay for ever."""
    ages: dict[int, Age] = field(default_factory=dict)
    """For the half ahead of a child with a deadline, the age of each state."""


def one_way(child: Written, forward: bool) -> Halves:
    """The one half of a forward or backward child."""
    rows: Rows = [{} for _ in child.moves]
    for row, written in zip(rows, child.moves, strict=True):
        for letter, moves in written.items():
            for target, weight, _ in moves:
                keep_least(row.setdefault(letter, {}), target, weight)
                if target in child.stops:
                    keep_least(row[letter], DONE, weight + child.stops[target])
    starts: dict[State | None, dict[int, list[Start]]] = {}
    for entry, states in child.entries.items():
        starts[entry] = {}
        for state, paid in states:
            for letter, targets in rows[state].items():
                starts[entry].setdefault(letter, []).extend(
                    Start(paid + weight, *((target, DONE) if forward else (DONE, target)))
                    for target, weight in targets.items()
                )
    if not forward:
        return Halves(starts, [], rows)
    return Halves(starts, rows, [], ages=dict(enumerate(child.ages or ())))


def keep_least(weights: dict[Key, Weight], key: Key, weight: Weight) -> None:
    if key not in weights or weight < weights[key]:
        weights[key] = weight


def tabulate(
    states: Numbering[Key],
    moves: Callable[[Key], Iterable[tuple[int, Key | None, Weight]]],
    effort: Effort,
) -> Rows:
    """The rows of all that the given states reach. A move's target is None where it ends."""
    tick = effort.meter()
    rows: Rows = []
    for state in states:
        rows.append({})
        for letter, target, weight in moves(state):
            tick()
            number = DONE if target is None else states(target)
            keep_least(rows[-1].setdefault(letter, {}), number, weight)
    return rows


def each_move(rows: Rows) -> Iterator[tuple[int, int, int, Weight]]:
    """The source, letter, target and weight of every move."""
    for source, row in enumerate(rows):
        for letter, targets in row.items():
            for target, weight in targets.items():
                yield source, letter, target, weight


def reduced(halves: Halves) -> Halves:
    """Drop the states that no run to DONE passes, and merge those that behave alike."""
    all_starts = [s for row in halves.starts.values() for some in row.values() for s in some]
    useful = _useful(halves.ahead, {start.ahead for start in all_starts}, halves.lingering)
    ahead = _classes(halves.ahead, useful, lambda q: (q in halves.lingering, halves.ages.get(q)))
    useful = _useful(halves.behind, {start.behind for start in all_starts}, frozenset())
    behind = _classes(halves.behind, useful, lambda _: None)

    def renamed(starts: list[Start]) -> list[Start]:
        least: dict[tuple[int, int], Weight] = {}
        for start in starts:
            if start.ahead in ahead and start.behind in behind:
                keep_least(least, (ahead[start.ahead], behind[start.behind]), start.weight)
        return [Start(weight, *states) for states, weight in least.items()]

    return Halves(
        {
            entry: {letter: renamed(some) for letter, some in row.items()}
            for entry, row in halves.starts.items()
        },
        _quotient(halves.ahead, ahead),
        _quotient(halves.behind, behind),
        frozenset(ahead[state] for state in halves.lingering if state in ahead),
        {ahead[state]: age for state, age in halves.ages.items() if state in ahead},
    )


def _classes(rows: Rows, states: list[int], sort: Callable[[int], object]) -> dict[int, int]:
    """A new number for each state, shared by states of one sort that no word tells apart."""
    if len(states) > _MOST_MERGED:  # Refinement takes a round for each state of a chain.
        return {DONE: DONE} | {state: number for number, state in enumerate(states)}
    sorts: Numbering[object] = Numbering()
    classes = {DONE: DONE} | {state: sorts(sort(state)) for state in states}
    while True:
        number: Numbering[object] = Numbering()
        finer = {DONE: DONE}
        for state in states:
            row = _renamed(rows[state], classes)
            moves = frozenset((letter, *move) for letter in row for move in row[letter].items())
            finer[state] = number((classes[state], moves))
        if len(set(finer.values())) == len(set(classes.values())):
            return finer
        classes = finer


def _useful(rows: Rows, roots: set[int], lingering: frozenset[int]) -> list[int]:
    if not rows:
        return []
    done = len(rows)
    edges = {(q, done if target == DONE else target) for q, _, target, _ in each_move(rows)}
    graph, _ = Graph.from_edges(done + 1, (q for q, _ in edges), (q for _, q in edges))
    entered = reachable(graph, sorted(roots - {DONE}))
    ending = reachable(graph.reversed()[0], [done, *lingering])
    return [state for state in range(done) if entered[state] and ending[state]]


def _renamed(
    row: dict[int, dict[int, Weight]], names: dict[int, int]
) -> dict[int, dict[int, Weight]]:
    result: dict[int, dict[int, Weight]] = {}
    for letter, targets in row.items():
        for target, weight in targets.items():
            if target in names:
                keep_least(result.setdefault(letter, {}), names[target], weight)
    return result


def _quotient(rows: Rows, classes: dict[int, int]) -> Rows:
    members = {number: state for state, number in classes.items() if state != DONE}
    return [_renamed(rows[members[number]], classes) for number in range(len(members))]
