"""The header of an automaton in HOA: its propositions, aliases, starts and acceptance condition."""

import re
import warnings
from collections.abc import Callable

from binwa._formats.hoa_tokens import HoaTokens
from binwa._model.errors import InputError, SpecWarning
from binwa._model.formulas import FALSE, TRUE, Formula, atom

MOST_SYMBOLS = 1_000_000
"""How many symbols aliases may add to those that a file could hold anyway."""

_CONSTANTS = {"t": TRUE, "f": FALSE}
_ONCE = ("HOA:", "States:", "AP:", "Acceptance:")
_INFINITELY_OFTEN = re.compile(r"Inf\((!?)([0-9]+)\)")
_CONVERT = "convert it with Spot: autfilt --tgba"


class Header:
    """Reads up to `--BODY--`, and then serves the labels and state numbers of the body."""

    def __init__(self, tokens: HoaTokens) -> None:
        self.states: int | None = None
        self.starts: list[int] = []
        self.propositions: list[str] = []
        self.sets = 0
        self.required: list[tuple[int, bool]] = []
        """A run must infinitely often take a transition inside (True) or outside each set."""
        self.accepts_nothing = False
        self._tokens = tokens
        self._aliases: dict[str, Formula] = {}
        self._symbols_left = MOST_SYMBOLS + 20 * len(tokens.text)
        self._read(self._items())

    def _items(self) -> dict[str, list[int]]:
        """Where each item's data start. They come in any order, so they are read afterwards."""
        tokens = self._tokens
        if tokens.next != "HOA:":
            raise tokens.unexpected("'HOA:'")
        items: dict[str, list[int]] = {}
        while tokens.next != "--BODY--":
            name = tokens.next
            if name in ("", "State:", "--END--"):
                raise tokens.unexpected("'--BODY--'")
            if name in _ONCE and name in items:
                raise tokens.error(f"the header has '{name}' twice")
            tokens.at_string()
            tokens.take()
            if _is_item(name):
                items.setdefault(name, []).append(tokens.start)
        if "Acceptance:" not in items:
            raise tokens.error("the header lacks 'Acceptance:'")
        return items

    def _read(self, items: dict[str, list[int]]) -> None:
        tokens, body = self._tokens, self._tokens.start
        name = None
        for position in items.get("acc-name:", ()):
            tokens.seek(position)
            name = None if _is_item(tokens.next) else tokens.next[:40]
        readers: dict[str, Callable[[], None]] = {
            "HOA:": self._version,
            "States:": self._count,
            "Start:": lambda: self.starts.append(self.state()),
            "AP:": self._propositions,
            "Alias:": self._alias,
            "Acceptance:": lambda: self._acceptance(name),
        }
        for item, reader in readers.items():
            for position in items.pop(item, ()):
                tokens.seek(position)
                reader()
                if tokens.next != "--BODY--" and not _is_item(tokens.next):
                    raise tokens.unexpected(f"the end of '{item}'")
        for item in items:
            if item[0].isupper():
                place = f"{tokens.file}: " if tokens.file else ""
                message = f"{place}the unknown header '{item[:40]}' is ignored"
                warnings.warn(message, SpecWarning, stacklevel=2)
        tokens.seek(body)
        tokens.take()

    def _version(self) -> None:
        if not re.fullmatch(r"v1(\.[0-9]+)?", self._tokens.next):
            raise self._tokens.unexpected("the version v1")
        self._tokens.take()

    def _count(self) -> None:
        self.states = self._tokens.number("states")

    def _propositions(self) -> None:
        tokens, start = self._tokens, self._tokens.start
        count = tokens.number("propositions")
        names: dict[str, None] = {}
        while tokens.at_string():
            at, name = tokens.start, tokens.string()
            if name in names:
                raise tokens.error("two propositions have this name", at=at)
            names[name] = None
        if len(names) != count:
            raise tokens.error(f"'AP:' counts {count} but names {len(names)}", at=start)
        self.propositions = list(names)

    def _alias(self) -> None:
        tokens = self._tokens
        if not tokens.next.startswith("@") or tokens.next == "@":
            raise tokens.unexpected("a name such as @a")
        if tokens.next in self._aliases:
            raise tokens.error("this alias is defined twice")
        name = tokens.take()
        self._aliases[name] = self.label()

    def _acceptance(self, name: str | None) -> None:
        tokens = self._tokens
        self.sets = tokens.number("acceptance sets")
        start = tokens.start
        condition = tokens.formula(self._condition)
        self.accepts_nothing = condition == FALSE
        if self.accepts_nothing:
            return
        for part in condition.parts if condition.operator == "&" else [condition]:
            match = _INFINITELY_OFTEN.fullmatch(part.name)
            if match is None:
                raise self._unsupported(condition, name, start)
            self.required.append((int(match[2]), not match[1]))

    def _unsupported(self, condition: Formula, name: str | None, at: int) -> InputError:
        written = condition.spell(str)[:80]
        if name is None or name in ("Buchi", "generalized-Buchi"):
            name = "co-Buchi" if re.fullmatch(r"Fin\([0-9]+\)", written) else written
        message = f"{name} acceptance is not supported, only Buchi and generalized Buchi"
        return self._tokens.error(message, at=at, hint=_CONVERT)

    def _condition(self) -> Formula:
        tokens = self._tokens
        if tokens.next in _CONSTANTS:
            return _CONSTANTS[tokens.take()]
        if tokens.next not in ("Inf", "Fin"):
            raise tokens.unexpected("Inf, Fin, t or f")
        kind = tokens.take()
        tokens.expect("(")
        sign = "!" if tokens.skip("!") else ""
        number = tokens.number("an acceptance set", self.sets)
        tokens.expect(")")
        return atom(f"{kind}({sign}{number})")

    def state(self) -> int:
        """An initial state or the target of an edge."""
        state = self._tokens.number("a state", self.states)
        if self._tokens.next == "&":
            raise self._tokens.error("alternating automata are not supported", hint=_CONVERT)
        return state

    def label(self) -> Formula:
        """A formula over the numbers of propositions and the aliases."""
        return self._tokens.formula(self._operand)

    def _operand(self) -> Formula:
        tokens = self._tokens
        if tokens.next in _CONSTANTS:
            return _CONSTANTS[tokens.take()]
        if not tokens.next.startswith("@"):
            return atom(self.propositions[tokens.number("a proposition", len(self.propositions))])
        if tokens.next not in self._aliases:
            raise tokens.error("this alias is not defined before its use")
        self._spend(self._aliases[tokens.next].size)
        return self._aliases[tokens.take()]

    def _spend(self, symbols: int) -> None:
        """Count symbols that the file only implies, since aliases can double them at each line."""
        self._symbols_left -= symbols
        if self._symbols_left < 0:
            raise self._tokens.error(
                f"written out, the labels hold more than {MOST_SYMBOLS:,} symbols"
            )


def _is_item(token: str) -> bool:
    return len(token) > 1 and token.endswith(":")
