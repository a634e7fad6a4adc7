"""The lowest layer: the parent and the system side by side, with no child followed yet."""

from array import array
from collections.abc import Iterator
from typing import Any, NamedTuple

from binwa._analysis.layer import FIRST_SET, PARENT_READS, Layer
from binwa._kernels.explore import number_pairs
from binwa._kernels.graph import Graph, filled, gather
from binwa._lowering.effort import Effort
from binwa._model.automata import Automaton, System
from binwa._model.numbering import Numbering
from binwa._model.spec import Spec

_STUCK = -1


class Arc(NamedTuple):
    letter: int
    marks: int
    label: int
    """The number of the parent's label."""


def skeleton(spec: Spec, system: System | None, effort: Effort) -> Layer[Arc]:
    """The runs of the parent on the system's words.

    With a system, a parent that has no move goes on without the mark PARENT_READS, so that the
    behaviours which it rejects can be found.
    """
    effort.budget.stage = "exploring the model"
    parent = _as_layer(spec.parent, spec, PARENT_READS, FIRST_SET, effort)
    if system is None:
        return parent

    def read(state: int, arc: Arc) -> Iterator[tuple[int, Arc]]:
        out = () if state == _STUCK else parent.graph.out(state)
        edges = [edge for edge in out if parent.label(edge).letter == arc.letter]
        for edge in edges:
            move = parent.label(edge)
            yield parent.graph.target[edge], move._replace(marks=move.marks | arc.marks)
        if not edges:
            yield _STUCK, arc

    model = behaviours(spec, system, effort)
    return model.product(read, parent.starts, marks=parent.required, is_capped=False)


def behaviours(spec: Spec, system: System, effort: Effort) -> Layer[Arc]:
    """The system alone, over the spec's letters."""
    return _as_layer(system, spec, 0, FIRST_SET << len(spec.parent._accepting), effort)


def any_word(spec: Spec) -> System:
    """The system that allows everything."""
    return System(initial=0, transitions=[(0, letter, 0) for letter in spec.alphabet])


def _as_layer(
    automaton: Automaton[Any], spec: Spec, always: int, first_mark: int, effort: Effort
) -> Layer[Arc]:
    """An edge carries the marks of the accepting sets that hold its target."""
    table, alphabet = automaton._table, spec._alphabet
    names = [str(name) for name in table.letters]
    letters = filled(len(names))
    for number, name in enumerate(names):
        letters[number] = alphabet.index[alphabet.letter_of(name)]
    graph, order = Graph.from_edges(len(table.states), table.source, table.target)
    origin = gather(table.letter, order)
    state_marks, marks = _marks_by_state(automaton, first_mark)
    moves, pairs = number_pairs(
        gather(letters, origin), gather(table.label, order), len(alphabet.letters)
    )
    kinds, triples = number_pairs(moves, graph.to_nodes(state_marks), len(pairs))
    labels = [Arc(pairs[move][0], always | marks[mark], pairs[move][1]) for move, mark in triples]
    required = always | first_mark * ((1 << len(automaton._accepting)) - 1)
    return Layer(graph, kinds, labels, automaton._initial, required, effort, origin, names=names)


def _marks_by_state(automaton: Automaton[Any], first_mark: int) -> "tuple[array[int], list[int]]":
    """For each state, an index into a list of bit sets."""
    indices, marks = filled(len(automaton.states)), Numbering([0])
    for position, states in enumerate(automaton._accepting):
        for state in states:
            indices[state] = marks(marks.keys[indices[state]] | first_mark << position)
    return indices, marks.keys
