"""The names and signs of a .nwa statement or a word, read from left to right."""

import re
import unicodedata
from contextlib import AbstractContextManager
from typing import NamedTuple

from binwa._formats.source import Source
from binwa._model.errors import InputError, suggestion
from binwa._model.names import is_bare, unquote

# A quoted name, an arrow, a run that may be a bare name (`is_bare` decides), or any other sign.
_TOKEN = re.compile(
    r'[ \t\n,]*+("(?:[^"\\\n]|\\.)*+"|->|(?:[^\0-*,\-/:-@\[-^`{-\x7f]++|-(?!>))++|.|\Z)'
)
_PLAIN_NAME = re.compile(r'[\w.+-]++|"[^"\\]*+"')
_PLAIN_LIST = re.compile(rf"(?:{_PLAIN_NAME.pattern}|[ \t,])*+(?=#|\Z)")
_UNTIL_COMMENT = re.compile(r'(?:[^"#]++|"(?:[^"\\]|\\.)*+"?)*+')
_QUOTE_IT = "a name that holds other signs than _ . + - stands in double quotes"
_SHOWN = 40


class Name(NamedTuple):
    """A name, and the offset at which the file has it."""

    text: str
    offset: int


class Listed(NamedTuple):
    """The states that a line lists, and the offset of that line."""

    names: list[str]
    offset: int


class Tokens:
    """A cursor over a text that stands at `offset` in the source. Commas count as spaces.

    `next` is the token under the cursor, as written, or the empty string at the end.
    """

    def __init__(self, source: Source, offset: int, text: str, *, comments: bool = True) -> None:
        self.source = source
        self.next = ""
        self.offset = offset
        self._text = text
        self._comments = comments
        self._start = self._end = 0
        self.advance()

    def advance(self) -> str:
        """Move on by one token, and give the one that was passed."""
        passed, before = self.next, self._start
        match = _TOKEN.match(self._text, self._end)
        assert match is not None
        self.next = match[1]
        self._start, self._end = match.span(1)
        self.offset += len(self._text[before : self._start].encode())
        if self.next == "#" and self._comments:
            self.next, self._end = "", len(self._text)
        return passed

    def take(self, word: str) -> bool:
        """Pass that sign or keyword, in any case, if it comes next."""
        found = self.next.lower() == word
        if found:
            self.advance()
        return found

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match the pattern from the next token on, without moving."""
        return pattern.match(self._text, self._start)

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Pass the text that the pattern matches from the next token on, if it does."""
        match = self.peek(pattern)
        if match:
            self._end = match.end()
            self.advance()
        return match

    def rest(self) -> str:
        """Pass all that is left before a comment, for a reader with a grammar of its own."""
        match = self.match(_UNTIL_COMMENT)
        return match[0].rstrip() if match else ""

    def keyword(self, what: str, known: tuple[str, ...]) -> str:
        if self.next.lower() not in known:
            raise self.expected(what, suggestion(self.next, known))
        return self.advance().lower()

    @property
    def at_name(self) -> bool:
        return (len(self.next) > 1 and self.next[0] == '"') or is_bare(self.next)

    def name(self, what: str) -> Name:
        if not self.at_name:
            raise self.expected(what, _QUOTE_IT if self.next else None)
        offset = self.offset
        return Name(unquote(self.advance()), offset)

    def names(self, what: str) -> list[str]:
        """One name or more, up to the end. A plain list is split in one go, as it may be long."""
        names = [self.name(what).text]
        if plain := plain_names(self._text[self._start :]):
            self.rest()
            return names + plain
        while self.next:
            names.append(self.name(what).text)
        return names

    def finish(self, hint: str | None = None) -> None:
        if self.next:
            raise self.expected("the end of the line", hint)

    def blaming(self) -> AbstractContextManager[None]:
        """Give the place of the next token to an error of the model."""
        return self.source.blaming(self.offset)

    def error(self, message: str, hint: str | None = None) -> InputError:
        return self.source.error(message, self.offset, hint)

    def expected(self, what: str, hint: str | None = None) -> InputError:
        if not self.next:
            return self.error(f"expected {what}", hint)
        if self.next == '"':
            return self.error("this quote is not closed")
        if self.next == "\x1b":
            return self.error("unexpected escape character", "remove the terminal's colour codes")
        if self.next[0] != '"' and not (self.next.isascii() and self.next.isprintable()):
            for i, sign in enumerate(self.next):
                if not is_bare(sign):
                    offset = self.offset + len(self.next[:i].encode())
                    return self.source.error(f"unexpected {_describe(sign)}", offset, _QUOTE_IT)
        return self.error(f"expected {what}, not {shown(self.next)}", hint)


def plain_names(text: str) -> list[str]:
    """The names of a list that holds no escape and no other sign, and else none."""
    match = _PLAIN_LIST.match(text)
    if match is None:
        return []
    if '"' not in match[0]:
        return match[0].replace(",", " ").split()
    return [name.strip('"') for name in _PLAIN_NAME.findall(match[0])]


def shown(text: str) -> str:
    """The text in quotes for a message, cut short if it is long."""
    text = text if len(text) <= _SHOWN else text[:_SHOWN] + "..."
    return f"'{text}'" if text.isprintable() and "'" not in text else repr(text)


def _describe(sign: str) -> str:
    return f"character U+{ord(sign):04X} {unicodedata.name(sign, '').lower()}".rstrip()
