"""The raw text of a log: counting its bytes and rows, and numbering the short texts of a column.

A text of up to 12 bytes is a *view* as Arrow lays it out: its length in 4 bytes, then the text,
padded with zeros. Read as two little-endian words, equal texts are equal pairs.
"""

from array import array

import cython


@cython.final
@cython.cclass
class ShortNames:
    """Numbers texts in order of appearance. Each method gives False at a text that is too long."""

    count: cython.Py_ssize_t
    shift: cython.int
    slots: cython.int[::1]  # A text's number, or -1.
    words: cython.ulonglong[::1]  # Two for each number.

    def __init__(self) -> None:
        self.count, self.shift = 0, 64 - 12
        self.slots = array("i", [-1]) * (1 << 12)
        self.words = array("Q", [0]) * (1 << 11)

    def of_views(self, views: cython.ulonglong[::1], codes: cython.uint[::1]) -> bool:
        length_bits: cython.ulonglong = 0xFFFFFFFF
        i: cython.Py_ssize_t
        for i in range(len(codes)):
            if views[2 * i] & length_bits > 12:
                return False
            codes[i] = self.number(views[2 * i], views[2 * i + 1])
        return True

    def of_lines(self, text: bytes, codes: cython.uint[::1]) -> bool:
        """Number the lines of a text that ends with a line feed."""
        data: cython.p_const_uchar = text
        at: cython.Py_ssize_t = 0
        i: cython.Py_ssize_t
        length: cython.int
        byte: cython.ulonglong
        low: cython.ulonglong
        high: cython.ulonglong
        for i in range(len(codes)):
            length, low, high = 0, 0, 0
            while data[at] != 10:
                byte = data[at]
                if length < 4:
                    low |= byte << (32 + 8 * length)
                elif length < 12:
                    high |= byte << (8 * length - 32)
                else:
                    return False
                length += 1
                at += 1
            codes[i] = self.number(low | length, high)
            at += 1
        return True

    def since(self, start: cython.Py_ssize_t) -> list[bytes]:
        """The texts from that number on."""
        views = bytes(memoryview(self.words)[2 * start : 2 * self.count])
        return [views[at + 4 : at + 4 + views[at]] for at in range(0, len(views), 16)]

    @cython.cfunc
    @cython.inline
    def number(self, low: cython.ulonglong, high: cython.ulonglong) -> cython.int:
        at: cython.Py_ssize_t = self.slot(low, high)
        if self.slots[at] < 0:
            return self.add(at, low, high)
        return self.slots[at]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def slot(self, low: cython.ulonglong, high: cython.ulonglong) -> cython.Py_ssize_t:
        """Where the pair is, or belongs. Fibonacci hashing, and linear probing."""
        golden: cython.ulonglong = 0x9E3779B97F4A7C15
        word: cython.ulonglong = 0xFFFFFFFFFFFFFFFF
        mixed: cython.ulonglong = (high * golden + low) & word
        at: cython.Py_ssize_t = ((mixed ^ (mixed >> 32)) * golden & word) >> self.shift
        held: cython.Py_ssize_t = self.slots[at]
        while held >= 0 and (self.words[2 * held] != low or self.words[2 * held + 1] != high):
            at = (at + 1) & (len(self.slots) - 1)
            held = self.slots[at]
        return at

    @cython.cfunc
    def add(
        self, at: cython.Py_ssize_t, low: cython.ulonglong, high: cython.ulonglong
    ) -> cython.int:
        k: cython.Py_ssize_t
        self.slots[at] = self.count
        self.words[2 * self.count], self.words[2 * self.count + 1] = low, high
        self.count += 1
        if 2 * self.count == len(self.words):
            self.words = array("Q", bytes(memoryview(self.words))) * 2
            self.slots = array("i", [-1]) * (2 * len(self.slots))
            self.shift -= 1
            for k in range(self.count):
                self.slots[self.slot(self.words[2 * k], self.words[2 * k + 1])] = k
        return self.count - 1


def count_bytes(text: bytes, byte: cython.uchar) -> cython.Py_ssize_t:
    """As `text.count`, in a form that compilers turn into vector code."""
    data: cython.p_const_uchar = text
    whole: cython.Py_ssize_t = len(text) // 128
    total: cython.Py_ssize_t = 0
    part: cython.uchar
    block: cython.Py_ssize_t
    i: cython.Py_ssize_t
    for block in range(whole):
        part = 0
        for i in range(128):
            part += data[128 * block + i] == byte
        total += part
    for i in range(128 * whole, len(text)):
        total += data[i] == byte
    return total


def count_rows(text: bytes, separator: cython.uchar, width: cython.Py_ssize_t) -> cython.Py_ssize_t:
    """The lines of a text, if each is a CSV row of so many cells, quoted by the book; or -1."""
    data: cython.p_const_uchar = text
    end: cython.Py_ssize_t = len(text)
    at: cython.Py_ssize_t = 0
    rows: cython.Py_ssize_t = 0
    cells: cython.Py_ssize_t = 0
    while at < end:  # The text ends with a line feed, which stops every inner loop.
        if data[at] != 34:
            while data[at] != separator and data[at] != 10 and data[at] != 34:
                at += 1
        else:
            while data[at] == 34:  # A doubled quote closes the cell and opens it again.
                at += 1
                while data[at] != 34:
                    if data[at] == 10:
                        return -1
                    at += 1
                at += 1
        cells += 1
        if data[at] == 10 and cells == width:
            rows, cells = rows + 1, 0
        elif data[at] != separator:
            return -1
        at += 1
    return rows
