"""Reads a .nwa file: builds the automata of its sections, and checks each name that they use."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import TypeVar

from binwa._formats import lint
from binwa._formats import nwa_fields as fields
from binwa._formats.nwa_statements import Section, Statements
from binwa._formats.rows import Meanings, Tables, each_text
from binwa._formats.source import Source
from binwa._formats.tokens import Name, Tokens
from binwa._kernels.read import Field
from binwa._model.alphabet import Alphabet
from binwa._model.automata import Child, Parent, System
from binwa._model.spec import Spec
from binwa._model.table import Label, Letter, State, Table

_T = TypeVar("_T")

_ALL_BARE = re.compile(r"[\w.+-]*")
_ONE_NAME = re.compile(r'[\w.+-]+|"[^"\\]*"')


def read_nwa(source: Source, letters: Alphabet | None = None) -> Spec | System:
    """The spec in the file, or its system if that is all it holds.

    `letters` is what `*` and `!` range over in a system whose file declares no alphabet.
    """
    return _Reader(source, letters).read()


class _Reader:
    def __init__(self, source: Source, letters: Alphabet | None) -> None:
        statements = Statements(source)
        self.source = source
        self.sections = statements.sections
        self.alphabet = statements.alphabet()
        self.outer_letters = letters
        self.tables = Tables(source)

    def read(self) -> Spec | System:
        top, model = self.sections.get(("parent", "")), self.sections.get(("system", ""))
        below = [section for section in self.sections.values() if section.kind == "child"]
        if top is None:
            if model is None or below:
                raise self.source.error(
                    "there is no parent" if below else "there is no parent and no system",
                    below[0].offset if below else None,
                    "a spec has a section that starts with a line such as: parent limavg",
                )
            return self.system(model)
        children = {section.name: self.child(section) for section in below}
        parent = self.parent(top, children)
        system = None if model is None else self.system(model)
        with self.source.blaming(None):
            spec = Spec(parent, children.values(), alphabet=self.alphabet, system=system)
        lint.check_children(self.source, spec, {section.name: section.offset for section in below})
        return spec

    def parent(self, section: Section, children: dict[str, Child]) -> Parent:
        states = _StatesOf(children)
        table = self.table(section, partial(fields.read_emission, children=children, states=states))
        with self.source.blaming(section.offset):
            return Parent(
                str(section.function),
                initial=_texts(section.initial),
                accepting=[_texts(names) for names in section.accepting],
                transitions=table,
                finite=section.finite,
                resolve=section.resolve,
            )

    def child(self, section: Section) -> Child:
        table = self.table(section, partial(fields.read_step, moves=section.direction == "twoway"))
        if not section.accepting:
            raise self.source.error(f"{section} needs a line accepting:", section.offset)
        with self.source.blaming(section.offset):
            return Child(
                section.name,
                section.direction,
                section.function,
                initial=_texts(section.initial),
                accepting=[name.text for names in section.accepting for name in names],
                transitions=table,
            )

    def system(self, section: Section) -> System:
        return System(
            transitions=self.table(section, fields.read_no_label),
            initial=_texts(section.initial),
            accepting=[_texts(names) for names in section.accepting],
        )

    def table(self, section: Section, read_label: Callable[[Tokens], Label]) -> Table[Label]:
        if not section.initial:
            raise self.source.error(f"{section} needs a line initial:", section.offset)
        lines = section.lines
        table = self.tables.build(
            lines,
            self.states(lines.states),
            Meanings.lists(self.each(lines.letters, partial(self.letters, section))),
            Meanings.one_each(self.each(lines.labels, read_label)),
        )
        accepting = [name for names in section.accepting for name in names]
        lint.check_states(self.source, table, section.initial, accepting, section.kind == "child")
        return table

    def each(self, field: Field, read: Callable[[Tokens], _T]) -> list[_T]:
        return each_text(field, lambda offset, text: read(Tokens(self.source, offset, text)))

    def states(self, field: Field) -> Meanings[State]:
        """States are many, so texts that are plainly one name do not go through `Tokens`."""
        texts = field.texts()
        if all(texts) and _ALL_BARE.fullmatch("".join(texts)):
            return Meanings.one_each(texts, distinct=True)
        lists = [
            (text.strip('"'),)
            if _ONE_NAME.fullmatch(text)
            else fields.read_states(Tokens(self.source, field.offset(i), text))
            for i, text in enumerate(texts)
        ]
        return Meanings.lists(lists)

    def letters(self, section: Section, tokens: Tokens) -> Collection[Letter]:
        """A system may also name labels that match a pattern."""
        is_system = section.kind == "system"
        alphabet = self.alphabet
        if alphabet is None and len(self.sections) == 1 and is_system:
            alphabet = self.outer_letters
        reads_edge = section.direction in ("backward", "twoway")
        letters, listed = fields.read_letters(tokens, alphabet, reads_edge=reads_edge)
        if self.alphabet is not None:
            for name in listed:
                if is_system:
                    with self.source.blaming(name.offset):
                        self.alphabet.letter_of(name.text)
                else:
                    fields.known_letter(tokens, name, self.alphabet)
        return letters


class _StatesOf(dict[str, Collection[State]]):
    """The set of each child's states, made when a call first names one of them."""

    def __init__(self, children: dict[str, Child]) -> None:
        self._children = children

    def __missing__(self, child: str) -> Collection[State]:
        return self.setdefault(child, set(self._children[child].states))


def _texts(names: list[Name]) -> list[State]:
    return [name.text for name in names]
