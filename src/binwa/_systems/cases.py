"""The kinds of step on which systems can agree, when they speak in labels, letters or propositions.

A case is one label of the intersection. If a plain system takes part, the cases are the labels of
the plain systems, and each settles every proposition. Otherwise they are the spec's letters, and
the propositions of formulas stay open: a formula says what they must satisfy. So no valuation is
ever listed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.errors import InputError, suggestion
from binwa._model.formula_syntax import valuation_of
from binwa._model.formulas import TRUE, Formula
from binwa._model.names import quote


@dataclass(frozen=True, eq=False)
class Case:
    """The propositions in `true` hold, those in `open` satisfy `region`, and no others hold."""

    label: str
    letter: str
    true: frozenset[str]
    open: frozenset[str] = frozenset()
    region: Formula = TRUE

    def value(self, proposition: str) -> bool | None:
        return None if proposition in self.open else proposition in self.true


def cases_of(alphabet: Alphabet, systems: Sequence[System]) -> list[Case]:
    """All cases. A label or a proposition that means nothing to the spec is an error."""
    plain = [system for system in systems if system._guards is None]
    if not plain:
        return list(_letter_cases(alphabet, systems))
    labels = dict.fromkeys(str(label) for system in plain for label in system._table.letters)
    cases = [_label_case(alphabet, label) for label in labels]
    known = set(alphabet.letters).union(
        alphabet.propositions, *(c.true for c in cases), *(s._propositions for s in plain)
    )
    for name in _propositions(systems):
        if name not in known:
            raise InputError(
                f"the proposition {quote(name)} is no letter of the spec and no label of the model",
                hint=suggestion(name, sorted(known)),
            )
    return cases


def _label_case(alphabet: Alphabet, label: str) -> Case:
    letter = alphabet.letter_of(label)
    if label == letter and label not in alphabet.undefined and label not in alphabet.propositions:
        return Case(
            label, label, frozenset([label]), alphabet.propositions, alphabet.regions[label]
        )
    true = None if label == letter else valuation_of(label)
    if true is None:
        return Case(label, letter, frozenset([label, letter]))
    true = alphabet.with_letters(true)
    return Case(label, letter, true if letter in alphabet.propositions else true | {letter})


def _letter_cases(alphabet: Alphabet, systems: Sequence[System]) -> Iterator[Case]:
    """A case for each proposition that is an event, and for each letter that has none."""
    events = _events(alphabet, systems)
    free = alphabet.propositions.union(hidden_propositions(alphabet, systems))
    for name, letter in events.items():
        yield Case(name, letter, frozenset([name, letter]), free - {letter})
    named = set(events.values()) - {a for a, pattern in alphabet.patterns if pattern == "*"}
    for letter in alphabet.letters:
        if letter not in events and letter not in named:
            region = alphabet.regions[None if letter in alphabet.events else letter]
            yield Case(letter, letter, frozenset([letter]), free, region)


def _events(alphabet: Alphabet, systems: Sequence[System]) -> dict[str, str]:
    """The letter of each proposition that is an event, or that a pattern other than `*` takes."""
    letters = {
        name: name if name in alphabet.events else alphabet.pattern_letter(name)
        for name in _propositions(systems)
    }
    return {name: letter for name, letter in letters.items() if letter is not None}


def hidden_propositions(alphabet: Alphabet, systems: Sequence[System]) -> list[str]:
    """The propositions that the spec does not see.

    A spec with formulas or the pattern `*` may pass over some. It is still a slip if a system has
    nothing in common with the spec or another system.
    """
    known = set(alphabet.letters).union(alphabet.propositions, _events(alphabet, systems))
    lenient = alphabet.formulas or any(pattern == "*" for _, pattern in alphabet.patterns)
    for system in systems:
        shared = _propositions([other for other in systems if other is not system])
        unknown = [name for name in system._propositions if name not in known]
        related = any(name in known or name in shared for name in system._propositions)
        if unknown and not (lenient and related):
            raise InputError(
                f"the proposition {quote(unknown[0])} is no letter of the spec "
                "and stands in none of its formulas",
                hint=suggestion(unknown[0], sorted(known))
                or f"add it to the alphabet, or use it as in: letter NAME = {quote(unknown[0])}",
            )
    return [name for name in _propositions(systems) if name not in known]


def _propositions(systems: Sequence[System]) -> dict[str, None]:
    return dict.fromkeys(name for system in systems for name in system._propositions)
