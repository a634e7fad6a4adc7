"""Shortcuts for the fields that can have a million distinct texts: states and whole weights.

Each takes only texts whose meaning is plain, and leaves all others to the grammar.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from binwa._formats.nwa_fields import read_states
from binwa._formats.rows import Meanings
from binwa._formats.source import Source
from binwa._formats.tokens import Tokens
from binwa._kernels.graph import both, either, invert, where
from binwa._kernels.read_texts import Texts
from binwa._model.names import is_bare
from binwa._model.table import Label, State

_BARE_ASCII = bytes(is_bare(chr(byte)) for byte in range(128)) + bytes(128)
_BARE = _BARE_ASCII[:128] + b"\1" * 128
_UNESCAPED = bytes(byte not in b'"\\' for byte in range(256))
_WHOLE_WEIGHT = re.compile(r"/ (?:0|-?[1-9][0-9]{0,17})")


def states(source: Source, texts: Texts) -> Meanings[State]:
    """Bare names, and quoted names that cannot be bare, are distinct because their texts are."""
    quoted = both(texts.made_of(_UNESCAPED, True), invert(texts.made_of(_BARE, True)))
    names = texts.strings(bytes(quoted))
    bare = texts.made_of(_BARE)
    if bare != (ascii := texts.made_of(_BARE_ASCII)):
        signs = set("".join(names[i] for i in where(both(bare, invert(ascii)))))
        bare = bare if all(map(is_bare, signs)) else ascii
    others = where(invert(either(bare, quoted)))
    lists = {i: read_states(Tokens(source, texts.offset(i), names[i])) for i in others}
    return Meanings(names, lists)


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
