"""The letters of a spec, and which labels of a system or events of a log they stand for.

A label is a plain name, or a valuation such as `{busy,full}` that lists the propositions true on a
step. To a formula, a plain name is the one true proposition.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from unicodedata import normalize

from binwa._model.errors import InputError, suggestion
from binwa._model.formula_syntax import parse_formula, valuation_of
from binwa._model.formulas import Formula, conjunction, disjunction, just, negation
from binwa._model.names import quote


@dataclass(frozen=True, init=False)
class AllBut:
    """On a transition, every letter of the spec but these: `!a !b` in a file. Never `EDGE`."""

    letters: tuple[str, ...]

    def __init__(self, *letters: str) -> None:
        vars(self).update(letters=letters)
        for letter in letters:
            if not isinstance(letter, str):
                raise InputError(f"a letter must be a string, not {letter!r}")

    def __str__(self) -> str:
        return " ".join(f"!{quote(letter)}" for letter in self.letters) or "*"


ANY = AllBut()
"""On a transition, every letter of the spec: `*` in a file."""


@dataclass(frozen=True)
class Alphabet:
    """All letters in order, and for some of them patterns or a formula, in order of priority."""

    letters: tuple[str, ...]
    patterns: tuple[tuple[str, str], ...] = ()
    """Pairs of a letter and one of its shell-style patterns."""
    formulas: tuple[tuple[str, Formula], ...] = ()
    """Pairs of a letter and the formula that defines it."""

    @classmethod
    def of(
        cls,
        letters: Iterable[str],
        patterns: Mapping[str, str | Iterable[str]],
        formulas: Mapping[str, str | Formula] | None = None,
    ) -> "Alphabet":
        pairs = tuple(
            (letter, pattern)
            for letter, some in patterns.items()
            for pattern in ([some] if isinstance(some, str) else some)
        )
        defined = {
            letter: formula if isinstance(formula, Formula) else parse_formula(formula)
            for letter, formula in (formulas or {}).items()
        }
        names = tuple(dict.fromkeys([*letters, *patterns, *defined]))
        for name in (*names, *(pattern for _, pattern in pairs)):
            if not isinstance(name, str):
                raise InputError(f"a letter or a pattern must be a string, not {name!r}")
        return cls(names, pairs, tuple(defined.items()))

    @cached_property
    def index(self) -> dict[str, int]:
        """The number of each letter."""
        return {letter: i for i, letter in enumerate(self.letters)}

    @cached_property
    def propositions(self) -> frozenset[str]:
        """The names that the formulas use."""
        return frozenset(name for _, formula in self.formulas for name in formula.names())

    @cached_property
    def undefined(self) -> frozenset[str]:
        """The letters without a formula. Each is the proposition of its own name."""
        return frozenset(self.letters).difference(letter for letter, _ in self.formulas)

    @cached_property
    def events(self) -> frozenset[str]:
        """The letters that have no formula and stand in none, so that no two hold at once."""
        return self.undefined - self.propositions

    @cached_property
    def regions(self) -> dict[str | None, Formula]:
        """When each other letter holds on a step without an event, and under None, when none does.

        A letter that is the only true proposition wins, then the first formula, then a letter that
        is the only true letter.
        """
        named = [a for a in self.letters if a in self.undefined and a in self.propositions]
        alone = {a: just([a], sorted(self.propositions)) for a in named}
        regions: dict[str | None, Formula] = {}
        rest = negation(disjunction(alone.values()))
        for letter, formula in self.formulas:
            regions[letter] = conjunction([formula, rest])
            rest = conjunction([rest, negation(formula)])
        for letter in named:
            regions[letter] = disjunction(
                [alone[letter], conjunction([just([letter], named), rest])]
            )
        regions[None] = conjunction([just([], named), rest])
        return regions

    def find(self, label: str) -> str | None:
        """The letter that stands for a label.

        That is the label itself if it is a letter, else the first pattern that matches, else the
        letter of its propositions. The pattern `*` takes only what has no such letter.
        """
        if label in self.index:
            return label
        if (composed := normalize("NFC", label)) in self.index:
            return composed
        matches = (
            pair for pair in self.patterns if fnmatchcase(composed, normalize("NFC", pair[1]))
        )
        letter, pattern = next(matches, (None, "*"))
        if pattern != "*":
            return letter
        true = valuation_of(label)
        if true is None:
            found = self._first_formula(frozenset([label]))
        else:
            found = self._of_valuation(self.with_letters(true))
        return letter if found is None else found

    def pattern_letter(self, proposition: str) -> str | None:
        """The letter whose pattern, other than `*`, takes a proposition new to the spec."""
        if proposition in self.index or proposition in self.propositions:
            return None
        pairs = (pair for pair in self.patterns if pair[1] != "*")
        return next((a for a, pattern in pairs if fnmatchcase(proposition, pattern)), None)

    def with_letters(self, true: frozenset[str]) -> frozenset[str]:
        """The propositions, and the letters whose patterns take them."""
        return true.union(a for a in map(self.pattern_letter, true) if a is not None)

    def _of_valuation(self, true: frozenset[str]) -> str | None:
        """An event among the propositions wins. `regions` says the rest again, as formulas."""
        named = true & self.events or true & self.undefined
        only = next(iter(named)) if len(named) == 1 else None
        if only is not None and (only in self.events or true & self.propositions == named):
            return only
        defined = self._first_formula(true)
        if defined is None and len(named) > 1:
            both = [quote(letter) for letter in sorted(named)]
            raise InputError(
                f"the letters {' and '.join(both)} hold on the same step",
                hint=f"give such steps a letter, as in: letter both = {' & '.join(both)}",
            )
        return only if defined is None else defined

    def _first_formula(self, true: frozenset[str]) -> str | None:
        return next((letter for letter, formula in self.formulas if formula.holds(true)), None)

    def letter_of(self, label: str) -> str:
        """As `find`, but a label that matches nothing is an error."""
        letter = self.find(label)
        if letter is None:
            what = "patterns or formulas" if self.formulas else "patterns"
            raise InputError(
                f"{quote(label)} is no letter of the spec and matches none of its {what}",
                hint=suggestion(label, self.letters)
                or 'add it to the alphabet, or catch the rest with the line: letter other: "*"',
            )
        return letter
