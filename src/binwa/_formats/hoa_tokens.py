"""The tokens of the Hanoi Omega-Automata format, in which a line break is just white space."""

import re
from collections.abc import Callable

from binwa._model.errors import InputError
from binwa._model.formula_syntax import read_formula
from binwa._model.formulas import Formula

_TOKEN = re.compile(
    r'\s*+([0-9]+|[A-Za-z_][\w.-]*:?|@[\w-]+|--[A-Z]+--|"(?:[^"\\]|\\.)*+"|/\*|.|)', re.DOTALL
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_MOST = 2**31


class Aborted(Exception):
    """The writer gave up on an automaton with `--ABORT--`. Another may follow."""


class HoaTokens:
    """A cursor over a text. `next` is the coming token, empty at the end, and starts at `start`."""

    def __init__(self, text: str, file: str | None) -> None:
        self.text = text
        self.file = file
        self.next = ""
        self.start = 0
        self.operand: Callable[[], Formula]

    def seek(self, position: int) -> None:
        """Go to the first token at or after a position."""
        while True:
            match = _TOKEN.match(self.text, position)
            assert match is not None
            self.next, self.start = match[1], match.start(1)
            if self.next != "/*":
                break
            position = self._end_of_comment()
        if self.next == "--ABORT--":
            raise Aborted

    def _end_of_comment(self) -> int:
        depth = 0
        for mark in _COMMENT_MARK.finditer(self.text, self.start):
            depth += 1 if mark[0] == "/*" else -1
            if not depth:
                return mark.end()
        raise self.error("this comment is never closed")

    def take(self) -> str:
        token = self.next
        self.seek(self.start + len(token))
        return token

    def skip(self, symbol: str) -> bool:
        if self.next != symbol:
            return False
        self.take()
        return True

    def expect(self, symbol: str) -> None:
        if not self.skip(symbol):
            raise self.unexpected(f"'{symbol}'")

    def at_number(self) -> bool:
        return "0" <= self.next[:1] <= "9"

    def at_string(self) -> bool:
        if self.next == '"':
            raise self.error("a closing quote is missing")
        return self.next.startswith('"')

    def number(self, what: str, count: int | None = None) -> int:
        """The number of a state, set or proposition, of which the header declares `count`."""
        if not self.at_number():
            raise self.unexpected(f"the number of {what}")
        if len(self.next) > 10 or int(self.next) >= _MOST:
            raise self.error(f"a number in HOA must be less than {_MOST:,}")
        if count is not None and int(self.next) >= count:
            raise self.error(f"{self.next} is not the number of {what}: the header has {count}")
        return int(self.take())

    def string(self) -> str:
        return re.sub(r"\\(.)", r"\1", self.take()[1:-1], flags=re.DOTALL)

    def formula(self, operand: Callable[[], Formula]) -> Formula:
        """A Boolean formula whose operands the given function reads."""
        self.operand = operand
        return read_formula(self)

    def unexpected(self, wanted: str) -> InputError:
        found = f"'{self.next[:40]}'" if self.next else "the end of the file"
        return self.error(f"expected {wanted}, not {found}")

    def error(self, message: str, *, at: int | None = None, hint: str | None = None) -> InputError:
        """An error at the next token, or at an earlier position."""
        at = min(self.start, len(self.text.rstrip())) if at is None else at
        first = self.text.rfind("\n", 0, at) + 1
        last = self.text.find("\n", at)
        return InputError(
            message,
            file=self.file,
            line=self.text.count("\n", 0, at) + 1,
            column=at - first + 1,
            text=self.text[first : None if last < 0 else last],
            hint=hint,
        )
