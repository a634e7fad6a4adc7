"""Writes a spec or a system as a .nwa file that reads back with the same meaning.

Transitions that differ only in their letters share a line. States that are no strings are written
as `str` gives them, with a suffix where two would get the same name.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from binwa._model.alphabet import Alphabet
from binwa._model.automata import Automaton, Child, System
from binwa._model.errors import InputError
from binwa._model.functions import Fold
from binwa._model.labels import Call, Step
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import EDGE, Label, Letter, State
from binwa._model.values import format_value


def write_nwa(model: Spec | System) -> str:
    sections = [_system(model)] if isinstance(model, System) else _spec(model)
    return "\n".join("".join(f"{line}\n" for line in lines) for lines in sections)


def distinct_names(names: Iterable[str]) -> list[str]:
    """The names, each repetition told apart by a suffix."""
    result = list(names)
    taken = set(result)
    if len(taken) < len(result):
        suffix: dict[str, int] = {}
        for i, name in enumerate(result):
            while name in suffix and result[i] in taken:
                suffix[name] += 1
                result[i] = f"{name}.{suffix[name]}"
            suffix.setdefault(name, 1)
            taken.add(result[i])
    return result


def _spec(spec: Spec) -> Iterator[Iterable[str]]:
    if spec.only is not None:
        raise InputError(
            f"a .nwa file cannot say that only the child {quote(spec.only)} counts",
            hint="write the spec without it, and give --only when you use the file",
        )
    names = {name: _state_names(child) for name, child in spec.children.items()}
    by_state = {
        name: dict(zip(child.states, names[name], strict=False))
        for name, child in spec.children.items()
    }
    parent, alphabet = spec.parent, spec._alphabet
    if alphabet.letters:
        yield _alphabet(alphabet)
    header = f"parent {parent.function}{' finite' * parent.finite}"
    yield _section(
        header + " resolve max" * (parent.resolve == "max"),
        parent,
        _state_names(parent),
        lambda label: " ".join(_entry(entry, by_state) for entry in label),
        alphabet.letters,
    )
    for name, child in spec.children.items():
        yield _child(child, names[name], alphabet.letters)
    if spec.system is not None:
        yield _system(spec.system)


def _alphabet(alphabet: Alphabet) -> Iterator[str]:
    """Letters with a line of their own are left out of the first, if that keeps their order."""
    defined = tuple(dict([*alphabet.patterns, *alphabet.formulas]))
    listed = alphabet.letters
    if defined and listed[-len(defined) :] == defined:
        listed = listed[: -len(defined)]
    if listed:
        yield "alphabet: " + " ".join(map(quote, listed))
    for letter, pairs in groupby(alphabet.patterns, key=lambda pair: pair[0]):
        yield f"letter {quote(letter)}: " + " ".join(quote(pattern) for _, pattern in pairs)
    for letter, formula in alphabet.formulas:
        yield f"letter {quote(letter)} = {formula}"


def _child(child: Child, names: list[str], letters: Sequence[str]) -> Iterator[str]:
    if isinstance(child.function, Fold):
        raise InputError(
            f"the child {quote(child.name)} cannot be written: its function is a Fold,"
            " which is Python code"
        )
    header = f"child {quote(child.name)} {child.direction} {child.function}"
    yield from _section(header, child, names, step_text, letters)
    table = child._table
    unmentioned = set(range(len(table.states))).difference(
        table.source, table.target, child._initial, *child._accepting
    )
    # A call may name such a state, so a line that stands for no transition declares it.
    for state in sorted(unmentioned) if letters else ():
        nothing = " ".join(f"!{quote(letter)}" for letter in letters)
        move = " / 0 left" * (child.direction == "twoway")
        yield f"  {names[state]} -> {names[state]} : {nothing}{move}"


def _system(system: System) -> Iterator[str]:
    if system._guards is not None:
        raise InputError("an automaton over propositions can be written only as hoa")
    return _section("system", system, _state_names(system), lambda _: "", ())


def _state_names(automaton: Automaton[Label]) -> list[str]:
    """The written name of each state, and one more that is no state's."""
    return [quote(name) for name in distinct_names([*map(str, automaton.states), "never"])]


def _section(
    header: str,
    automaton: Automaton[Label],
    names: list[str],
    write_label: Callable[[Label], str],
    alphabet: Sequence[str],
) -> Iterator[str]:
    yield header
    yield "  initial: " + " ".join(names[state] for state in automaton._initial)
    for states in automaton._accepting:
        yield "  accepting: " + (" ".join(names[state] for state in sorted(states)) or names[-1])
    table = automaton._table
    labels = [f" / {text}" if (text := write_label(label)) else "" for label in table.labels]
    lines: dict[tuple[int, int, int], list[int]] = {}
    for source, letter, target, label in table.rows():
        lines.setdefault((source, target, label), []).append(letter)
    written: dict[tuple[int, ...], str] = {}
    for (source, target, label), letters in lines.items():
        if (key := tuple(letters)) not in written:
            written[key] = _letters([table.letters[i] for i in dict.fromkeys(key)], alphabet)
        yield f"  {names[source]} -> {names[target]} : {written[key]}{labels[label]}"


def _letters(letters: list[Letter], alphabet: Sequence[str]) -> str:
    """A list, or `*` or exclusions where those are shorter."""
    plain = dict.fromkeys(letter for letter in letters if letter is not EDGE)
    if alphabet and len(plain) > max(1, len(alphabet) - len(plain)):
        words = [f"!{quote(letter)}" for letter in alphabet if letter not in plain] or ["*"]
    else:
        words = [quote(letter) for letter in plain]
    return " ".join(words + ["^"] * (len(plain) < len(letters)))


def _entry(entry: Call | Fraction, names: dict[str, dict[State, str]]) -> str:
    if not isinstance(entry, Call):
        return format_value(entry)
    start = "" if entry.state is None else f"@{names[entry.child][entry.state]}"
    return quote(entry.child) + start


def step_text(step: Step) -> str:
    """What follows the slash on a child's transition. Empty for the weight 0."""
    weight = format_value(step.weight)
    if step.dt:
        weight = step.dt if step.weight == 1 else f"{weight}*{step.dt}"
    if step.move:
        return f"{weight} {step.move}"
    return "" if weight == "0" else weight
