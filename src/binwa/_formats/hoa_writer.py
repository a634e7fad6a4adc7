"""Systems written in HOA, with state-based generalised Büchi acceptance.

A plain label becomes a proposition, and exactly one of these holds on each step. Valuations and
formulas keep their own propositions.
"""

from collections.abc import Iterator, Sequence

from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.errors import InputError
from binwa._model.formula_syntax import valuation_of
from binwa._model.formulas import Formula, conjunction, just

MOST_PROPOSITIONS = 500


def write_hoa(system: System, alphabet: Alphabet | None = None) -> str:
    """The system as text. If its labels are the letters of `alphabet`, they keep their formulas."""
    names, guards = _propositions_and_guards(system, alphabet)
    numbers = {name: str(i) for i, name in enumerate(names)}
    labels = [guard.spell(numbers.__getitem__, "t", "f").replace(" ", "") for guard in guards]
    return "\n".join([*_header(system, names), "--BODY--", *_body(system, labels), "--END--\n"])


def _propositions_and_guards(
    system: System, alphabet: Alphabet | None
) -> tuple[Sequence[str], Sequence[Formula]]:
    if system._guards is not None:
        return system._propositions, system._guards
    labels = [str(label) for label in system._table.letters]
    if alphabet is not None:
        events = [a for a in alphabet.letters if a in alphabet.events]
        names = [*events, *sorted(alphabet.propositions)]
        _check_count(names)
        return names, [_letter(label, events, alphabet) for label in labels]
    sets = [valuation_of(label) for label in labels]
    valuations = [true for true in sets if true is not None]
    if len(valuations) < len(labels):
        names, valuations = labels, [frozenset([label]) for label in labels]
    else:
        names = sorted(set(system._propositions).union(*valuations))
    _check_count(names)
    return names, [just(true, names) for true in valuations]


def _letter(letter: str, events: Sequence[str], alphabet: Alphabet) -> Formula:
    cube = just([letter], events)
    return cube if letter in alphabet.events else conjunction([cube, alphabet.regions[letter]])


def _check_count(names: Sequence[str]) -> None:
    if len(names) > MOST_PROPOSITIONS:
        raise InputError(
            f"HOA would need {len(names):,} propositions, and binwa writes at most "
            f"{MOST_PROPOSITIONS}: each edge has to list them all"
        )


def _header(system: System, names: Sequence[str]) -> Iterator[str]:
    sets = len(system._accepting)
    yield "HOA: v1"
    yield f"States: {len(system.states)}"
    yield from (f"Start: {state}" for state in system._initial)
    yield " ".join([f"AP: {len(names)}", *map(_string, names)])
    yield "acc-name: " + {0: "all", 1: "Buchi"}.get(sets, f"generalized-Buchi {sets}")
    yield f"Acceptance: {sets} " + ("&".join(f"Inf({i})" for i in range(sets)) or "t")
    yield "properties: trans-labels explicit-labels state-acc"


def _body(system: System, labels: Sequence[str]) -> Iterator[str]:
    edges: list[list[str]] = [[] for _ in system.states]
    for source, letter, target, _ in system._table.rows():
        edges[source].append(f"[{labels[letter]}] {target}")
    for number, state in enumerate(system.states):
        name = "" if str(state) == str(number) else f" {_string(str(state))}"
        marks = " ".join(str(i) for i, states in enumerate(system._accepting) if number in states)
        yield f"State: {number}{name}" + (f" {{{marks}}}" if marks else "")
        yield from edges[number]


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
