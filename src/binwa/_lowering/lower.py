"""The children of a spec in the form that the solver minimises."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from binwa._lowering.determinism import calls_of, is_deterministic, may_be_silent
from binwa._lowering.determinize import determinized
from binwa._lowering.effort import Effort
from binwa._lowering.halves import DONE, Halves, Rows, each_move, one_way, reduced
from binwa._lowering.regular import with_memory
from binwa._lowering.twoway import may_gain_by_looping, two_way, with_detour
from binwa._lowering.walkers import Walkers, plus
from binwa._lowering.written import Age, Weight, Written, as_written, common_unit, plain
from binwa._model.functions import SUMS, BoundedSum, ChildFunction, Fold
from binwa._model.labels import Call
from binwa._model.spec import Spec
from binwa._model.table import State
from binwa._model.values import INF

Aim = Literal["best", "worst", "any worst", "width", "width without loops", "language"]
"""What the weights are for.

best: least is what the spec's `resolve` prefers.
worst: least is the opposite, and each one-way child still returns what `resolve` prefers.
any worst: least is the opposite, whatever the children return.
width: a child pays 1 at each position that it reads.
width without loops: likewise, but a two-way child never repeats a state at a position.
language: all weights are 0.
"""
_VALUES = ("best", "worst", "any worst")
_WIDTHS = ("width", "width without loops")


class Begun(NamedTuple):
    """A call once it has read its letter: what it has paid, and the states of its two halves."""

    weight: int
    ahead: int
    behind: int


@dataclass(frozen=True)
class Entry:
    """One entry of a parent's label: a call of a child, or a plain number."""

    starts: dict[int, list[Begun]]
    """The ways to begin, by letter."""
    may_be_silent: bool
    emits: bool
    is_measured: bool
    """Whether its value is wanted. For width that is so even where it emits nothing."""


@dataclass(frozen=True)
class Lowered:
    ahead: Walkers
    behind: Walkers
    labels: list[tuple[Entry, ...]]
    """The entries of each of the parent's labels."""
    edge: int
    """The number of the letter `^`."""
    unit: Fraction
    """What a weight of 1 stands for: negative where the solver's least is the user's greatest."""
    loses_runs: bool
    """Whether a two-way child may have better runs than those that are followed."""

    def least(self, begun: Begun) -> int | float:
        """The least value that a call so begun returns on any word."""
        return plus(begun.weight, self.ahead.least[begun.ahead], self.behind.least[begun.behind])

    @property
    def has_bounded_values(self) -> bool:
        return all(min(w.least) > -INF and max(w.most) < INF for w in (self.ahead, self.behind))

    @property
    def has_mixed_sums(self) -> bool:
        """Whether some child collects weights of both signs, and has no bound on their sum."""
        signs: dict[int, set[int]] = {}
        unbounded = set()
        for walkers in (self.ahead, self.behind):
            for state, child in enumerate(walkers.owner):
                signs.setdefault(child, set()).update(walkers.signs[state])
                if walkers.least[state] == -INF or walkers.most[state] == INF:
                    unbounded.add(child)
        return any(len(signs[child]) > 1 for child in unbounded)


def lower(spec: Spec, aim: Aim, effort: Effort) -> Lowered:
    """Lower the children that the parent calls."""
    effort.budget.stage = "lowering the children"
    used = dict.fromkeys(entry for label in spec.parent._table.labels for entry in label)
    ways = calls_of(spec)
    children = {name: _lower_child(spec, name, ways[name], aim, effort) for name in ways}
    halves = {name: child for name, (child, _) in children.items()}

    is_weighted = aim in _VALUES
    numbers = {n: n * _sign(spec) * is_weighted for n in used if isinstance(n, Fraction)}
    unit = common_unit([*numbers.values(), *(w for h in halves.values() for w in _weights(h))])
    scale = plain(-unit if aim in ("worst", "any worst") else unit)
    ahead, ahead_offsets = _side_by_side(halves.values(), scale, forward=True)
    behind, behind_offsets = _side_by_side(halves.values(), scale, forward=False)
    offsets = dict(zip(halves, zip(ahead_offsets, behind_offsets, strict=True), strict=True))
    edge = len(spec.alphabet)

    def entry_of(entry: Call | Fraction) -> Entry:
        emits = spec._counts(entry)
        if isinstance(entry, Fraction):
            begun = [Begun(numbers[entry] // scale, DONE, DONE)]
            return Entry(dict.fromkeys(range(edge), begun), False, emits, emits)
        forth, back = offsets[entry.child]
        starts = {
            letter: [
                Begun(s.weight // scale, _shifted(s.ahead, forth), _shifted(s.behind, back))
                for s in some
            ]
            for letter, some in halves[entry.child].starts[entry.state].items()
            if letter != edge
        }
        silent = may_be_silent(spec.children[entry.child], entry.state)
        return Entry(starts, silent, emits, emits or aim in _WIDTHS)

    entries = {entry: entry_of(entry) for entry in used}
    labels = [tuple(entries[entry] for entry in label) for label in spec.parent._table.labels]
    loses_runs = any(loses for _, loses in children.values())
    lowered = Lowered(ahead, behind, labels, edge, Fraction(scale * _sign(spec)), loses_runs)
    return lowered if aim in _WIDTHS else _pruned(lowered, list(entries.values()))


def _sign(spec: Spec) -> int:
    return -1 if spec.parent.resolve == "max" else 1


def _lower_child(
    spec: Spec, name: str, ways: list[State | None], aim: Aim, effort: Effort
) -> tuple[Halves, bool]:
    """The halves of one child, and whether they may miss its best runs."""
    child, edge = spec.children[name], len(spec.alphabet)
    is_weighted = aim in _VALUES and spec._counts(Call(name))
    has_choices = not is_deterministic(child, ways)
    written = as_written(child, ways, spec._alphabet)
    if child.function in SUMS:
        written = _with_signs(written, child.function)
    elif is_weighted or _drops_runs(child.function):
        can_age = child.direction == "forward" and not has_choices
        written = with_memory(written, child.function, effort, can_age)
    sign = _sign(spec) * is_weighted
    if sign != 1:
        written = written.reweighted(lambda weight: sign * weight)
    loses_runs = False
    if child.direction == "twoway":
        loses_runs = aim == "best" and has_choices and may_gain_by_looping(written)
        detour = has_choices and aim == "width"
        halves = reduced(two_way(with_detour(written) if detour else written, edge, effort))
    else:
        forward = child.direction == "forward"
        halves = reduced(one_way(written, forward))
        if aim == "worst" and has_choices and is_weighted:
            halves = reduced(determinized(halves, forward, edge, effort))
    return _paying_one(halves) if aim in _WIDTHS else halves, loses_runs


def _with_signs(written: Written, function: ChildFunction) -> Written:
    if function == "sum":
        return written
    sign = 1 if function == "sum+" else -1
    return written.reweighted(lambda weight: sign * max(weight, -weight))


def _drops_runs(function: ChildFunction) -> bool:
    if isinstance(function, BoundedSum):
        return function.rule == "reject"
    return isinstance(function, Fold)


def _paying_one(halves: Halves) -> Halves:
    def ones(rows: Rows) -> Rows:
        return [{a: dict.fromkeys(targets, 1) for a, targets in row.items()} for row in rows]

    starts = {
        entry: {a: [start._replace(weight=1) for start in some] for a, some in row.items()}
        for entry, row in halves.starts.items()
    }
    return replace(halves, starts=starts, ahead=ones(halves.ahead), behind=ones(halves.behind))


def _weights(halves: Halves) -> Iterator[Weight]:
    for row in halves.starts.values():
        yield from (start.weight for starts in row.values() for start in starts)
    for rows in (halves.ahead, halves.behind):
        yield from (weight for _, _, _, weight in each_move(rows))


def _side_by_side(
    children: Iterable[Halves], unit: Weight, forward: bool
) -> tuple[Walkers, list[int]]:
    """The halves of one direction numbered one after the other, and where each begins."""
    moves = []
    owner: list[int] = []
    offsets = []
    lingering: set[int] = set()
    ages: dict[int, Age] = {}
    for child, halves in enumerate(children):
        rows, offset = halves.ahead if forward else halves.behind, len(owner)
        offsets.append(offset)
        owner += [child] * len(rows)
        if forward:
            lingering.update(offset + state for state in halves.lingering)
            ages |= {offset + q: ((child, sort), age) for q, (sort, age) in halves.ages.items()}
        moves += [
            {
                letter: tuple((_shifted(q, offset), weight // unit) for q, weight in to.items())
                for letter, to in row.items()
            }
            for row in rows
        ]
    return Walkers(moves, owner, frozenset(lingering), ages), offsets


def _shifted(state: int, offset: int) -> int:
    return DONE if state == DONE else state + offset


def _pruned(lowered: Lowered, entries: list[Entry]) -> Lowered:
    """Drop the choices that can never do better than to end at once."""
    for entry in entries:
        for letter, starts in entry.starts.items():
            ending = [begun for begun in starts if begun.ahead == begun.behind == DONE]
            if ending:
                better = [begun for begun in starts if lowered.least(begun) < ending[0].weight]
                entry.starts[letter] = ending + better
    return replace(lowered, ahead=lowered.ahead.pruned(), behind=lowered.behind.pruned())
