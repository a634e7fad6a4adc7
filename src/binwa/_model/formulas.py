"""Boolean formulas over named propositions.

They are built by `atom`, `negation`, `conjunction` and `disjunction`, which fold constants away and
flatten nested operators. So a formula without propositions is `TRUE` or `FALSE` itself.
"""

from collections.abc import Callable, Container, Iterable, Iterator
from typing import Literal

from binwa._model.names import quote

Operator = Literal["atom", "!", "&", "|"]


class Formula:
    """A proposition `name`, or an operator over `parts`. `str` gives its written form.

    Parts may be shared, so `size` (of the tree written out) and `depth` are kept for readers to
    check against their limits before anything walks the formula.
    """

    __slots__ = ("_hash", "depth", "name", "operator", "parts", "size")

    def __init__(self, operator: Operator, parts: tuple["Formula", ...] = (), name: str = ""):
        self.operator = operator
        self.parts = parts
        self.name = name
        self.size: int = 1 + sum(part.size for part in parts)
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        self._hash = hash((operator, parts, name))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        mine = self._hash, self.operator, self.name, self.parts
        return mine == (other._hash, other.operator, other.name, other.parts)

    def __reduce__(self) -> tuple[object, ...]:
        """Copies compute their hash anew, since that of a string differs between processes."""
        return Formula, (self.operator, self.parts, self.name)

    def names(self) -> Iterator[str]:
        """The propositions, as often as they occur."""
        if self.operator == "atom":
            yield self.name
        for part in self.parts:
            yield from part.names()

    def holds(self, true: Container[str]) -> bool:
        """The formula's value when just these propositions are true."""
        if self.operator == "atom":
            return self.name in true
        if self.operator == "!":
            return not self.parts[0].holds(true)
        values = (part.holds(true) for part in self.parts)
        return all(values) if self.operator == "&" else any(values)

    def given(self, value: Callable[[str], bool | None]) -> "Formula":
        """What is left once each proposition that has a value is replaced by it."""
        if self.operator == "atom":
            known = value(self.name)
            return self if known is None else TRUE if known else FALSE
        if self.operator == "!":
            return negation(self.parts[0].given(value))
        return _join(self.operator, (part.given(value) for part in self.parts))

    def spell(self, name: Callable[[str], str], true: str = "true", false: str = "false") -> str:
        """The formula as text, with the given spelling of propositions and constants."""
        if self.operator == "atom":
            return name(self.name)
        if not self.parts:
            return true if self.operator == "&" else false
        texts = []
        for part in self.parts:
            text = part.spell(name, true, false)
            loose = part.operator == "|" or (part.operator == "&" and self.operator == "!")
            texts.append(f"({text})" if loose else text)
        return f"!{texts[0]}" if self.operator == "!" else f" {self.operator} ".join(texts)

    def __str__(self) -> str:
        return self.spell(lambda name: f'"{name}"' if name.lower() in CONSTANTS else quote(name))

    def __repr__(self) -> str:
        return f"<Formula {self}>"


TRUE = Formula("&")
FALSE = Formula("|")
CONSTANTS = {"true": TRUE, "false": FALSE}


def atom(name: str) -> Formula:
    return Formula("atom", name=name)


def negation(formula: Formula) -> Formula:
    if formula.operator == "!":
        return formula.parts[0]
    if formula.operator == "atom" or formula.parts:
        return Formula("!", (formula,))
    return FALSE if formula.operator == "&" else TRUE


def conjunction(parts: Iterable[Formula]) -> Formula:
    return _join("&", parts)


def disjunction(parts: Iterable[Formula]) -> Formula:
    return _join("|", parts)


def just(true: Container[str], names: Iterable[str]) -> Formula:
    """The formula that makes these of the names true, and the other names false."""
    return conjunction(atom(name) if name in true else negation(atom(name)) for name in names)


def _join(operator: Operator, parts: Iterable[Formula]) -> Formula:
    neutral, absorbing = (TRUE, FALSE) if operator == "&" else (FALSE, TRUE)
    flat: dict[Formula, None] = {}
    for part in parts:
        if part.operator == operator:
            flat.update(dict.fromkeys(part.parts))
        elif part.operator == absorbing.operator and not part.parts:
            return absorbing
        else:
            flat[part] = None
    return Formula(operator, tuple(flat)) if len(flat) > 1 else next(iter(flat), neutral)
