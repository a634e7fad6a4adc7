"""The grammar of the fields of a .nwa transition: `SOURCES -> TARGET : LETTERS / LABEL`."""

import re
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction

from binwa._formats.tokens import Name, Tokens
from binwa._model.alphabet import Alphabet
from binwa._model.automata import Child
from binwa._model.errors import InputError, suggestion
from binwa._model.labels import Call, Emission, Step
from binwa._model.names import quote
from binwa._model.table import EDGE, Letter, State
from binwa._model.values import exact

_NUMBER = r"[+-]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:/[0-9]++)?+"
_ENDS = r"(?![^ \t,])"
_CONSTANT = re.compile(_NUMBER + _ENDS)
_TIME = re.compile(rf"(?:({_NUMBER})[ \t]*\*[ \t]*|([+-]))?((?i:dt(?:\.after|\.before)?)){_ENDS}")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]{1,20},[0-9]{1,20}(?=[ \t]|$)")
_COMMENT = re.compile("//")
_MOVES = ("left", "right")
_MIXED = "letters are a list, or *, or exclusions alone; ^ may join any of these"


class AllBut(Collection[Letter]):
    """The letters of `*` or of exclusions, which know their number without being listed."""

    def __init__(self, alphabet: Alphabet, excluded: set[str], edge: bool) -> None:
        self._alphabet, self._excluded, self._edge = alphabet, excluded, edge

    def __len__(self) -> int:
        return len(self._alphabet.letters) - len(self._excluded) + self._edge

    def __iter__(self) -> Iterator[Letter]:
        yield from (letter for letter in self._alphabet.letters if letter not in self._excluded)
        if self._edge:
            yield EDGE

    def __contains__(self, letter: object) -> bool:
        return letter in list(self)


def read_states(tokens: Tokens) -> tuple[State, ...]:
    return tuple(dict.fromkeys(tokens.names("a state")))


def read_letters(
    tokens: Tokens, alphabet: Alphabet | None, *, reads_edge: bool
) -> tuple[Collection[Letter], list[Name]]:
    """The letters, and the names that are listed, which the caller checks in its own way."""
    if not tokens.next:
        raise tokens.expected("letters", "write * for every letter")
    listed: list[Name] = []
    excluded: set[str] = set()
    form, edge = None, False
    while tokens.next:
        if tokens.next == "^":
            if not reads_edge:
                raise tokens.error("only backward and two-way children read ^, the left edge")
            edge = tokens.take("^")
            continue
        sign = tokens.next if tokens.next in ("*", "!") else ""
        if form not in (None, sign):
            raise tokens.error(_MIXED) if tokens.at_name or sign else tokens.expected("a letter")
        form = sign
        if not sign:
            listed.append(tokens.name("a letter"))
        elif alphabet is None:
            raise _no_alphabet(tokens)
        elif tokens.advance() == "!":
            if tokens.next == "^":
                raise tokens.error("^ cannot be excluded: * and ! never include it")
            excluded.add(known_letter(tokens, tokens.name("a letter to exclude"), alphabet))
    if form and alphabet is not None:
        return AllBut(alphabet, excluded, edge), listed
    letters: list[Letter] = list(dict.fromkeys(name.text for name in listed))
    return [*letters, EDGE] if edge else letters, listed


def _no_alphabet(tokens: Tokens) -> InputError:
    return tokens.error(
        f"{tokens.next} needs to know all letters, but this file declares none",
        "add a line such as: alphabet: request grant idle",
    )


def known_letter(tokens: Tokens, name: Name, alphabet: Alphabet) -> str:
    if name.text not in alphabet.index:
        raise tokens.source.error(
            f"{quote(name.text)} is not in the alphabet",
            name.offset,
            suggestion(name.text, alphabet.letters)
            or "add it to the alphabet, or put a slash before it if it is a weight or a call",
        )
    return name.text


def read_no_label(tokens: Tokens) -> None:
    offset = tokens.offset
    if _slash(tokens):
        hint = "a letter that holds a slash stands in double quotes"
        raise tokens.source.error("a system's transitions have no label", offset, hint)


def read_emission(
    tokens: Tokens, children: Mapping[str, Child], states: Mapping[str, Collection[State]]
) -> Emission:
    """A parent's label: numbers and calls."""
    entries: list[Call | Fraction] = []
    if not _slash(tokens):
        return ()
    while tokens.next or not entries:
        if comma := tokens.peek(_DECIMAL_COMMA):
            message = f"{comma[0]} is two numbers"
            tokens.source.warn(message, tokens.offset, "write a decimal with a point")
        number = _number(tokens)
        entries.append(_call(tokens, children, states) if number is None else number)
    return tuple(entries)


def _slash(tokens: Tokens) -> bool:
    """Pass the slash that starts a label, if there is a label."""
    if tokens.peek(_COMMENT):
        raise tokens.error("a comment starts with #")
    return tokens.take("/")


def _call(
    tokens: Tokens, children: Mapping[str, Child], states: Mapping[str, Collection[State]]
) -> Call:
    if tokens.next == "/":
        raise tokens.error("a label has one slash before it", "a fraction has no spaces: 7/2")
    child = tokens.name("a child's name or a number")
    if child.text not in children:
        raise tokens.source.error(
            f"there is no child named {quote(child.text)}",
            child.offset,
            suggestion(child.text, children) or "a parent emits calls, and numbers such as 7/2",
        )
    if not tokens.take("@"):
        return Call(child.text)
    state = tokens.name("a state of the child")
    if state.text not in states[child.text]:
        raise tokens.source.error(
            f"the child {quote(child.text)} has no state {quote(state.text)}",
            state.offset,
            suggestion(state.text, children[child.text].states),
        )
    return Call(child.text, state.text)


def read_step(tokens: Tokens, *, moves: bool) -> Step:
    """A child's label: a weight, and a move if the child is two-way."""
    weight, dt, move = Fraction(0), None, None
    if _slash(tokens) and tokens.next.lower() not in _MOVES:
        weight, dt = _weight(tokens)
    if moves:
        move = tokens.keyword("the move of a two-way child, as in / 1 left or / 0 right", _MOVES)
    elif tokens.next.lower() in _MOVES:
        raise tokens.error("only a two-way child has moves")
    tokens.finish("a child's transition has one weight, such as 3, -0.25, 7/2 or 2*dt")
    return Step(weight, dt=dt, move=move)


def _weight(tokens: Tokens) -> tuple[Fraction, str | None]:
    offset = tokens.offset
    if time := tokens.match(_TIME):
        with tokens.source.blaming(offset):
            return exact(time[1] or f"{time[2] or ''}1"), time[3].lower()
    number = _number(tokens)
    if number is None:
        hint = "write it as 3, -0.25, 7/2, dt, dt.after, dt.before or -1/100*dt"
        raise tokens.expected("a weight", hint)
    return number, None


def _number(tokens: Tokens) -> Fraction | None:
    offset = tokens.offset
    constant = tokens.match(_CONSTANT)
    if constant is None:
        return None
    with tokens.source.blaming(offset):
        return exact(constant[0])
