"""A word as blocks of cells. Each cell is a *site*, a letter as written, with what is known there.

Site 0 is `^`. Short repeats are spelt out, so that each of their letters is a site of its own.

With `^n` the count of a group is a polynomial in the tail's variable. With `^N` the first rounds
have plain numbers for counts. From the first count that is too long to write down, each round has
a large variable, of higher rank than those before. That variable is the sum of its own count and
of every `period`-th before it, so that a child who adds up all the past has a value of few terms.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import lcm
from typing import Any, TypeAlias

from binwa._evaluation.blocks import MOST_PERIOD, Block, Items, mapped, too_many_remainders
from binwa._evaluation.numbers import ROUND, TOWER, Num, Poly, UndecidedError, Variable
from binwa._model.errors import InputError
from binwa._model.table import EDGE, Letter
from binwa._model.values import INF
from binwa._model.words import Item, Series, Word, growth, is_family, length

Cell: TypeAlias = tuple[int, dict[int, Any]]

MOST_LONG_NESTING = 6
"""How deep repeats may nest that are too long to spell out."""

_MOST_SPELT_GROUP = 2048
_MOST_SPELT = 100_000
_MOST_WRITTEN_BITS = 1 << 14
_NOTHING: dict[int, Any] = {}
_GROWING = Variable(ROUND).value


class Layout:
    """The sites of a word, and which of them can be neighbours."""

    def __init__(self, word: Word, letter_of: Callable[[str], str]) -> None:
        self.word = word
        self.letters: list[Letter] = [EDGE]
        self.jumps: dict[int, list[int]] = {}
        """For the last site of a group or the loop, the first sites that may follow it."""
        self._letter_of = cache(letter_of)
        self._prefix = [(0, _NOTHING), *self._lay(word.prefix, 0)]
        self._loop = self._lay_cycle(word.loop, 0)
        self.is_family = is_family(word)
        self.growth = None if isinstance(word, Series) else growth(word.loop)
        if word.loop and not self._loop:
            raise InputError("the loop of a word needs at least one letter")
        if self.is_family and (self.growth or growth(word.prefix) == "N"):
            raise InputError("only ^n can stand in the prefix, and only before a plain loop")

    @property
    def is_plain(self) -> bool:
        """Whether every letter is spelt out."""
        return Block not in map(type, self._prefix + self._loop)

    def items(self, member: Num = 1, modulus: int = 1, periods: int = 1) -> Items:
        """The word, with n = `member` in a family.

        Counts of `^N` show their remainders, and the tail joins some of the periods of those.
        """
        prefix = _grown(self._prefix, member) if self.is_family else self._prefix
        if self.growth == "N":
            return prefix + self._tower(modulus, periods)
        if self.growth == "n":
            variable = Variable(ROUND)
            return [*prefix, Block(_grown(self._loop, variable.value + 1), INF, variable)]
        loop = _grown(self._loop, member) if isinstance(self.word, Series) else self._loop
        return [*prefix, Block(loop, INF)] if loop else prefix

    def _lay(self, written: Iterable[Item], depth: int) -> Items:
        items: Items = []
        for item in written:
            if isinstance(item, str):
                items.append((len(self.letters), _NOTHING))
                self.letters.append(self._letter_of(item))
            elif item.count and length(item.items):
                items += self._lay_group(item.items, item.count, depth)
        return items

    def _lay_group(self, body: Sequence[Item], count: int | str, depth: int) -> Items:
        if isinstance(count, int):
            inner = body[0]
            if len(body) == 1 and not isinstance(inner, str) and isinstance(inner.count, int):
                return self._lay_group(inner.items, count * inner.count, depth)
            is_short = count * length(body) <= _MOST_SPELT_GROUP and len(self.letters) < _MOST_SPELT
            if count == 1 or is_short:
                return self._lay([*body] * count, depth)
        if depth == MOST_LONG_NESTING:
            raise InputError(f"long repeats in a word may nest at most {MOST_LONG_NESTING} deep")
        return [
            Block(self._lay_cycle(body, depth + 1), count if isinstance(count, int) else _GROWING)
        ]

    def _lay_cycle(self, written: Iterable[Item], depth: int) -> Items:
        first = len(self.letters)
        items = self._lay(written, depth)
        if items:
            self.jumps.setdefault(len(self.letters) - 1, []).append(first)
        return items

    def _tower(self, modulus: int, periods: int) -> Items:
        """The rounds of a loop with `^N`."""
        fixed = length(self.word.loop, 0)
        growing = length(self.word.loop, 1) - fixed
        items: Items = []
        before = length(self.word.prefix)
        while before <= _MOST_WRITTEN_BITS:
            items += _grown(self._loop, 1 << before)
            before += fixed + (growing << before)
        first, cycle = _remainders(before, fixed, growing, modulus)
        period = len(cycle) * periods
        sums = _Sum([], min(before, 1 << 40))
        rounds = []
        for i, remainder in enumerate(first + cycle * periods * 2):
            count = sums.later(i).value - (sums.later(i - period).value if i >= period else 0)
            rounds.append(_grown(self._loop, count * modulus + remainder))
        items += [item for each in rounds[:-period] for item in each]
        tail = [item for each in rounds[-period:] for item in each]
        return [*items, Block(tail, INF, Variable(ROUND), period)]


class _Sum(Variable):
    """The variable of a round with `^N`. Its value has at least `bits` bits."""

    def __init__(self, rounds: "list[_Sum]", bits: int) -> None:
        super().__init__(TOWER + len(rounds))
        self._rounds, self._bits = rounds, bits
        rounds.append(self)

    def later(self, rounds: int) -> Variable:
        index = self.rank - TOWER + rounds
        while len(self._rounds) <= index:
            _Sum(self._rounds, self._bits)
        return self._rounds[index]

    def is_negative(self, terms: Sequence[Num]) -> bool:
        if 2 * max(map(_bits, terms)) > self._bits:
            raise UndecidedError("the weights are as large as the counts of ^N")
        return bool(terms[-1] < 0)


def _bits(number: Num) -> int:
    if type(number) is Poly:
        return max(map(_bits, number.terms))
    return int(number.numerator.bit_length() + number.denominator.bit_length())


def _grown(items: Items, count: Num) -> Items:
    grown: Items = mapped(items, lambda _: count)
    return grown


def _remainders(before: int, fixed: int, growing: int, modulus: int) -> tuple[list[int], list[int]]:
    """The remainders of 2^m round by round: those that come first, and those that then repeat.

    For large m, 2^m modulo q depends only on m modulo the order of 2. So it is enough to follow m
    modulo a multiple q of the modulus that is also a multiple of that order.
    """
    closed = modulus
    while closed % (order := _order_of_two(closed)):
        closed = lcm(closed, order)
        if closed > MOST_PERIOD**2:
            raise too_many_remainders()
    seen: dict[int, int] = {}
    remainders = []
    while (before := before % closed) not in seen:
        seen[before] = len(seen)
        power = pow(2, before + closed * closed.bit_length(), closed)
        remainders.append(power % modulus)
        before += fixed + growing * power
    return remainders[: seen[before]], remainders[seen[before] :]


def _order_of_two(modulus: int) -> int:
    odd = modulus // (modulus & -modulus)
    return next(k for k in range(1, odd + 1) if pow(2, k, odd) == 1 % odd)
