"""Finds what is legal but surely a slip. Each check is linear in the size of the file."""

from array import array
from collections.abc import Iterable, Mapping, Sized
from itertools import compress

from binwa._formats.source import MOST_SLIPS, Source
from binwa._formats.tokens import Listed
from binwa._kernels.breadth import reachable
from binwa._kernels.graph import Graph, Mask, either, gather, scatter, where
from binwa._model.automata import Child, System
from binwa._model.errors import suggestion
from binwa._model.labels import Call
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import EDGE, Label, State, Table

_MOST_NAMED = 10


def check_states(
    source: Source,
    table: Table[Label],
    initial: list[Listed],
    accepting: list[Listed],
    is_child: bool,
) -> None:
    """Warn of listed states that no transition has. A child may start in one only to be silent."""
    starts, ends = ({n for line in lines for n in line.names} for lines in (initial, accepting))
    unused = starts ^ ends if is_child else starts | ends
    for state in filter(unused.__contains__, table.states):
        unused.remove(str(state))
        if not unused:
            return
    for role, lines in (("initial", initial), ("accepting", accepting)):
        for name, offset in ((name, line.offset) for line in lines for name in line.names):
            if name in unused and len(source.slips) < MOST_SLIPS:
                unused.remove(name)
                message = f"the {role} state {quote(name)} appears in no transition"
                source.warn(message, offset, suggestion(name, table.states))


def check_children(source: Source, spec: Spec, headers: Mapping[str, int]) -> None:
    """Warn of children that are never called or can never accept, at their headers' offsets."""
    starts: dict[str, set[State | None]] = {}
    for label in spec.parent._table.labels:
        for entry in label:
            if isinstance(entry, Call):
                starts.setdefault(entry.child, set()).add(entry.state)
    for name, child in spec.children.items():
        if len(source.slips) >= MOST_SLIPS:
            break
        if name not in starts:
            source.warn(f"the child {quote(name)} is never called", headers[name])
        elif not _can_accept(child, starts[name]):
            message = f"the child {quote(name)} can never accept: it reaches no accepting state"
            source.warn(message, headers[name])


def _can_accept(child: Child, called_in: set[State | None]) -> bool:
    """Whether a path leads to an accepting state from one in which the child is called.

    A backward child's path ends once it has read the left edge.
    """
    table = child._table
    starts = list(child._initial) if None in called_in else []
    if called_in != {None}:
        starts += [i for i, state in enumerate(table.states) if state in called_in]
    walking = bytearray(a is not EDGE or child.direction == "twoway" for a in table.letters)
    taken = _reachable_rows(table, starts, gather(walking, table.letter))
    seen = either(scatter(len(table.states), starts), _at_rows(table.target, taken, table.states))
    return any(seen[state] for state in child._accepting[0])


def unproduced(spec: Spec, system: System) -> list[str]:
    """A warning that names the letters that the system never produces, if there are any.

    The system has plain labels, as `bind` gives them. A catch-all letter may go unused.
    """
    table = system._table
    taken = _at_rows(table.letter, _reachable_rows(table, system._initial), table.letters)
    produced = {spec._alphabet.find(str(label)) for label in compress(table.letters, taken)}
    produced.update(letter for letter, pattern in spec._alphabet.patterns if pattern == "*")
    missing = [quote(letter) for letter in spec.alphabet if letter not in produced]
    if not missing:
        return []
    named = ", ".join(missing[:_MOST_NAMED])
    if len(missing) > _MOST_NAMED:
        named += f" and {len(missing) - _MOST_NAMED:,} more"
    return [f"the system never produces the letter{'s' * (len(missing) > 1)} {named}"]


def _reachable_rows(
    table: Table[Label], starts: Iterable[int], passable: Mask | None = None
) -> "array[int]":
    """The rows whose sources can be reached through passable rows."""
    graph, order = Graph.from_edges(len(table.states), table.source, table.target)
    seen = reachable(graph, starts, None if passable is None else gather(passable, order))
    return where(gather(seen, table.source))


def _at_rows(column: "array[int]", rows: "array[int]", names: Sized) -> Mask:
    """The mask of the names that a column has in those rows."""
    return scatter(len(names), gather(column, rows))
