"""Finds what is legal but surely a slip. Each check is linear in the size of the file."""

from collections.abc import Mapping

from binwa._formats.source import Source
from binwa._formats.tokens import Listed
from binwa._kernels.breadth import reachable
from binwa._kernels.graph import Graph
from binwa._model.automata import Child, System
from binwa._model.errors import suggestion
from binwa._model.labels import Call
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import Label, State, Table

_MOST_SLIPS = 20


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
            if name in unused and len(source.slips) < _MOST_SLIPS:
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
        if len(source.slips) >= _MOST_SLIPS:
            break
        if name not in starts:
            source.warn(f"the child {quote(name)} is never called", headers[name])
        elif not _can_accept(child, starts[name]):
            message = f"the child {quote(name)} can never accept: it reaches no accepting state"
            source.warn(message, headers[name])


def _can_accept(child: Child, called_in: set[State | None]) -> bool:
    """Whether a path leads to an accepting state from one in which the child is called."""
    table = child._table
    starts = list(child._initial) if None in called_in else []
    if called_in != {None}:
        starts += [i for i, state in enumerate(table.states) if state in called_in]
    graph, _ = Graph.from_edges(len(table.states), table.source, table.target)
    seen = reachable(graph, starts)
    return any(seen[state] for state in child._accepting[0])


def unproduced(spec: Spec, system: System) -> list[str]:
    """The letters of the spec that no label of the system stands for."""
    produced = {spec._alphabet.find(str(label)) for label in system._table.letters}
    return [letter for letter in spec.alphabet if letter not in produced]
