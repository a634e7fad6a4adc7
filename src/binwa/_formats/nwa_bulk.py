"""Shortcuts for the fields that can have a million distinct texts: names and whole weights.

Each takes only texts whose meaning is plain, and leaves all others to the grammar.
"""

import re
from collections.abc import Callable, Collection, Container, Hashable
from fractions import Fraction
from itertools import compress
from typing import Any, TypeVar

from binwa._formats.rows import Meanings
from binwa._formats.source import Source
from binwa._formats.tokens import Tokens, plain_names
from binwa._kernels.graph import both, either, invert, where
from binwa._kernels.read_texts import Texts
from binwa._model.names import is_bare
from binwa._model.table import Label

_Name = TypeVar("_Name", bound=Hashable)

_BARE_ASCII = bytes(is_bare(chr(byte)) for byte in range(128)) + bytes(128)
_BARE = _BARE_ASCII[:128] + b"\1" * 128
_UNESCAPED = bytes(byte not in b'"\\' for byte in range(256))
_WHOLE_WEIGHT = re.compile(r"/ (?:0|-?[1-9][0-9]{0,17})")


def names(
    source: Source,
    texts: Texts,
    read: Callable[[Tokens], Collection[_Name]],
    known: Container[str] | None = None,
) -> Meanings[_Name]:
    """Bare names, and quoted names that cannot be bare, are distinct because their texts are.

    A name that is not among the `known` ones goes to the grammar too.
    """
    quoted = both(texts.made_of(_UNESCAPED, True), invert(texts.made_of(_BARE, True)))
    values: list[Any] = texts.strings(bytes(quoted))
    plain = either(quoted, _bare(texts, values)) if 0 in quoted else quoted
    if known is not None:
        plain = both(plain, bytes(value in known for value in values))
    lists: dict[int, Collection[Any]] = {}
    for i in where(invert(plain)):
        text = f'"{values[i]}"' if quoted[i] else values[i]
        listed = dict.fromkeys(plain_names(text))
        is_plain = listed and (known is None or all(name in known for name in listed))
        lists[i] = tuple(listed) if is_plain else read(Tokens(source, texts.offset(i), text))
    return Meanings(values, lists)


def _bare(texts: Texts, strings: list[str]) -> bytes:
    """The mask of the bare names. Signs beyond ASCII count only if all of them are letters."""
    surely = texts.made_of(_BARE_ASCII)
    maybe = texts.made_of(_BARE) if 0 in surely else surely
    if maybe == surely:
        return surely
    signs = set("".join(compress(strings, both(maybe, invert(surely)))))
    return maybe if all(map(is_bare, signs)) else surely


def labels(
    source: Source,
    texts: Texts,
    read: Callable[[Tokens], Label],
    of_weight: Callable[[Fraction], Label] | None,
) -> Meanings[Label]:
    """`of_weight` makes the label that is a weight alone, where there are such labels."""
    values: list[Any] = texts.strings()
    others = {}
    for i, text in enumerate(values):
        if of_weight and _WHOLE_WEIGHT.fullmatch(text):
            values[i] = of_weight(Fraction(int(text[2:])))
        else:
            others[i] = [read(Tokens(source, texts.offset(i), text))]
    return Meanings(values, others)
