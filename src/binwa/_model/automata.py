"""The three kinds of automaton: parent, child and system.

Each takes its transitions as tuples `(source, letters, target)` or `(source, letters, target,
label)`, where `letters` is one letter or a list. Wherever several states or letters may stand they
come in a list or a set; a tuple or a frozenset is one state. Readers of files pass a ready `Table`.

`ANY` and `AllBut` stay in a table as if they were letters until a `Spec`, which knows the alphabet,
spells them out. So the automata of a spec never hold them.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Generic, TypeAlias

from binwa._model.alphabet import AllBut
from binwa._model.errors import InputError
from binwa._model.formulas import Formula
from binwa._model.functions import ChildFunction, child_function, one_of, parent_function
from binwa._model.labels import Emission, Step, as_emission, as_step
from binwa._model.table import EDGE, Edge, Label, Letter, State, Table
from binwa._model.values import is_number

States: TypeAlias = State | Iterable[State]
Transitions: TypeAlias = Iterable[Sequence[Any]]

DIRECTIONS = ("forward", "backward", "twoway")
MOST_STATES = 10_000_000


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Automaton(Generic[Label]):
    """What the three kinds share. `_initial` and `_accepting` hold indices into the table."""

    _table: Table[Label]
    _initial: tuple[int, ...]
    _accepting: tuple[frozenset[int], ...]

    def _fill(
        self,
        initial: States,
        accepting: Iterable[States],
        transitions: Transitions | Table[Label],
        as_label: Callable[[Any], Label],
    ) -> None:
        starts, sets = _several(initial), [_several(states) for states in accepting]
        if not starts:
            raise InputError("an automaton needs an initial state")
        if isinstance(transitions, Table):
            table = transitions
        else:
            table = Table.from_rows(_rows(transitions, as_label), starts)
        named = dict.fromkeys(state for states in (starts, *sets) for state in states)
        found = ((state, i) for i, state in enumerate(table.states) if state in named)
        ids = dict(islice(found, len(named)))
        if unused := [state for state in named if state not in ids]:
            ids.update((state, i) for i, state in enumerate(unused, len(table.states)))
            table = replace(table, states=(*table.states, *unused))
        vars(self).update(
            _table=table,
            _initial=tuple(dict.fromkeys(ids[state] for state in starts)),
            _accepting=tuple(frozenset(ids[state] for state in states) for states in sets),
        )

    @property
    def states(self) -> tuple[State, ...]:
        return self._table.states

    @property
    def initial(self) -> list[State]:
        return [self.states[i] for i in self._initial]

    @property
    def accepting(self) -> list[list[State]]:
        """The accepting sets. A child has exactly one."""
        return [[self.states[i] for i in sorted(states)] for states in self._accepting]

    @property
    def transitions(self) -> Iterator[tuple[State, Letter, State, Label]]:
        """Each transition as `(source, letter, target, label)`."""
        return iter(self._table)

    def __repr__(self) -> str:
        size = f"{len(self.states)} states, {len(self._table)} transitions"
        return f"<{type(self).__name__}: {size}>"


class Parent(Automaton[Emission]):
    """The automaton that reads the infinite word, calls children and aggregates their values.

    A run must visit each set in `accepting` infinitely often. A label is a child's name, a `Call`,
    a number, or a list of these.
    """

    function: str
    finite: bool
    resolve: str

    def __init__(
        self,
        function: str,
        *,
        initial: States,
        transitions: Transitions | Table[Emission],
        accepting: Iterable[States] = (),
        finite: bool = False,
        resolve: str = "min",
    ) -> None:
        vars(self).update(function=parent_function(function), finite=finite, resolve=resolve)
        one_of("resolve", resolve, ("min", "max"))
        if finite and self.function not in ("inf", "sup"):
            raise InputError(f"finite goes only with inf and sup, not with {self.function}")
        self._fill(initial, _sets(accepting), transitions, as_emission)
        if EDGE in self._table.letters:
            raise InputError("a parent cannot read ^, the left edge")


class Child(Automaton[Step]):
    """An automaton that walks from the position of its call and returns a number.

    It may stop in any state of `accepting`. A label is a weight or a `Step`.
    """

    name: str
    direction: str
    function: ChildFunction

    def __init__(
        self,
        name: str,
        direction: str,
        function: ChildFunction,
        *,
        initial: States,
        accepting: States,
        transitions: Transitions | Table[Step],
    ) -> None:
        vars(self).update(name=name, direction=direction, function=child_function(function))
        one_of("a child's direction", direction, DIRECTIONS)
        if is_number(name):
            raise InputError(f"a child's name cannot be a number, as '{name}' is")
        self._fill(initial, [accepting], transitions, as_step)
        if direction == "forward" and EDGE in self._table.letters:
            raise InputError(f"the forward child '{name}' cannot read ^, the left edge")
        if any((step.move is None) == (direction == "twoway") for step in self._table.labels):
            need = "needs a move on every transition" if direction == "twoway" else "has no moves"
            raise InputError(f"the {direction} child '{name}' {need}")


class System(Automaton[None]):
    """A model: an automaton without weights, whose infinite words are its behaviours.

    A run must visit each set in `accepting` infinitely often, which states fairness.
    """

    _guards: tuple[Formula, ...] | None = None
    """In an automaton over propositions, the formula that each of the table's letters spells."""
    _propositions: tuple[str, ...] = ()
    """The propositions that the system's file declares."""

    def __init__(
        self,
        *,
        initial: States,
        transitions: Transitions | Table[None],
        accepting: Iterable[States] = (),
    ) -> None:
        self._fill(initial, _sets(accepting), transitions, _no_label)
        if EDGE in self._table.letters:
            raise InputError("a system cannot read ^, the left edge")
        if any(isinstance(letter, AllBut) for letter in self._table.letters):
            raise InputError("a system lists its letters, and cannot use ANY or AllBut")

    @staticmethod
    def explore(
        initial: Any,
        successors: Callable[[Any], Iterable[tuple[str, Hashable]]],
        *,
        accepting: Iterable[Callable[[Any], object]] = (),
        max_states: int = MOST_STATES,
    ) -> "System":
        """The system of all states that `successors` reaches from `initial`, one state or a list.

        `successors(state)` gives pairs of a letter and the next state. A run must satisfy each
        predicate in `accepting` infinitely often. Past `max_states`, or when memory runs short,
        this raises `LimitError`.

        >>> System.explore(0, lambda n: [("tick", (n + 1) % 3)])
        <System: 3 states, 3 transitions>
        """
        from binwa._model.exploration import explore

        tests = [accepting] if callable(accepting) else list(accepting)
        if not all(callable(test) for test in tests):
            raise InputError("accepting must be a list of functions from a state to a bool")
        starts = _several(initial)
        if not starts:
            raise InputError("an automaton needs an initial state")
        table = explore(starts, successors, max_states)
        sets = [[i for i, state in enumerate(table.states) if test(state)] for test in tests]
        return System._numbered(table, range(len(set(starts))), sets)

    @staticmethod
    def _numbered(
        table: Table[None], initial: Iterable[int], accepting: Iterable[Iterable[int]]
    ) -> "System":
        """A system from the numbers of its states, without checks or a pass over their names."""
        system = object.__new__(System)
        vars(system).update(
            _table=table, _initial=tuple(initial), _accepting=tuple(map(frozenset, accepting))
        )
        return system

    def _repr_svg_(self) -> str:
        from binwa._render.draw import notebook_svg

        return notebook_svg(self)


def _several(items: Any) -> list[Any]:
    """A list, set, range or iterator holds several items; any other value is one."""
    if isinstance(items, set):
        return sorted(items, key=repr)
    if isinstance(items, str | bytes | tuple | frozenset) or not isinstance(items, Iterable):
        return [items]
    return list(items)


def _sets(accepting: Iterable[States]) -> list[States]:
    """Insist on a list of lists: `["a", "b"]` could mean one set or two."""
    sets = list(accepting)
    if isinstance(accepting, str) or not all(isinstance(states, list | set) for states in sets):
        raise InputError(
            "accepting must be a list of sets of states",
            hint="[['a', 'b']] asks for a or b infinitely often, and [['a'], ['b']] for both",
        )
    return sets


def _rows(
    transitions: Transitions, as_label: Callable[[Any], Label]
) -> Iterator[tuple[State, Any, State, Label]]:
    for row in transitions:
        if isinstance(row, str) or not isinstance(row, Sequence) or len(row) not in (3, 4):
            raise InputError(f"{row!r} is not (source, letters, target) with an optional label")
        label = as_label(row[3] if len(row) == 4 else None)
        for letter in row[1] if isinstance(row[1], tuple) else _several(row[1]):
            if not isinstance(letter, str | Edge | AllBut):
                raise InputError(f"a letter must be a string, not {letter!r}")
            for source in _several(row[0]):
                yield source, letter, row[2], label


def _no_label(label: object) -> None:
    if label is not None:
        raise InputError(f"a system's transitions have no label, but one has {label!r}")
