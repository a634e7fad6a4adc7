"""Automata as panels of labelled nodes and edges, from which every format of picture is made.

Parallel transitions merge into one edge. It has a line for each label, written as in a spec.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from binwa._formats.nwa_writer import step_text
from binwa._model.automata import Automaton, Child, Parent, System
from binwa._model.labels import Call, Emission, Step
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import EDGE, Letter
from binwa._model.values import format_value
from binwa._render.numbers import counted
from binwa._render.style import printable, shorten, state_text

_MOST_NAME = 60
_MOST_LETTERS = 12
_MOST_LINES = 8
_LINE_WIDTH = 32


@dataclass(frozen=True)
class Node:
    lines: tuple[str, ...]
    initial: bool = False
    accepting: bool = False


@dataclass(frozen=True)
class Arrow:
    source: int
    target: int
    lines: tuple[str, ...]
    colour: int | None
    """The number of the one child that this edge calls, if it calls just one."""


@dataclass(frozen=True)
class Panel:
    """One automaton. A child's `colour` is its number; the parent and a system have none."""

    title: str
    colour: int | None
    nodes: tuple[Node, ...]
    arrows: tuple[Arrow, ...]


def panels(subject: Spec | System, most_states: int | None = None) -> list[Panel]:
    """The parent, the children and the system. One with too many states shrinks to a note."""
    if isinstance(subject, System):
        return [_panel(subject, "system", None, (), {}, most_states)]
    numbers = {name: i for i, name in enumerate(subject.children)}
    parts: list[tuple[Automaton[Any], str, int | None]] = [
        (subject.parent, _parent_title(subject.parent), None),
        *((child, _child_title(child), numbers[name]) for name, child in subject.children.items()),
    ]
    drawn = [_panel(*part, subject.alphabet, numbers, most_states) for part in parts]
    return drawn + (panels(subject.system, most_states) if subject.system else [])


def _parent_title(parent: Parent) -> str:
    resolve = " resolve max" * (parent.resolve == "max")
    return f"parent {parent.function}{' finite' * parent.finite}{resolve}"


def _child_title(child: Child) -> str:
    return f"child {_shown(quote(child.name))} {child.direction} {child.function}"


def _panel(
    automaton: Automaton[Any],
    title: str,
    colour: int | None,
    alphabet: Sequence[str],
    numbers: dict[str, int],
    most_states: int | None,
) -> Panel:
    table = automaton._table
    if most_states is not None and len(table.states) > most_states:
        size = counted(len(table.states), "state"), counted(len(table), "transition")
        return Panel(f"{title} (too large to draw)", colour, (Node(size),), ())
    merged: dict[tuple[int, int], dict[int, list[Letter]]] = defaultdict(lambda: defaultdict(list))
    for source, letter, target, label in table.rows():
        merged[source, target][label].append(table.letters[letter])
    # The letters of an automaton over propositions are formulas, which need no quotes.
    spell = str if isinstance(automaton, System) and automaton._guards is not None else quote
    arrows = []
    for (source, target), by_label in merged.items():
        labels = {table.labels[label]: letters for label, letters in by_label.items()}
        called = {numbers[name] for label in labels for name in _called(label)}
        lines = [
            line
            for label, letters in labels.items()
            for line in _lines(_letter_names(letters, alphabet, spell), label)
        ]
        lines = _first(lines, _MOST_LINES)
        arrows.append(
            Arrow(source, target, tuple(lines), min(called) if len(called) == 1 else None)
        )
    nodes = tuple(_node(automaton, i) for i in range(len(table.states)))
    return Panel(title, colour, nodes, tuple(arrows))


def _node(automaton: Automaton[Any], state: int) -> Node:
    sets = [str(i) for i, states in enumerate(automaton._accepting, 1) if state in states]
    lines = [_shown(state_text(automaton.states[state]))]
    if sets and len(automaton._accepting) > 1:
        lines.append(f"set{'s' * (len(sets) > 1)} {', '.join(sets)}")
    return Node(tuple(lines), state in automaton._initial, bool(sets))


def _lines(letters: list[str], label: Emission | Step | None) -> list[str]:
    """The letters, wrapped, and then the label."""
    lines = [""]
    for name in _first(letters, _MOST_LETTERS):
        if lines[-1] and len(lines[-1]) + len(name) > _LINE_WIDTH:
            lines[-1] += ","
            lines.append("")
        lines[-1] += f", {name}" if lines[-1] else name
    if text := _label_text(label):
        lines[-1] += f" / {_shown(text)}"
    return lines


def _letter_names(
    letters: list[Letter], alphabet: Sequence[str], spell: Callable[[str], str]
) -> list[str]:
    """The letters by name, or as `*` or as exclusions where that is shorter."""
    present = dict.fromkeys(letter for letter in letters if isinstance(letter, str))
    names = [_shown(spell(letter)) for letter in present]
    if len(alphabet) - len(present) < len(present) > 1 and alphabet:
        absent = [letter for letter in alphabet if letter not in present]
        names = [f"!{_shown(quote(letter))}" for letter in absent] or ["*"]
    return names + ["^"] * (EDGE in letters)


def _label_text(label: Emission | Step | None) -> str:
    if isinstance(label, Step):
        return step_text(label)
    return " ".join(
        format_value(entry)
        if not isinstance(entry, Call)
        else quote(entry.child) + ("" if entry.state is None else f"@{quote(entry.state)}")
        for entry in label or ()
    )


def _called(label: Emission | Step | None) -> list[str]:
    entries = label if isinstance(label, tuple) else ()
    return [entry.child for entry in entries if isinstance(entry, Call)]


def _first(items: list[str], most: int) -> list[str]:
    return items if len(items) <= most else [*items[: most - 1], f"({len(items) - most + 1} more)"]


def _shown(name: str) -> str:
    return shorten(printable(name), _MOST_NAME)
