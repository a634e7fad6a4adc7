"""Büchi and generalised Büchi automata in HOA, the format of Spot, read as systems.

Labels stay formulas, which `binwa._systems` matches with a spec's letters. A system accepts by
states, so the sets that depend on the edge taken are awaited in turn by a counter in the state:
it is full infinitely often just if each of those sets is visited infinitely often.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from binwa._formats.hoa_header import Header
from binwa._formats.hoa_tokens import Aborted, HoaTokens
from binwa._formats.hoa_writer import write_hoa
from binwa._model.automata import System
from binwa._model.formulas import FALSE, Formula, atom, conjunction, negation
from binwa._model.spec import changed

__all__ = ["parse_hoa", "write_hoa"]

_NO_MARKS: frozenset[int] = frozenset()


class _Edge(NamedTuple):
    guard: Formula
    target: int
    marks: frozenset[int]


@dataclass
class _State:
    name: str | None = None
    marks: frozenset[int] = _NO_MARKS
    edges: list[_Edge] = field(default_factory=list)


def parse_hoa(text: str, file: str | None = None) -> System:
    """The one automaton in a text, as a system over propositions."""
    tokens = HoaTokens(text, file)
    found, position = None, 0
    while True:
        try:
            tokens.seek(position)
            if found is not None and not tokens.next:
                return found
            if found is not None and tokens.next != "HOA:":
                raise tokens.unexpected("the end of the file")
            start = tokens.start
            header = Header(tokens)
            states = _Body(tokens, header).read()
        except Aborted:
            position = tokens.start + len(tokens.next)
            continue
        if found is not None:
            raise tokens.error(
                "the file holds more than one automaton",
                at=start,
                hint="give each as a system of its own, or join the formulas with &",
            )
        found, position = _system(header, states), tokens.start + len(tokens.next)


class _Body:
    """Reads the states and their edges, and stops at `--END--`."""

    def __init__(self, tokens: HoaTokens, header: Header) -> None:
        self._tokens = tokens
        self._header = header
        self._labels: dict[str, Formula] = {}
        self._implicit: list[Formula] = []

    def read(self) -> dict[int, _State]:
        tokens = self._tokens
        states: dict[int, _State] = {}
        while tokens.next != "--END--":
            start = tokens.start
            if not tokens.skip("State:"):
                raise tokens.unexpected("an edge, 'State:' or '--END--'" if states else "'State:'")
            guard = self._label()
            number = tokens.number("a state", self._header.states)
            if number in states:
                raise tokens.error(f"state {number} is defined twice", at=start)
            name = tokens.string() if tokens.at_string() else None
            states[number] = _State(name, self._marks(), self._edges(guard, start))
        return states

    def _edges(self, of_state: Formula | None, start: int) -> list[_Edge]:
        tokens = self._tokens
        labelled = tokens.next == "["
        if labelled and of_state is not None:
            raise tokens.error("a state with a label cannot have labels on its edges")
        guards, ends = [], []
        while tokens.next == "[" or tokens.at_number():
            if labelled != (tokens.next == "["):
                raise tokens.error("either all edges of a state have labels, or none has")
            if guard := self._label() or of_state:
                guards.append(guard)
            ends.append((self._header.state(), self._marks()))
        if ends and not guards:
            guards = self._implicit_labels(len(ends), start)
        return [_Edge(g, *end) for g, end in zip(guards, ends, strict=True) if g is not FALSE]

    def _label(self) -> Formula | None:
        """The label in brackets, if one follows. Each text is parsed once."""
        tokens = self._tokens
        if tokens.next != "[":
            return None
        start = tokens.start
        end = tokens.text.find("]", start) + 1
        known = self._labels.get(tokens.text[start:end])
        if known is not None:
            tokens.seek(end)
            return known
        tokens.take()
        label = self._header.label()
        self._labels[tokens.text[start : tokens.start + 1]] = label
        tokens.expect("]")
        return label

    def _implicit_labels(self, count: int, start: int) -> list[Formula]:
        """Edge i reads the valuation in which proposition j is bit j of i."""
        names = self._header.propositions
        if count != 1 << len(names):
            raise self._tokens.error(
                f"a state without labels needs 2^{len(names)} edges, but this has {count}", at=start
            )
        if not self._implicit:
            literals = [(negation(atom(name)), atom(name)) for name in names]
            self._implicit = [
                conjunction(pair[i >> j & 1] for j, pair in enumerate(literals))
                for i in range(count)
            ]
        return self._implicit

    def _marks(self) -> frozenset[int]:
        tokens = self._tokens
        if not tokens.skip("{"):
            return _NO_MARKS
        marks = []
        while not tokens.skip("}"):
            marks.append(tokens.number("an acceptance set", self._header.sets))
        return frozenset(marks)


def _system(header: Header, states: dict[int, _State]) -> System:
    """The reachable states, each with the count of the edge-based sets seen in this round."""
    on_edges = {mark for state in states.values() for edge in state.edges for mark in edge.marks}
    awaited = [need for need in header.required if need[0] in on_edges]
    dead_end = _State()
    labels: dict[Formula, str] = {}

    def successors(at: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
        state = states.get(at[0], dead_end) if header.starts else dead_end
        for guard, target, marks in state.edges:
            seen = 0 if at[1] == len(awaited) else at[1]
            for mark, inside in awaited[seen:]:
                if (mark in marks or mark in state.marks) != inside:
                    break
                seen += 1
            yield labels.get(guard) or labels.setdefault(guard, str(guard)), (target, seen)

    system = System.explore([(start, 0) for start in header.starts or [0]], successors)
    pairs: tuple[tuple[int, int], ...] = system.states  # type: ignore[assignment]
    marks = [states.get(number, dead_end).marks for number, _ in pairs]
    accepting = [
        frozenset(i for i, some in enumerate(marks) if (mark in some) == inside)
        for mark, inside in header.required
        if mark not in on_edges
    ]
    if awaited:
        accepting.append(frozenset(i for i, (_, seen) in enumerate(pairs) if seen == len(awaited)))
    guards = {label: guard for guard, label in labels.items()}
    return changed(
        system,
        _table=replace(system._table, states=_names(states, pairs)),
        _accepting=(frozenset(),) if header.accepts_nothing else tuple(accepting),
        _guards=tuple(guards[str(label)] for label in system._table.letters),
        _propositions=tuple(header.propositions),
    )


def _names(states: dict[int, _State], pairs: tuple[tuple[int, int], ...]) -> tuple[object, ...]:
    """The file's names where they tell the states apart, else numbers; then the count, unless 0."""
    given = {number: state.name for number, state in states.items() if state.name is not None}
    if len(set(given.values())) < len(given):
        given = {}
    return tuple((given.get(n, n), seen) if seen else given.get(n, n) for n, seen in pairs)
