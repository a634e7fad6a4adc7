"""Reads a word such as `r g (r idle^3 [a b]^n g)`. Counts stay counts: nothing is spelt out."""

from typing import Literal

from binwa._formats.source import Source
from binwa._formats.tokens import Tokens
from binwa._model import limits
from binwa._model.values import exact
from binwa._model.words import Item, Repeat, Word, growth

_GROUPS = "parentheses hold the part that repeats for ever, and [a b]^3 repeats a group"
_QUOTES = 'a group is written [a b]^3, and a letter with parentheses in quotes: "r1(d1)"'


def parse_word(text: str) -> Word:
    """The word that the text spells, which is finite if it has no part in parentheses."""
    source = Source(text)
    source.tidy()
    tokens = Tokens(source, 0, source.data.decode().rstrip("\n"), comments=False)
    return _WordReader(tokens).word()


class _WordReader:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.in_loop = False
        self.is_family = False
        self.kind: str | None = None

    def word(self) -> Word:
        tokens = self.tokens
        prefix = self.items(0, ("(", ""))
        if not tokens.next:
            return Word(prefix)
        self.in_loop, opening = True, tokens.offset
        tokens.advance()
        loop = self.items(0, (")",))
        if _is_empty(loop):
            raise tokens.source.error("the loop of a word needs at least one letter", opening)
        tokens.advance()
        if tokens.next:
            raise tokens.error("nothing can follow the loop of a word", _GROUPS)
        return Word(prefix, loop)

    def items(self, depth: int, ends: tuple[str, ...]) -> tuple[Item, ...]:
        """The items up to one of the signs that may end them."""
        items = []
        while self.tokens.next not in ends:
            if self.tokens.next in ("", "(", ")", "]"):
                hint = _QUOTES if self.tokens.next == "(" else _GROUPS
                raise self.tokens.expected(f"a letter or '{ends[0]}'", hint)
            if self.tokens.next == "^":
                raise self.tokens.error("^ must follow a letter or a group", _GROUPS)
            items.append(self.group(depth + 1) if self.tokens.next == "[" else self.letter())
        return tuple(items)

    def letter(self) -> Item:
        letter = self.tokens.name("a letter").text
        return self.repeat((letter,)) if self.tokens.take("^") else letter

    def group(self, depth: int) -> Repeat:
        tokens = self.tokens
        if depth > limits.MOST_NESTING:
            raise tokens.error(f"groups may nest at most {limits.MOST_NESTING} deep")
        tokens.advance()
        items = self.items(depth, ("]",))
        if not items:
            raise tokens.error("a group needs at least one letter")
        tokens.advance()
        if not tokens.take("^"):
            raise tokens.expected("'^' and a count", _GROUPS)
        return self.repeat(items)

    def repeat(self, items: tuple[Item, ...]) -> Repeat:
        tokens = self.tokens
        count: int | Literal["n", "N"]
        if tokens.next in ("n", "N"):
            count = "n" if tokens.next == "n" else "N"
            self.check_growth(count, items)
        elif tokens.next.isascii() and tokens.next.isdigit():
            with tokens.blaming():
                count = int(exact(tokens.next))
        else:
            raise tokens.expected("a count: a whole number, n or N")
        tokens.advance()
        return Repeat(items, count)

    def check_growth(self, kind: str, items: tuple[Item, ...]) -> None:
        if growth(items):
            raise self.tokens.error("growing groups cannot nest")
        if kind == "N" and not self.in_loop:
            raise self.tokens.error("^N can stand only in the loop")
        if self.in_loop and self.is_family:
            raise self.tokens.error("after ^n in the prefix, the loop cannot grow")
        if self.kind not in (None, kind):
            raise self.tokens.error("a word cannot use both ^n and ^N")
        self.kind, self.is_family = kind, not self.in_loop


def _is_empty(items: tuple[Item, ...]) -> bool:
    return all(isinstance(i, Repeat) and (i.count == 0 or _is_empty(i.items)) for i in items)
