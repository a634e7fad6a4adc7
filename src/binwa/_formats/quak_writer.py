"""Writes a spec in QuAK's format, or lists all that the format cannot say.

The format has no place for value functions, so a comment names them. A section has one initial
state, the source of its first transition; several get a fresh state with all their transitions.
"""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from binwa._formats.nwa_writer import distinct_names
from binwa._model.automata import Automaton, Child, System
from binwa._model.errors import InputError, SpecWarning
from binwa._model.functions import BoundedSum
from binwa._model.labels import Call, Emission
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import Label
from binwa._model.values import format_value

_PARENTS = {
    "inf": "Inf",
    "sup": "Sup",
    "liminf": "LimInf",
    "limsup": "LimSup",
    "limavg": "LimInfAvg",
    "limsupavg": "LimSupAvg",
}
_CHILDREN = {"min": "Min_f", "max": "Max_f", "sum+": "SumPlus", "sum-": "SumMinus"}
_LETTER = re.compile(r"(?:(?![\"#,:@]|--|->)[!-~])+")
_NOT_IN_STATE = re.compile(r"[^\w.,:()\[\]{}+-]|(?<=-)-|[^\0-\x7f]")


def write_quak(spec: Spec | System) -> str:
    if isinstance(spec, System):
        raise InputError("QuAK's format holds specs, not systems")
    entries = (entry for label in spec.parent._table.labels for entry in label)
    calls = list(dict.fromkeys(entry for entry in entries if isinstance(entry, Call)))
    if misfits := list(dict.fromkeys(_misfits(spec, calls))):
        raise InputError("\n  - ".join(["this spec does not fit QuAK's format:", *misfits]))
    if spec._alphabet.patterns or spec._alphabet.formulas:
        message = "QuAK's format keeps the letters, but not their patterns and formulas"
        warnings.warn(message, SpecWarning, stacklevel=3)
    return "".join(f"{line}\n" for line in _lines(spec, calls))


def _lines(spec: Spec, calls: list[Call]) -> Iterator[str]:
    parent = spec.parent
    numbers = {call: str(number) for number, call in enumerate(calls, 1)}

    def weight(label: Emission) -> str:
        if not label:
            return "0"
        return numbers[label[0]] if isinstance(label[0], Call) else str(_decimal(label[0]))

    options = f"--parent {_PARENTS[parent.function]}"
    if calls:
        options += f" --child {_function(spec.children[calls[0].child])}"
    yield f"# {options}"
    yield from ["@PARENT"] * bool(calls)
    read = set(parent._table.letters)
    unread = [letter for letter in spec.alphabet if letter not in read]
    yield from _section(parent, parent._initial, weight, unread)
    yield from ["", "@CHILD 0"] * bool(calls)
    for call, number in numbers.items():
        child = spec.children[call.child]
        yield from ("", f"# {quote(child.name)}", f"@CHILD {number}")
        yield from _section(child, _starts(child, call), lambda step: str(_decimal(step.weight)))


def _section(
    automaton: Automaton[Label],
    starts: Sequence[int],
    weight: Callable[[Label], str],
    unread: Sequence[str] = (),
) -> Iterator[str]:
    """A state that nothing reaches keeps the `unread` letters in the alphabet."""
    table = automaton._table
    plain = (_NOT_IN_STATE.sub("_", str(state).replace(", ", ",")) or "_" for state in table.states)
    _, *names, start, unreached = distinct_names(["all", *plain, "start", "unreached"])
    weights = [weight(label) for label in table.labels]
    for final in automaton._accepting:
        final &= {*table.source, *table.target}
        yield " ".join(["final:", *(names[state] for state in sorted(final))])
    initial = set(starts)
    rows = sorted(dict.fromkeys(table.rows()), key=lambda row: row[0] not in initial)
    if len(initial) > 1:
        rows[:0] = [(len(names), *row[1:]) for row in rows if row[0] in initial]
        names.append(start)
    for source, letter, target, label in rows:
        yield f"{table.letters[letter]} : {weights[label]}, {names[source]} -> {names[target]}"
    for name in unread:
        yield f"{name} : 0, {unreached} -> {unreached}"


def _misfits(spec: Spec, calls: list[Call]) -> Iterator[str]:
    parent, labels = spec.parent, spec.parent._table.labels
    if spec.system is not None:
        yield "it holds a system"
    if spec.only is not None:
        yield f"only the child {quote(spec.only)} counts"
    for letter in spec.alphabet:
        if not (_LETTER.fullmatch(letter) or quote(letter) == letter):
            yield f"the letter {quote(letter)} has a space or a sign that QuAK would misread"
    if parent.finite:
        yield "the parent is finite"
    if len(parent._accepting) > 1:
        yield f"the parent has {len(parent._accepting)} accepting sets, and QuAK has one"
    if any(len(label) > 1 for label in labels):
        yield "a transition of the parent emits several values"
    numbers = [entry for label in labels for entry in label if isinstance(entry, Fraction)]
    if numbers and calls:
        yield "the parent emits plain numbers as well as calls"
    if () in labels and not calls:
        yield "the parent has silent moves, but calls no child"
    yield from _shared_misfits("the parent", spec, parent, parent._initial, numbers)
    for call in calls:
        yield from _child_misfits(spec, spec.children[call.child], call)
    if len({_function(spec.children[call.child]) for call in calls} - {None}) > 1:
        yield "the children have different functions"


def _child_misfits(spec: Spec, child: Child, call: Call) -> Iterator[str]:
    who, starts, steps = f"the child {quote(child.name)}", _starts(child, call), child._table.labels
    if child.direction != "forward":
        yield f"{who} is {child.direction}, and QuAK's children go forward"
    if _function(child) is None:
        yield f"{who} has the function {child.function}, which QuAK lacks"
    if any(step.dt for step in steps):
        yield f"{who} has the weight dt"
    if not child._accepting[0].isdisjoint(starts):
        yield f"{who} may stay silent, and QuAK's children always read a letter"
    elif spec.parent.resolve == "min" and not child._accepting[0].isdisjoint(child._table.source):
        yield f"{who} may stop or go on, and QuAK resolves choices to the maximum"
    yield from _shared_misfits(who, spec, child, starts, [step.weight for step in steps])


def _shared_misfits(
    who: str,
    spec: Spec,
    automaton: Automaton[Label],
    starts: Sequence[int],
    weights: list[Fraction],
) -> Iterator[str]:
    table = automaton._table
    if set(starts).isdisjoint(table.source):
        yield f"{who} has no transition from its initial state"
    if spec.parent.resolve == "min":
        moves = set(zip(table.source, table.letter, strict=True))
        if len(starts) > 1 or len(moves) < len(set(table.rows())):
            yield f"{who} is nondeterministic, and QuAK resolves choices to the maximum"
    if endless := next((weight for weight in weights if _decimal(weight) is None), None):
        yield f"{who} has the weight {format_value(endless)}, which is no finite decimal"


def _starts(child: Child, call: Call) -> Sequence[int]:
    return child._initial if call.state is None else [child.states.index(call.state)]


def _function(child: Child) -> str | None:
    """QuAK's name for the child's function. A `sum` of weights of one sign has one too."""
    function, weights = child.function, [step.weight for step in child._table.labels]
    if isinstance(function, BoundedSum):
        is_sumb = function == BoundedSum(-function.high, function.high, "prefix", "stick")
        return f"SumB:{_decimal(function.high)}" if is_sumb and _decimal(function.high) else None
    if function == "sum" and min(weights, default=0) >= 0:
        return "SumPlus"
    if function == "sum" and max(weights) <= 0:
        return "SumMinus"
    return _CHILDREN.get(function) if isinstance(function, str) else None


def _decimal(number: Fraction) -> str | None:
    """The exact decimal expansion, if it ends."""
    if number.denominator == 1:
        return format_value(number)
    places = number.denominator.bit_length()
    scaled = number * 10**places
    if scaled.denominator > 1:
        return None
    sign, digits, _ = Decimal(scaled.numerator).as_tuple()
    return f"{Decimal((sign, digits, -places)):f}".rstrip("0")
