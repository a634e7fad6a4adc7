"""Cuts the transition lines of a file into fields, and numbers the distinct texts of each field.

A large file repeats few texts: its states, its lists of letters, its labels. This kernel knows
only the signs that separate the fields. What a field means, and whether it is legal, is decided by
the grammar in `_formats`, once for each distinct text.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from binwa._kernels.loading import pulse
from binwa._kernels.read_texts import Texts

NWA, QUAK, AUT = range(3)
"""The shapes of a line: `source -> target : letter / label`, `letter : label, source -> target`
and `(source, letter, target)`."""

_BATCH = cython.declare(cython.int, 512)


class Lines:
    """The transition lines of one automaton, by column, as numbers of texts.

    A .nwa label starts with its slash, so that an absent one is the empty text. In the shape AUT
    a state is its own number, and `states` stays empty.
    """

    def __init__(self, data: bytes) -> None:
        self.states, self.letters, self.labels = Texts(data), Texts(data), Texts(data)
        self.source, self.letter, self.target, self.label = (array("i") for _ in range(4))
        self.offset = array("i")

    def __len__(self) -> int:
        return len(self.offset)


@cython.final
@cython.cclass
class Cutter:
    """Goes through data that ends with a line break, a batch of lines at a time."""

    data: bytes
    text: cython.p_const_uchar
    is_nwa: cython.bint
    is_aut: cython.bint
    size: cython.int  # The lines in the batch, whose fields follow as pairs of a start and an end.
    states: cython.int[::1]
    letters: cython.int[::1]
    labels: cython.int[::1]
    offsets: cython.int[::1]

    def __init__(self, data: bytes, shape: cython.int) -> None:
        self.data = self.text = data
        self.is_nwa, self.is_aut = shape == NWA, shape == AUT
        self.size = 0
        self.states, self.letters, self.labels, self.offsets = [
            array("i", [0]) * (4 * _BATCH) for _ in range(4)
        ]

    def cut(self, start: cython.int, into: Lines) -> cython.int:
        """Take the lines from that offset on, and give the offset of the first of another shape.

        Blank lines and comments are passed over. The offset at the end is the length of the data.
        """
        length: cython.int = len(self.data)
        while start < length:
            end: cython.int = _find(self.text, ord("\n"), start, length, False)
            stop: cython.int = end
            if not self.is_aut:
                stop = _find(self.text, ord("#"), start, end, self.is_nwa)
            start = _skip_blanks(self.text, start, stop)
            if start < stop:
                if not self._line(start, stop):
                    break
                self.offsets[self.size] = start
                self.size += 1
                if self.size == _BATCH:
                    self._flush(into)
            start = end + 1
        if self.size:
            self._flush(into)
        return start

    @cython.cfunc
    def _line(self, start: cython.int, end: cython.int) -> cython.bint:
        """Note the fields of a line, if it has the shape."""
        if self.is_nwa:
            return self._nwa(start, end)
        return self._aut(start, end) if self.is_aut else self._quak(start, end)

    @cython.cfunc
    def _nwa(self, start: cython.int, end: cython.int) -> cython.bint:
        arrow: cython.int = _find_arrow(self.text, start, end, True)
        colon: cython.int = _find(self.text, ord(":"), arrow, end, True)
        slash: cython.int = _find(self.text, ord("/"), colon, end, True)
        if colon == end:
            return False
        _put(self.text, start, arrow, self.states, 2 * self.size)
        _put(self.text, arrow + 2, colon, self.states, 2 * self.size + 1)
        _put(self.text, colon + 1, slash, self.letters, self.size)
        _put(self.text, slash, end, self.labels, self.size)
        return True

    @cython.cfunc
    def _quak(self, start: cython.int, end: cython.int) -> cython.bint:
        colon: cython.int = _find(self.text, ord(":"), start, end, False)
        comma: cython.int = _find(self.text, ord(","), colon, end, False)
        arrow: cython.int = _find_arrow(self.text, comma, end, False)
        if arrow == end:
            return False
        _put(self.text, start, colon, self.letters, self.size)
        _put(self.text, colon + 1, comma, self.labels, self.size)
        _put(self.text, comma + 1, arrow, self.states, 2 * self.size)
        _put(self.text, arrow + 2, end, self.states, 2 * self.size + 1)
        return True

    @cython.cfunc
    def _aut(self, start: cython.int, end: cython.int) -> cython.bint:
        close: cython.int = _drop_blanks(self.text, start, end) - 1
        first: cython.int = _find(self.text, ord(","), start, close, False)
        last: cython.int = close
        while last > first and self.text[last] != ord(","):
            last -= 1
        if last == first or self.text[start] != ord("(") or self.text[close] != ord(")"):
            return False
        _put(self.text, first + 1, last, self.letters, self.size)
        self.states[2 * self.size] = _natural(self.text, start + 1, first)
        self.states[2 * self.size + 1] = _natural(self.text, last + 1, close)
        return bool(min(self.states[2 * self.size], self.states[2 * self.size + 1]) >= 0)

    @cython.cfunc
    def _flush(self, into: Any) -> cython.void:
        if self.is_aut:
            states = _copy(self.states, 2 * self.size)
        else:
            states = into.states.numbers(self.states, 2 * self.size)
        into.source += states[::2]
        into.target += states[1::2]
        into.letter += into.letters.numbers(self.letters, self.size)
        into.label += into.labels.numbers(self.labels, self.size)
        into.offset += _copy(self.offsets, self.size)
        self.size = 0
        pulse(None)


@cython.cfunc
def _copy(numbers: cython.int[::1], size: cython.int) -> Any:
    result = array("i", [0]) * size
    copy: cython.int[::1] = result
    i: cython.int
    for i in range(size):
        copy[i] = numbers[i]
    return result


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put(
    text: cython.p_const_uchar,
    start: cython.int,
    end: cython.int,
    spans: cython.int[::1],
    index: cython.int,
) -> cython.void:
    """Note a field, without the blanks around it."""
    start = _skip_blanks(text, start, end)
    spans[2 * index], spans[2 * index + 1] = start, _drop_blanks(text, start, end)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _natural(text: cython.p_const_uchar, start: cython.int, end: cython.int) -> cython.int:
    """The value of a field of one to nine digits, or -1."""
    start = _skip_blanks(text, start, end)
    end = _drop_blanks(text, start, end)
    value: cython.int = 0
    i: cython.int
    if not 0 < end - start < 10:
        return -1
    for i in range(start, end):
        if not ord("0") <= text[i] <= ord("9"):
            return -1
        value = 10 * value + text[i] - ord("0")
    return value


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _find(
    text: cython.p_const_uchar,
    sign: cython.uchar,
    at: cython.int,
    end: cython.int,
    skip_quoted: cython.bint,
) -> cython.int:
    """The offset of the first such sign, or `end`."""
    while at < end and text[at] != sign:
        if skip_quoted and text[at] == ord('"'):
            at += 1
            while at < end and text[at] != ord('"'):
                at += 2 if text[at] == ord("\\") else 1
        at += 1
    return min(at, end)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _find_arrow(
    text: cython.p_const_uchar, start: cython.int, end: cython.int, skip_quoted: cython.bint
) -> cython.int:
    at: cython.int = _find(text, ord("-"), start, end, skip_quoted)
    while at < end and text[at + 1] != ord(">"):
        at = _find(text, ord("-"), at + 1, end, skip_quoted)
    return at


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _skip_blanks(text: cython.p_const_uchar, start: cython.int, end: cython.int) -> cython.int:
    while start < end and (text[start] == ord(" ") or text[start] == ord("\t")):
        start += 1
    return start


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _drop_blanks(text: cython.p_const_uchar, start: cython.int, end: cython.int) -> cython.int:
    while start < end and (text[end - 1] == ord(" ") or text[end - 1] == ord("\t")):
        end -= 1
    return end
