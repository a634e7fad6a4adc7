"""Reads QuAK's files, plain and nested, as specs under `resolve max`.

The files name no value functions, so the caller does. `@CHILD 3` becomes the child `child3`.
"""

import re
import struct
from array import array
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from binwa._formats import lint
from binwa._formats.rows import Meanings, Tables, each_text
from binwa._formats.source import Source
from binwa._formats.tokens import Listed, shown
from binwa._kernels.read import QUAK, Cutter, Lines
from binwa._kernels.read_texts import Texts
from binwa._model import limits
from binwa._model.automata import Child, Parent
from binwa._model.errors import suggestion
from binwa._model.functions import ChildFunction
from binwa._model.labels import Call, Emission, Step
from binwa._model.spec import Spec
from binwa._model.table import Label, State, Table
from binwa._model.values import exact

_HEADER = re.compile(r"(?i)@(?:parent|child\s*0*([0-9]{1,9}))")
_FINAL = re.compile(r"(?i)final\s*:")
_WHOLE = re.compile(r"-?[0-9]{1,18}")
_BITS = re.compile(r"(?i)0x[0-9a-f]{1,8}")
_EXPONENT = re.compile(r"(?i)([^e/]+)e([+-]?[0-9]{1,9})")
_NO_BLANK = bytes(byte not in b" \t" for byte in range(256))
_TRANSITION = "a transition is LETTER : WEIGHT, SOURCE -> TARGET"
_PARENT = -1


@dataclass
class _Section:
    offset: int
    lines: Lines
    final: Listed | None = None


def read_quak(source: Source, parent: str | None, child: ChildFunction | None) -> Spec:
    return _Reader(source).spec(parent, child)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tables = Tables(source)
        self.sections: dict[int, _Section] = {}
        self.plain = section = _Section(0, Lines(source.data))
        cutter, offset = Cutter(source.data, QUAK), 0
        while (offset := cutter.cut(offset, section.lines)) < len(source.data):
            text, after = source.line_at(offset)
            section = self.statement(section, offset, text.partition("#")[0].rstrip())
            offset = after

    def statement(self, section: _Section, offset: int, text: str) -> _Section:
        """Read a line that is no transition, and give the section that the next line is in."""
        if header := _HEADER.fullmatch(text):
            number = _PARENT if header[1] is None else int(header[1])
            if number in self.sections:
                raise self.source.error(f"{text} is defined twice", offset)
            section = self.sections[number] = _Section(offset, Lines(self.source.data))
        elif text.startswith("@"):
            raise self.source.error("expected @PARENT, or @CHILD and a number", offset)
        elif "->" in text:
            raise self.source.error(_TRANSITION, offset)
        elif final := _FINAL.match(text):
            section.final = Listed(text[final.end() :].split(), offset)
        elif "--" in text:
            for bound in text.split("--", 1):
                self.weight(offset, bound.strip())
        else:
            hint = suggestion(text.split(":")[0], ["final"]) or _TRANSITION
            raise self.source.error(
                "expected a transition, final:, @PARENT or @CHILD", offset, hint
            )
        return section

    def spec(self, parent: str | None, child: ChildFunction | None) -> Spec:
        top = self.top()
        below = {n: each for n, each in self.sections.items() if n > 0 and each.lines}
        if parent is None or (below and child is None):
            need = ["--parent"] * (parent is None) + ["--child"] * (bool(below) and child is None)
            raise self.source.error(
                f"QuAK's files do not name their value functions: give {' and '.join(need)}",
                hint="for example: --parent limavg" + " --child sum+" * bool(below),
            )
        children = [self.child(n, section, child or "") for n, section in sorted(below.items())]
        table = self.table(top, lambda offset, text: self.emission(offset, text, below))
        final = self.final(top, table, is_child=False)
        accepting = [] if final is None else [final]
        with self.source.blaming(None):
            automaton = Parent(
                parent,
                initial=[table.states[0]],
                accepting=accepting,
                transitions=table,
                resolve="max",
            )
            spec = Spec(automaton, children)
        lint.check_children(self.source, spec, {f"child{n}": s.offset for n, s in below.items()})
        return spec

    def top(self) -> _Section:
        """The parent's section, which in a plain file is the whole."""
        top = self.sections.get(_PARENT, self.plain)
        if self.sections and top is self.plain:
            raise self.source.error(
                "there is no @PARENT", next(iter(self.sections.values())).offset
            )
        if top is not self.plain and self.plain.lines:
            message = "a transition must stand under @PARENT or @CHILD"
            raise self.source.error(message, self.plain.lines.offset[0])
        if not top.lines:
            raise self.source.error("the automaton has no transition", top.offset)
        if 0 in self.sections and self.sections[0].lines:
            message = "@CHILD 0 stands for no call, so its transitions are ignored"
            self.source.warn(message, self.sections[0].offset)
        return top

    def child(self, number: int, section: _Section, function: ChildFunction) -> Child:
        table = self.table(section, lambda offset, text: Step(self.weight(offset, text)))
        if section.final is None:
            raise self.source.error(f"@CHILD {number} needs a line final:", section.offset)
        final = self.final(section, table, is_child=True)
        accepting = list(table.states) if final is None else final
        initial = table.states[0]
        if initial in accepting:
            table = _with_start(table)
            initial = table.states[-1]
        return Child(
            f"child{number}",
            "forward",
            function,
            initial=[initial],
            accepting=accepting,
            transitions=table,
        )

    def table(self, section: _Section, read_label: Callable[[int, str], Label]) -> Table[Label]:
        """State 0 is the source of the first transition, and so the initial state."""
        lines = section.lines
        return self.tables.build(
            lines,
            Meanings(self.names(lines.states, "state"), {}),
            Meanings(self.names(lines.letters, "letter"), {}),
            Meanings.of_values(each_text(lines.labels, read_label)),
        )

    def names(self, texts: Texts, what: str) -> list[str]:
        names = texts.strings()
        if (bad := texts.made_of(_NO_BLANK).find(0)) >= 0:
            found = f", not {shown(names[bad])}" if names[bad] else ""
            raise self.source.error(f"expected one {what}{found}", texts.offset(bad), _TRANSITION)
        return names

    def final(self, section: _Section, table: Table[Label], is_child: bool) -> list[State] | None:
        """The final states, or None for all. Commas may separate them where no name has one."""
        if section.final is None or "all" in section.final.names:
            return None
        names, offset = section.final
        if any("," in name or name.lower() == "all" for name in names):
            states = set(table.states)
            if any(name.lower() == "all" and name not in states for name in names):
                return None
            names = [part for name in names for part in _split(name, states)]
        lint.check_states(self.source, table, [], [Listed(names, offset)], is_child)
        return list(names)

    def emission(self, offset: int, text: str, children: Collection[int]) -> Emission:
        if text.upper() == "SILENT":
            return ()
        weight = self.weight(offset, text)
        if not self.sections:
            return (weight,)
        if weight == 0:
            return ()
        if weight not in children:
            raise self.source.error(
                f"there is no @CHILD {shown(text)[1:-1]} with transitions",
                offset,
                "a weight in the parent is the number of the child to call, or 0 for none",
            )
        return (Call(f"child{weight}"),)

    def weight(self, offset: int, text: str) -> Fraction:
        """A decimal, read exactly, or the bits of a 32-bit float."""
        if _WHOLE.fullmatch(text):
            return Fraction(int(text))
        if _BITS.fullmatch(text):
            try:
                return Fraction(struct.unpack(">f", int(text, 16).to_bytes(4))[0])
            except (OverflowError, ValueError):
                raise self.source.error(f"{text} is not a finite number", offset) from None
        if text.upper() == "SILENT":
            raise self.source.error("only a parent's transition can be SILENT", offset)
        scaled = _EXPONENT.fullmatch(text)
        digits, exponent = (scaled[1], int(scaled[2])) if scaled else (text, 0)
        if abs(exponent) > limits.MOST_EXPONENT:
            raise self.source.error(f"an exponent may be at most {limits.MOST_EXPONENT}", offset)
        with self.source.blaming(offset):
            return exact(digits) * Fraction(10) ** exponent


def _split(name: str, states: Collection[State]) -> list[str]:
    for parts in ([name], [name.strip(",")], [part for part in name.split(",") if part]):
        if all(part in states for part in parts):
            return parts
    return [name]


def _with_start(table: Table[Step]) -> Table[Step]:
    """Add a copy of state 0 as the last state. It is not final, so the child must read a letter."""
    start, taken = "start", set(table.states)
    while start in taken:
        start += "_"
    rows = [row for row, source in enumerate(table.source) if source == 0]
    return replace(
        table,
        states=(*table.states, start),
        source=table.source + array("i", [len(table.states)]) * len(rows),
        letter=table.letter + array("i", [table.letter[row] for row in rows]),
        target=table.target + array("i", [table.target[row] for row in rows]),
        label=table.label + array("i", [table.label[row] for row in rows]),
    )
