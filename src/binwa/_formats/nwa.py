"""Reads a .nwa file: builds the automata of its sections, and checks each name that they use."""

from collections.abc import Callable, Collection
from fractions import Fraction
from functools import partial

from binwa._formats import lint, nwa_bulk
from binwa._formats import nwa_fields as fields
from binwa._formats.nwa_statements import Section, Statements
from binwa._formats.rows import Tables
from binwa._formats.source import Source
from binwa._formats.tokens import Listed, Tokens
from binwa._model.alphabet import Alphabet
from binwa._model.automata import Child, Parent, System
from binwa._model.labels import Step
from binwa._model.spec import Spec
from binwa._model.table import Label, Letter, State, Table


class NwaFile:
    """A file whose statements have been read, and which holds a spec, a system or both."""

    def __init__(self, source: Source) -> None:
        statements = Statements(source)
        sections = statements.sections
        self._source = source
        self._tables = Tables(source)
        self._alphabet = self._wildcards = statements.alphabet()
        self._top, self._model = sections.get(("parent", "")), sections.get(("system", ""))
        self._below = [section for section in sections.values() if section.kind == "child"]
        self.holds_spec = self._top is not None
        if self._top is None and (self._below or self._model is None):
            raise source.error(
                "there is no parent" if self._below else "there is no parent and no system",
                self._below[0].offset if self._below else None,
                "a spec has a section that starts with a line such as: parent limavg",
            )

    def spec(self) -> Spec:
        assert self._top is not None
        children = {section.name: self._child(section) for section in self._below}
        parent = self._parent(self._top, children)
        spec = Spec(parent, children.values(), alphabet=self._alphabet, system=self.system(None))
        lint.check_children(self._source, spec, {each.name: each.offset for each in self._below})
        return spec

    def system(self, letters: Alphabet | None) -> System | None:
        """`letters` is what `*` and `!` range over if the file declares no alphabet."""
        if self._model is None:
            return None
        self._wildcards = self._alphabet or letters
        return System(
            transitions=self._table(self._model, fields.read_no_label, None),
            initial=_texts(self._model.initial),
            accepting=[line.names for line in self._model.accepting],
        )

    def _parent(self, section: Section, children: dict[str, Child]) -> Parent:
        read = partial(fields.read_emission, children=children, states=_StatesOf(children))
        table = self._table(section, read, lambda weight: (weight,))
        with self._source.blaming(section.offset):
            return Parent(
                str(section.function),
                initial=_texts(section.initial),
                accepting=[line.names for line in section.accepting],
                transitions=table,
                finite=section.finite,
                resolve=section.resolve,
            )

    def _child(self, section: Section) -> Child:
        moves = section.direction == "twoway"
        table = self._table(
            section, partial(fields.read_step, moves=moves), None if moves else Step
        )
        if not section.accepting:
            raise self._source.error(f"{section} needs a line accepting:", section.offset)
        with self._source.blaming(section.offset):
            return Child(
                section.name,
                section.direction,
                section.function,
                initial=_texts(section.initial),
                accepting=_texts(section.accepting),
                transitions=table,
            )

    def _table(
        self,
        section: Section,
        read_label: Callable[[Tokens], Label],
        of_weight: Callable[[Fraction], Label] | None,
    ) -> Table[Label]:
        if not section.initial:
            raise self._source.error(f"{section} needs a line initial:", section.offset)
        source, lines = self._source, section.lines
        known = None if self._alphabet is None else self._alphabet.index
        states = nwa_bulk.names(source, lines.states, fields.read_states)
        letters = nwa_bulk.names(source, lines.letters, partial(self._letters, section), known)
        labels = nwa_bulk.labels(source, lines.labels, read_label, of_weight)
        table = self._tables.build(lines, states, letters, labels)
        is_child = section.kind == "child"
        lint.check_states(source, table, section.initial, section.accepting, is_child)
        return table

    def _letters(self, section: Section, tokens: Tokens) -> Collection[Letter]:
        """A system may also name labels that the letters stand for."""
        reads_edge = section.direction in ("backward", "twoway")
        letters, listed = fields.read_letters(tokens, self._wildcards, reads_edge=reads_edge)
        if self._alphabet is not None:
            for name in listed:
                if section.kind == "system":
                    with self._source.blaming(name.offset):
                        self._alphabet.letter_of(name.text)
                else:
                    fields.known_letter(tokens, name, self._alphabet)
        return letters


class _StatesOf(dict[str, Collection[State]]):
    """The set of each child's states, made when a call first names one of them."""

    def __init__(self, children: dict[str, Child]) -> None:
        self._children = children

    def __missing__(self, child: str) -> Collection[State]:
        return self.setdefault(child, set(self._children[child].states))


def _texts(lines: list[Listed]) -> list[State]:
    return [name for line in lines for name in line.names]
