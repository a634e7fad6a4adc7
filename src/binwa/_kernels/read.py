"""Cuts the transition lines of a file into fields, and numbers the distinct texts of each field.

A large file repeats few texts: its states, its lists of letters, its labels. This kernel knows
only the signs that separate the fields. What a field means, and whether it is legal, is decided by
the grammar in `_formats`, once for each distinct text.
"""

from __future__ import annotations

from array import array

import cython

NWA, QUAK, AUT = range(3)
"""The shapes of a line: `source -> target : letter / label`, `letter : label, source -> target`
and `(source, letter, target)`."""

_HASH_MASK = cython.declare(cython.ulonglong, 0x7FFFFFFFFFFFFFFF)
_MULTIPLIER = cython.declare(cython.ulonglong, 0x1E3779B97F4A7C15)
_SHORT = cython.declare(cython.int, 7)


@cython.final
@cython.cclass
class Field:
    """The distinct texts of one field, numbered in order of appearance, in an open hash table.

    A short text is its own key. A longer one has a negative hash for its key, and is compared.
    """

    data: bytes
    text: cython.p_const_uchar
    count: cython.int
    bits: cython.int
    slots: cython.longlong[::1]  # pairs of a key and 1 + the number of the text
    spans: cython.int[::1]  # pairs of a start and an end, where each text first stands

    def __init__(self, data: bytes) -> None:
        self.data = self.text = data
        self.count = 0
        self.bits = 4
        self.slots = array("q", [0]) * (2 << self.bits)
        self.spans = array("i", [0]) * (2 << self.bits)

    def texts(self) -> list[str]:
        texts: list[str] = []
        i: cython.int
        for i in range(self.count):
            texts.append(self.text[self.spans[2 * i] : self.spans[2 * i + 1]].decode("utf-8"))
        return texts

    def offset(self, number: cython.int) -> cython.int:
        """Where the text with that number first stands."""
        return self.spans[2 * number]

    @cython.cfunc
    def number(self, start: cython.int, end: cython.int) -> cython.int:
        """The number of the text between two offsets, without the blanks around it."""
        start = _skip_blanks(self.text, start, end)
        end = _drop_blanks(self.text, start, end)
        key: cython.longlong = _key(self.text, start, end)
        slot: cython.longlong = self._home(key)
        found: cython.int
        while self.slots[2 * slot + 1]:
            found = cython.cast(cython.int, self.slots[2 * slot + 1] - 1)
            if self.slots[2 * slot] == key and (key >= 0 or self._is(found, start, end)):
                return found
            slot = (slot + 1) & ((1 << self.bits) - 1)
        self.spans[2 * self.count], self.spans[2 * self.count + 1] = start, end
        self.count += 1
        self.slots[2 * slot], self.slots[2 * slot + 1] = key, self.count
        if 2 * self.count > 1 << self.bits:
            self._grow()
        return self.count - 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _home(self, key: cython.longlong) -> cython.longlong:
        mixed: cython.ulonglong = (cython.cast(cython.ulonglong, key) * _MULTIPLIER) & _HASH_MASK
        return cython.cast(cython.longlong, mixed >> (63 - self.bits))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is(self, number: cython.int, start: cython.int, end: cython.int) -> cython.bint:
        first: cython.int = self.spans[2 * number]
        i: cython.int = 0
        if self.spans[2 * number + 1] - first != end - start:
            return False
        while start + i < end and self.text[first + i] == self.text[start + i]:
            i += 1
        return start + i == end

    @cython.cfunc
    def _grow(self) -> None:
        slots: cython.longlong[::1] = self.slots
        spans: cython.int[::1] = self.spans
        slot: cython.longlong
        i: cython.longlong
        self.bits += 1
        self.slots = array("q", [0]) * (2 << self.bits)
        self.spans = array("i", [0]) * ((1 << self.bits) + 2)
        for i in range(2 * self.count):
            self.spans[i] = spans[i]
        for i in range(1 << (self.bits - 1)):
            if slots[2 * i + 1]:
                slot = self._home(slots[2 * i])
                while self.slots[2 * slot + 1]:
                    slot = (slot + 1) & ((1 << self.bits) - 1)
                self.slots[2 * slot], self.slots[2 * slot + 1] = slots[2 * i], slots[2 * i + 1]


@cython.final
@cython.cclass
class Cutter:
    """The transition lines of one automaton, as rows of numbers of texts.

    The text of a .nwa label starts with its slash, so that an absent one is the empty text.
    """

    states = cython.declare(Field, visibility="readonly")
    letters = cython.declare(Field, visibility="readonly")
    labels = cython.declare(Field, visibility="readonly")
    data: bytes
    text: cython.p_const_uchar
    shape: cython.int
    count: cython.int
    rows: cython.int[::1]  # five numbers each: source, letter, target, label, offset of the line

    def __init__(self, data: bytes, shape: cython.int) -> None:
        self.states, self.letters, self.labels = Field(data), Field(data), Field(data)
        self.data = self.text = data
        self.shape = shape
        self.count = 0
        self.rows = array("i", [0]) * 80

    def column(self, which: cython.int) -> array[int]:
        """The sources (0), letters (1), targets (2), labels (3) or offsets (4) of all rows."""
        result: array[int] = array("i", [0]) * self.count
        view: cython.int[::1] = result
        i: cython.longlong
        for i in range(self.count):
            view[i] = self.rows[5 * i + which]
        return result

    def cut(self, start: cython.int) -> cython.int:
        """Take in lines from that offset, and give the offset of the first that has another shape.

        Blank lines and comments are passed over. The data must end with a line break.
        """
        size: cython.int = len(self.data)
        nwa: cython.bint = self.shape == NWA
        aut: cython.bint = self.shape == AUT
        end: cython.int
        stop: cython.int
        taken: cython.bint
        while start < size:
            end = _find(self.text, ord("\n"), start, size, False)
            stop = end if aut else _find(self.text, ord("#"), start, end, nwa)
            start = _skip_blanks(self.text, start, stop)
            if start < stop:
                if nwa:
                    taken = self._cut_nwa(start, stop)
                else:
                    taken = self._cut_aut(start, stop) if aut else self._cut_quak(start, stop)
                if not taken:
                    return start
            start = end + 1
        return size

    @cython.cfunc
    def _cut_nwa(self, start: cython.int, end: cython.int) -> cython.bint:
        arrow: cython.int = _find_arrow(self.text, start, end, True)
        colon: cython.int = _find(self.text, ord(":"), arrow, end, True)
        slash: cython.int = _find(self.text, ord("/"), colon, end, True)
        if colon == end:
            return False
        source: cython.int = self.states.number(start, arrow)
        target: cython.int = self.states.number(arrow + 2, colon)
        letter: cython.int = self.letters.number(colon + 1, slash)
        return self._add(source, letter, target, self.labels.number(slash, end), start)

    @cython.cfunc
    def _cut_quak(self, start: cython.int, end: cython.int) -> cython.bint:
        colon: cython.int = _find(self.text, ord(":"), start, end, False)
        comma: cython.int = _find(self.text, ord(","), colon, end, False)
        arrow: cython.int = _find_arrow(self.text, comma, end, False)
        if arrow == end:
            return False
        source: cython.int = self.states.number(comma + 1, arrow)
        target: cython.int = self.states.number(arrow + 2, end)
        letter: cython.int = self.letters.number(start, colon)
        return self._add(source, letter, target, self.labels.number(colon + 1, comma), start)

    @cython.cfunc
    def _cut_aut(self, start: cython.int, end: cython.int) -> cython.bint:
        close: cython.int = _drop_blanks(self.text, start, end) - 1
        first: cython.int = _find(self.text, ord(","), start, close, False)
        last: cython.int = close
        while last > first and self.text[last] != ord(","):
            last -= 1
        if last == first or self.text[start] != ord("(") or self.text[close] != ord(")"):
            return False
        source: cython.int = self.states.number(start + 1, first)
        target: cython.int = self.states.number(last + 1, close)
        return self._add(source, self.letters.number(first + 1, last), target, 0, start)

    @cython.cfunc
    def _add(
        self,
        source: cython.int,
        letter: cython.int,
        target: cython.int,
        label: cython.int,
        offset: cython.int,
    ) -> cython.bint:
        at: cython.longlong = 5 * cython.cast(cython.longlong, self.count)
        i: cython.longlong
        if at == len(self.rows):
            rows: cython.int[::1] = array("i", [0]) * (2 * at)
            for i in range(at):
                rows[i] = self.rows[i]
            self.rows = rows
        self.rows[at], self.rows[at + 1], self.rows[at + 2] = source, letter, target
        self.rows[at + 3], self.rows[at + 4] = label, offset
        self.count += 1
        return True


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


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _key(text: cython.p_const_uchar, start: cython.int, end: cython.int) -> cython.longlong:
    key: cython.ulonglong = 1
    i: cython.int
    if end - start <= _SHORT:
        for i in range(start, end):
            key = key << 8 | text[i]
        return cython.cast(cython.longlong, key)
    for i in range(start, end):
        key = ((key + text[i]) * _MULTIPLIER) & _HASH_MASK
    return -1 - cython.cast(cython.longlong, key)
