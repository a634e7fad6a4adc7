"""A spec: a nested weighted automaton, with the system that its file may hold."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeVar

from binwa._model.alphabet import AllBut, Alphabet
from binwa._model.automata import Automaton, Child, Parent, System
from binwa._model.errors import InputError, suggestion
from binwa._model.functions import ChildFunction, child_function, parent_function
from binwa._model.labels import Call
from binwa._model.names import quote
from binwa._model.table import State, Table

_T = TypeVar("_T")
_A = TypeVar("_A", bound=Automaton[Any])


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Spec:
    """A parent and the children that it calls.

    Without `alphabet`, the letters are those that the transitions name. `patterns` maps a letter to
    shell-style patterns for the labels or events that it stands for, and `formulas` to a Boolean
    formula such as `"busy & !full"`. With `only`, just that child's values count: other children
    must still accept, but they and plain numbers emit nothing.
    """

    parent: Parent
    children: Mapping[str, Child]
    system: System | None
    only: str | None
    _alphabet: Alphabet

    def __init__(
        self,
        parent: Parent,
        children: Iterable[Child] = (),
        *,
        alphabet: Iterable[str] | Alphabet | None = None,
        patterns: Mapping[str, str | Iterable[str]] | None = None,
        formulas: Mapping[str, str] | None = None,
        system: System | None = None,
        only: str | None = None,
    ) -> None:
        by_name: dict[str, Child] = {}
        for child in children:
            if by_name.setdefault(child.name, child) is not child:
                raise InputError(f"two children are named {quote(child.name)}")
        automata: list[Automaton[Any]] = [parent, *by_name.values()]
        used = [letter for each in automata for letter in _named_letters(each)]
        if not isinstance(alphabet, Alphabet):
            alphabet = Alphabet.of(used if alphabet is None else alphabet, patterns or {}, formulas)
        by_name = {name: _spelled_out(child, alphabet) for name, child in by_name.items()}
        vars(self).update(
            parent=_spelled_out(parent, alphabet),
            children=MappingProxyType(by_name),
            system=system,
            only=only,
            _alphabet=alphabet,
        )
        self._check(used)

    @property
    def alphabet(self) -> tuple[str, ...]:
        return self._alphabet.letters

    def override(
        self,
        *,
        parent: str | None = None,
        child: ChildFunction | None = None,
        only: str | None = None,
    ) -> "Spec":
        """This spec with another parent function, another function for every child, or `only`."""
        top, children = self.parent, list(self.children.values())
        if parent is not None:
            function = parent_function(parent)
            top = changed(top, function=function, finite=top.finite and function in ("inf", "sup"))
        if child is not None:
            children = [changed(each, function=child_function(child)) for each in children]
        only = self.only if only is None else only
        return Spec(top, children, alphabet=self._alphabet, system=self.system, only=only)

    def _counts(self, entry: object) -> bool:
        """Whether an entry of a parent's label contributes its value."""
        return self.only is None or (isinstance(entry, Call) and entry.child == self.only)

    def _check(self, used: Iterable[str]) -> None:
        for letter in used:
            if letter not in self._alphabet.index:
                raise InputError(
                    f"{quote(letter)} is not in the alphabet",
                    hint=suggestion(letter, self.alphabet),
                )
        if self.only is not None:
            self._child(self.only)
        states: dict[str, set[State]] = {}
        for entry in (entry for label in self.parent._table.labels for entry in label):
            if isinstance(entry, Call):
                child = self._child(entry.child)
                if child.name not in states:
                    states[child.name] = set(child.states)
                if entry.state is not None and entry.state not in states[child.name]:
                    raise InputError(
                        f"the child {quote(child.name)} has no state {quote(entry.state)}",
                        hint=suggestion(entry.state, child.states),
                    )

    def _child(self, name: str) -> Child:
        if name not in self.children:
            raise InputError(
                f"there is no child named {quote(name)}", hint=suggestion(name, self.children)
            )
        return self.children[name]

    def __repr__(self) -> str:
        return f"<Spec: {self.parent.function} of {', '.join(self.children) or 'plain weights'}>"

    def _repr_svg_(self) -> str:
        from binwa._render.draw import notebook_svg

        return notebook_svg(self)


def _named_letters(automaton: Automaton[Any]) -> Iterator[str]:
    letters: Iterable[object] = automaton._table.letters
    for letter in letters:
        if isinstance(letter, AllBut):
            yield from letter.letters
        elif isinstance(letter, str):
            yield letter


def _spelled_out(automaton: _A, alphabet: Alphabet) -> _A:
    """The automaton with a transition for each letter that an `AllBut` stands for."""
    meaning: dict[object, list[str]] = {
        letter: [other for other in alphabet.letters if other not in letter.letters]
        for letter in automaton._table.letters
        if isinstance(letter, AllBut)
    }
    if not meaning:
        return automaton
    rows = (
        (source, letter, target, label)
        for source, written, target, label in automaton.transitions
        for letter in meaning.get(written, [written])
    )
    return changed(automaton, _table=Table.from_rows(rows, automaton.states))


def changed(original: _T, **fields: Any) -> _T:
    """A copy of a frozen object with some fields replaced, and not checked again."""
    result = copy(original)
    vars(result).update(fields)
    return result
