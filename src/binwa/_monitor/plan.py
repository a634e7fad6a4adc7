"""The parent as the monitor sees it: moves whose labels are lists of *slots*.

A slot is one thing that a move may emit: a child from given states, or a plain number. A child that
may stay silent becomes a choice between two moves, so that a slot always speaks or fails.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from binwa._model.automata import Child
from binwa._model.errors import InputError
from binwa._model.labels import Call, Emission
from binwa._model.names import quote
from binwa._model.spec import Spec

MOST_SYMBOLS = 65_535
"""Letters, and labels of the parent: the scans store each in 16 bits."""
_MOST_LISTED = 12


@dataclass(frozen=True)
class Slot:
    """A child and the states that it starts in, or else a number."""

    child: Child | None
    starts: tuple[int, ...] = ()
    number: Fraction = Fraction(0)
    counts: bool = True
    """False if `only` names another child: then just its failures are reported."""
    repeat: int = 0
    """How many equal entries precede it in a label."""

    @property
    def name(self) -> str | None:
        return None if self.child is None else self.child.name


class ParentMove(NamedTuple):
    letter: int
    source: int
    target: int
    label: int


class Plan:
    """The reachable moves of a spec's parent, sorted. Letters are numbered as in the alphabet."""

    def __init__(self, spec: Spec) -> None:
        if not isinstance(spec, Spec):
            raise InputError(
                f"a Spec is needed, not {type(spec).__name__}",
                hint="binwa.load reads one from a file",
            )
        self.spec = spec
        self.sign = -1 if spec.parent.resolve == "max" else 1
        """Both engines minimise the values times this."""
        self.initial = spec.parent._initial
        self._slots: dict[Slot, int] = {}
        self._labels: dict[tuple[int, ...], int] = {}
        self._silent: str | None = None
        _check_size(len(spec.alphabet), "letters")
        self.moves = self._reachable_moves()
        self.slots = list(self._slots)
        self.labels = list(self._labels)

    def choice(self) -> str | None:
        """Why a log may have several runs, in words, or None if it has at most one."""
        if self._silent is not None:
            return f"the child {quote(self._silent)} may stay silent"
        if len(self.initial) > 1:
            return "the parent has several initial states"
        for one, other in zip(self.moves, self.moves[1:], strict=False):
            if one[:2] == other[:2]:
                state, letter = self.spec.parent.states[one.source], self.spec.alphabet[one.letter]
                return f"the parent has several moves on {quote(letter)} in state {quote(state)}"
        return None

    def names(self) -> list[str | None]:
        """The children that are called, in the spec's order, and None for plain numbers."""
        called = {slot.name for slot in self.slots}
        return [name for name in (*self.spec.children, None) if name in called]

    def letters_calling(self, slot: int) -> set[int]:
        return {move.letter for move in self.moves if slot in self.labels[move.label]}

    def stuck(self, states: Iterable[int], letter: int, key: str | None) -> InputError:
        """The error for a letter that the parent cannot read in any of these states."""
        here, letters = sorted(states), self.spec.alphabet
        wanted = sorted({move.letter for move in self.moves if move.source in here})
        names = _either([self.spec.parent.states[state] for state in here])
        owner = "" if key is None else f" of the key {quote(key)}"
        return InputError(
            f"the parent cannot read {quote(letters[letter])}{owner} in state {names}",
            hint=f"it expects {_either([letters[other] for other in wanted])}"
            if wanted
            else "it has no move from there",
        )

    def _reachable_moves(self) -> list[ParentMove]:
        table, index = self.spec.parent._table, self.spec._alphabet.index
        leaving: dict[int, list[tuple[int, int, int]]] = {}
        for source, letter, target, label in table.rows():
            number = index[str(table.letters[letter])]
            leaving.setdefault(source, []).append((number, target, label))
        variants: dict[int, list[int]] = {}
        moves: set[ParentMove] = set()
        queue, seen = list(self.initial), set(self.initial)
        for source in queue:
            for letter, target, label in leaving.get(source, ()):
                if label not in variants:
                    variants[label] = self._variants(table.labels[label])
                moves.update(ParentMove(letter, source, target, v) for v in variants[label])
                if target not in seen:
                    seen.add(target)
                    queue.append(target)
        return sorted(moves)

    def _variants(self, emission: Emission) -> list[int]:
        """The labels that an emission stands for: one for each set of children that speak."""
        variants: dict[tuple[Slot, ...], None] = {(): None}
        for entry in emission:
            slot, optional = self._slot(entry)
            if slot is not None:
                spoken = dict.fromkeys((*earlier, slot) for earlier in variants)
                variants = variants | spoken if optional else spoken
                _check_size(len(variants), "ways to leave children silent in one move")
        return [self._label(variant) for variant in variants]

    def _slot(self, entry: Call | Fraction) -> tuple[Slot | None, bool]:
        """The entry's slot, None if it can have no effect, and whether it may stay silent."""
        counts = self.spec._counts(entry)
        if not isinstance(entry, Call):
            return Slot(None, number=entry) if counts else None, False
        child = self.spec.children[entry.child]
        starts = child._initial if entry.state is None else (child.states.index(entry.state),)
        optional = not child._accepting[0].isdisjoint(starts)
        if optional and (not counts or set(starts).isdisjoint(child._table.source)):
            return None, True
        if optional:
            self._silent = child.name
        return Slot(child, starts, counts=counts), optional

    def _label(self, slots: tuple[Slot, ...]) -> int:
        numbers = []
        repeats: dict[Slot, int] = {}
        for slot in slots:
            repeats[slot] = repeats.get(slot, -1) + 1
            own = Slot(slot.child, slot.starts, slot.number, slot.counts, repeats[slot])
            numbers.append(self._slots.setdefault(own, len(self._slots)))
        label = self._labels.setdefault(tuple(numbers), len(self._labels))
        _check_size(len(self._labels), "different labels of the parent")
        return label


def _check_size(size: int, what: str) -> None:
    if size > MOST_SYMBOLS:
        raise InputError(f"the monitor takes at most {MOST_SYMBOLS:,} {what}")


def _either(names: list[object]) -> str:
    words = [quote(name) for name in names[:_MOST_LISTED]]
    if len(names) > _MOST_LISTED:
        words.append(f"one of {len(names) - _MOST_LISTED:,} more")
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} or {words[-1]}"
