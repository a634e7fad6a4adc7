"""The intersection of systems, each of which speaks in labels, letters or propositions.

All systems move on every step, and must agree on its case (see `cases`). A plain label reads its
own case. A letter also reads the cases of the labels that it stands for, except those that the same
system names itself. A formula reads a case if it can hold there, together with the formulas of the
other systems.
"""

import warnings
from array import array
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from binwa._kernels.explore import explore
from binwa._kernels.graph import Graph, filled, gather, grouped
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.errors import SpecWarning, suggestion
from binwa._model.formulas import FALSE, TRUE, Formula, conjunction
from binwa._model.names import quote
from binwa._model.numbering import Numbering
from binwa._model.spec import changed
from binwa._model.table import Table
from binwa._systems.cases import Case, cases_of, hidden_propositions
from binwa._systems.moves import Moves
from binwa._systems.product import product_system
from binwa._systems.satisfiability import satisfiable

_Memory = tuple[int, ...]
"""The states of the systems other than the model."""


class Intersection:
    """The model leads. What the others do on each of its labels is worked out once per memory."""

    def __init__(
        self, alphabet: Alphabet, systems: Sequence[System], model: int, budget: Budget | None
    ) -> None:
        self._alphabet = alphabet
        self._systems = systems
        self._model = model
        self._others = [number for number in range(len(systems)) if number != model]
        self._budget = budget or Budget()
        self._cases = cases_of(alphabet, systems)
        self._by_label = {case.label: case for case in self._cases}
        self._moves = [Moves(system) for system in systems]
        self._labels = [set(system._table.letters) for system in systems]
        self._readings = cache(self._find_readings)
        self._narrowed = cache(self._narrow)
        self._memories: Numbering[_Memory] = Numbering()
        self._kinds: Numbering[tuple[str, int]] = Numbering()

    def build(self) -> tuple[System, "array[int]"]:
        """The intersection, and for each of its states that of the model."""
        model, moves = self._systems[self._model], self._moves[self._model]
        choices = product(*(self._systems[number]._initial for number in self._others))
        starts = list(product(model._initial, map(self._memories, choices)))
        states, memories = (array("i", column) for column in zip(*starts, strict=True))
        graph, kinds, old_edges = explore(
            moves.graph,
            moves.letters,
            len(model._table.letters),
            None,
            states[:],
            memories[:],
            self._expand,
            lambda _: self._budget.check(),
        )
        # Any edge into a later node tells which state and which memory that node is.
        first, by_target = grouped(graph.target, graph.nodes)
        arrivals = gather(by_target, first[len(starts) : graph.nodes])
        states += gather(moves.graph.target, gather(old_edges, arrivals))
        memory_of_kind = array("i", [memory for _, memory in self._kinds.keys])
        memories += gather(memory_of_kind, gather(kinds, arrivals))
        return self._system(self._table(graph, kinds), states, memories, len(starts)), states

    def _table(self, graph: Graph, kinds: "array[int]") -> Table[None]:
        labels: Numbering[str] = Numbering()
        label_of_kind = array("i", [labels(label) for label, _ in self._kinds.keys])
        columns = graph.sources(), gather(label_of_kind, kinds), graph.target, filled(graph.edges)
        return Table((), tuple(labels.keys), (None,), *columns)

    def _system(
        self, table: Table[None], states: "array[int]", memories: "array[int]", starts: int
    ) -> System:
        columns = zip(*self._memories.keys, strict=True)
        parts = [gather(array("i", column), memories) for column in columns]
        parts.insert(self._model, states)
        system = product_system(self._systems, parts, table, starts)
        if self._others:
            return system
        names = tuple(map(self._systems[0].states.__getitem__, states))
        return changed(system, _table=changed(table, states=names))

    def _expand(self, memory: int, letter: int) -> list[int]:
        """The next memory, and a kind that tells it and the label, for each way to follow."""
        moves = []
        for label, after in self._follow(self._memories.keys[memory], letter):
            number = self._memories(after)
            moves += [number, self._kinds((label, number))]
        return moves

    def _follow(self, memory: _Memory, letter: int) -> dict[tuple[str, _Memory], None]:
        options: dict[tuple[Case, Formula, _Memory], None]
        options = {(case, region, ()): None for case, region in self._readings(letter)}
        for number, state in zip(self._others, memory, strict=True):
            options = {
                (case, narrowed, (*targets, target)): None
                for case, region, targets in options
                for theirs, target in self._moves[number].of(state)
                if (narrowed := self._narrowed(number, theirs, case, region)) is not FALSE
            }
            self._budget.check()
        return {(case.label, targets): None for case, _, targets in options}

    def _find_readings(self, letter: int) -> list[tuple[Case, Formula]]:
        """The cases that a letter of the model reads, each with what must then hold."""
        model = self._systems[self._model]
        label = str(model._table.letters[letter])
        if model._guards is None and label not in self._alphabet.index:
            return [(self._by_label[label], TRUE)]
        pairs = ((c, self._narrow(self._model, letter, c, c.region)) for c in self._cases)
        return [(case, region) for case, region in pairs if region is not FALSE]

    def _narrow(self, number: int, letter: int, case: Case, region: Formula) -> Formula:
        """What must hold if a system reads a case with one of its letters. FALSE if it cannot."""
        system = self._systems[number]
        if system._guards is None:
            meant = case.label if case.label in self._labels[number] else case.letter
            return region if system._table.letters[letter] == meant else FALSE
        both = conjunction([region, system._guards[letter].given(case.value)])
        return both if both is not FALSE and satisfiable(both, self._budget) else FALSE

    def warn_of_slips(self) -> None:
        """Say so if the spec cannot see part of a model over propositions."""
        if self._systems[self._model]._guards is not None:
            for message in (*self._misspelt(), *self._lost_step()):
                warnings.warn(message, SpecWarning, stacklevel=2)

    def _misspelt(self) -> Iterator[str]:
        declared = {name for system in self._systems for name in system._propositions}
        unmet = sorted((self._alphabet.events | self._alphabet.propositions) - declared)
        for name in hidden_propositions(self._alphabet, self._systems):
            if hint := suggestion(name, unmet):
                yield f"the spec does not use the proposition {quote(name)}: {hint}"

    def _lost_step(self) -> Iterator[str]:
        """An edge that no letter reads. It is harmless from a state that reads every letter."""
        model = self._systems[self._model]
        for state, name in enumerate(model.states):
            letters = [letter for letter, _ in self._moves[self._model].of(state)]
            lost = [letter for letter in letters if not self._readings(letter)]
            read = {case for letter in letters for case, _ in self._readings(letter)}
            if lost and len(read) < len(self._cases):
                yield (
                    f"no letter stands for the step [{model._table.letters[lost[0]]:.200}] out of "
                    f"state {quote(name)}, so it is never taken; if it matters, give it a letter "
                    "as in: letter NAME = FORMULA"
                )
                return
