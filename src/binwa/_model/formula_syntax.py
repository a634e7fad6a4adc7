"""Reading Boolean formulas, and valuations such as `{busy,full}`.

`!` binds tighter than `&`, and `&` tighter than `|`. HOA's labels share this grammar and differ
only in their tokens, so `read_formula` leaves those to its caller.
"""

import re
from collections.abc import Iterable
from typing import Protocol
from unicodedata import normalize

from binwa._model.errors import InputError
from binwa._model.formulas import CONSTANTS, Formula, atom, conjunction, disjunction, negation
from binwa._model.limits import MOST_NESTING
from binwa._model.names import quote, unquote

_NAME = r'(?:(?!->)[^\s!&|()"{},¬∧∨~^#:=<>*/\\\[\];@])+|"(?:[^"\\]|\\.)*+"'
_TOKEN = rf"\s*(&&?|\|\|?|{_NAME}|\S|)"
_SYMBOLS = {"&&": "&", "∧": "&", "||": "|", "∨": "|", "¬": "!", "~": "!"}


class Tokens(Protocol):
    """What the grammar needs of its input."""

    def skip(self, symbol: str) -> bool:
        """Pass the next token if it is this symbol."""

    def operand(self) -> Formula:
        """Read a proposition or a constant."""

    def error(self, message: str) -> InputError:
        """An error at the next token."""


def read_formula(tokens: Tokens, depth: int = 0) -> Formula:
    """The longest formula that starts at the next token."""
    options: list[Formula] = []
    while not options or tokens.skip("|"):
        factors = [_read_factor(tokens, depth)]
        while tokens.skip("&"):
            factors.append(_read_factor(tokens, depth))
        options.append(conjunction(factors))
    formula = disjunction(options)
    if formula.depth > MOST_NESTING:
        raise _too_deep(tokens)
    return formula


def _read_factor(tokens: Tokens, depth: int) -> Formula:
    negated = False
    while tokens.skip("!"):
        negated = not negated
    if not tokens.skip("("):
        factor = tokens.operand()
    elif depth == MOST_NESTING:
        raise _too_deep(tokens)
    else:
        factor = read_formula(tokens, depth + 1)
        if not tokens.skip(")"):
            raise tokens.error("a closing parenthesis is missing")
    return negation(factor) if negated else factor


def _too_deep(tokens: Tokens) -> InputError:
    return tokens.error(f"a formula may nest at most {MOST_NESTING} deep")


def parse_formula(text: str) -> Formula:
    """The formula in a text such as `request & !(busy | "x=1")`.

    An error carries the text and the column in it, for the caller to place in its file.
    """
    tokens = _Text(text)
    formula = read_formula(tokens)
    if tokens.next:
        raise tokens.error(f"expected &, | or the end of the formula, not '{tokens.next[:40]}'")
    return formula


def valuation_label(true: Iterable[str]) -> str:
    """The label of a step on which just these propositions hold."""
    return "{" + ",".join(quote(name) for name in sorted(true)) + "}"


def valuation_of(label: str) -> frozenset[str] | None:
    """The propositions that a label such as `{busy,full}` lists, or None for any other label."""
    if not label.startswith("{") or not label.endswith("}"):
        return None
    if not re.fullmatch(rf"\s*+(?:(?>{_NAME})\s*+(?:,\s*+(?>{_NAME})\s*+)*+)?", label[1:-1]):
        return None
    return frozenset(unquote(name) for name in re.findall(_NAME, label[1:-1]))


class _Text:
    """The tokens of a formula as a spec writes it. `next` is empty at the end."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._matches = re.finditer(_TOKEN, text)
        self._advance()

    def _advance(self) -> None:
        match = next(self._matches)
        self.next: str = _SYMBOLS.get(match[1], match[1])
        self._column = match.start(1) + 1

    def skip(self, symbol: str) -> bool:
        if self.next != symbol:
            return False
        self._advance()
        return True

    def operand(self) -> Formula:
        word = normalize("NFC", self.next)
        if word == '"':
            raise self.error("a closing quote is missing")
        if not word.startswith('"') and (not word or quote(word) != word):
            found = f"'{word[:40]}'" if word else "the end of the formula"
            raise self.error(f"expected a proposition, not {found}")
        self._advance()
        return CONSTANTS.get(word.lower()) or atom(unquote(word))

    def error(self, message: str) -> InputError:
        return InputError(message, column=self._column, text=self._text)
