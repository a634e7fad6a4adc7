"""The intersection of systems, each of which speaks in labels, letters or propositions.

All systems move on every step, and must agree on its case (see `cases`). A plain label reads its
own case. A letter also reads the cases of the labels that it stands for, except those that the same
system names itself. A formula reads a case if it can hold there, together with the formulas of the
other systems.
"""

import warnings
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from binwa._kernels.graph import Mask
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.errors import SpecWarning, suggestion
from binwa._model.formulas import FALSE, TRUE, Formula, conjunction
from binwa._model.names import quote
from binwa._model.spec import changed
from binwa._systems.cases import Case, cases_of, hidden_propositions
from binwa._systems.moves import Moves
from binwa._systems.product import Product
from binwa._systems.satisfiability import satisfiable


class Intersection:
    """The model leads. What the others do on each of its labels is worked out once per state."""

    def __init__(
        self, alphabet: Alphabet, systems: Sequence[System], model: int, budget: Budget | None
    ) -> None:
        self._alphabet = alphabet
        self._systems = systems
        self._model = model
        self._budget = budget or Budget()
        self._cases = cases_of(alphabet, systems)
        self._by_label = {case.label: case for case in self._cases}
        self._moves = [Moves(system) for system in systems]
        self._labels = [set(system._table.letters) for system in systems]
        self._product = Product(systems)
        self._place, self._size = self._product.places[model], self._product.sizes[model]
        self._readings = cache(self._find_readings)
        self._narrowed = cache(self._narrow)
        self._followed = cache(self._follow)

    @cached_property
    def system(self) -> System:
        system = self._product.build(self._successors, self._budget)
        if len(self._systems) > 1:
            return system
        names = tuple(self._systems[0].states[state] for state in self._product.digits(0))
        return changed(system, _table=changed(system._table, states=names))

    def lifted(self, number: int, mask: Mask) -> bytearray:
        """The mask of the states of `system` that hold a masked state of one of its parts."""
        return self._product.lifted(number, mask)

    def _successors(self, code: int) -> list[tuple[str, int]]:
        place, followed = self._place, self._followed
        state = code // place % self._size
        others = code - state * place
        moves = [
            (label, after + target * place)
            for letter, target in self._moves[self._model].of(state)
            for label, after in followed(others, letter)
        ]
        return moves if self._systems[self._model]._guards is None else list(dict.fromkeys(moves))

    def _follow(self, others: int, letter: int) -> list[tuple[str, int]]:
        """The labels and codes with which the other systems can follow a letter of the model."""
        options = [(case, region, 0) for case, region in self._readings(letter)]
        for number, place in enumerate(self._product.places):
            if number != self._model:
                moves = list(self._moves[number].of(others // place % self._product.sizes[number]))
                found = {
                    (case, narrowed, code + target * place): None
                    for case, region, code in options
                    for theirs, target in moves
                    if (narrowed := self._narrowed(number, theirs, case, region)) is not FALSE
                }
                options = list(found)
                self._budget.check()
        return list(dict.fromkeys((case.label, code) for case, _, code in options))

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
