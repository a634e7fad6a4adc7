"""Numbers the distinct texts of one field of a file, without making a string of each.

Texts come in batches. A large hash table is slow for its cache misses, and a batch lets the
processor wait for many of them at once.
"""

from __future__ import annotations

from array import array

import cython

_MASK = cython.declare(cython.ulonglong, 0x7FFFFFFFFFFFFFFF)
_MULTIPLIER = cython.declare(cython.ulonglong, 0x1E3779B97F4A7C15)
_SHORT = cython.declare(cython.int, 7)


@cython.final
@cython.cclass
class Texts:
    """Distinct pieces of the data, numbered in order of appearance, in an open hash table.

    A short text is its own key. A longer one has a negative hash for its key, and is compared.
    """

    data: bytes
    text: cython.p_const_uchar
    count: cython.int
    bits: cython.int
    slots: cython.longlong[::1]  # Pairs of a key and 1 + the number of the text.
    spans: cython.int[::1]  # Pairs of a start and an end, where each text first stands.
    fetched: cython.longlong  # Keeps the compiler from dropping the reads of `_fetch`.

    def __init__(self, data: bytes) -> None:
        self.data = self.text = data
        self.count = self.fetched = 0
        self.bits = 4
        self.slots = array("q", [0]) * (2 << self.bits)
        self.spans = array("i", [0]) * ((1 << self.bits) + 2)

    def numbers(self, spans: cython.int[::1], size: cython.int) -> array[int]:
        """The numbers of the first `size` texts, each given by its start and its end."""
        result: array[int] = array("i", [0]) * size
        numbers: cython.int[::1] = result
        keys: cython.longlong[::1] = array("q", [0]) * size
        i: cython.int
        for i in range(size):
            keys[i] = _key(self.text, spans[2 * i], spans[2 * i + 1])
        self._fetch(keys)
        for i in range(size):
            numbers[i] = self._number(keys[i], spans[2 * i], spans[2 * i + 1])
        return result

    def strings(self, quotes: bytes | None = None) -> list[str]:
        """Each text, less as many characters at either end as `quotes` says for it."""
        strings: list[str] = []
        cut: cython.int
        i: cython.int
        for i in range(self.count):
            cut = 0 if quotes is None else quotes[i]
            start: cython.int = self.spans[2 * i] + cut
            end: cython.int = self.spans[2 * i + 1] - cut
            strings.append(self.text[start:end].decode("utf-8"))
        return strings

    def offset(self, number: cython.int) -> cython.int:
        """Where the text with that number first stands."""
        return self.spans[2 * number]

    def made_of(self, allowed: bytes, quoted: cython.bint = False) -> bytes:
        """The mask of the texts that have only bytes b with `allowed[b]` set, and at least one.

        With `quoted`, it is the mask of the texts that have such bytes between two double quotes.
        """
        result = bytearray(self.count)
        mask: cython.uchar[::1] = result
        table: cython.p_const_uchar = allowed
        i: cython.int
        for i in range(self.count):
            at: cython.int = self.spans[2 * i] + quoted
            end: cython.int = self.spans[2 * i + 1] - quoted
            if at < end and (not quoted or self.text[at - 1] == self.text[end] == ord('"')):
                while at < end and table[self.text[at]]:
                    at += 1
                mask[i] = at == end
        return bytes(result)

    @cython.cfunc
    def _fetch(self, keys: cython.longlong[::1]) -> cython.void:
        """Read what the look-ups will need, in loops whose steps do not wait for each other."""
        total: cython.longlong = 0
        i: cython.int
        for i in range(len(keys)):
            total += self.slots[2 * self._home(keys[i]) + 1]
        for i in range(len(keys)):
            if keys[i] < 0:
                number: cython.longlong = max(self.slots[2 * self._home(keys[i]) + 1] - 1, 0)
                total += self.text[self.spans[2 * number]]
        self.fetched = total

    @cython.cfunc
    def _number(self, key: cython.longlong, start: cython.int, end: cython.int) -> cython.int:
        slot: cython.longlong = self._home(key)
        while self.slots[2 * slot + 1]:
            found: cython.int = cython.cast(cython.int, self.slots[2 * slot + 1] - 1)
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
        mixed: cython.ulonglong = (cython.cast(cython.ulonglong, key) * _MULTIPLIER) & _MASK
        mixed = ((mixed ^ mixed >> 32) * _MULTIPLIER) & _MASK
        return cython.cast(cython.longlong, mixed >> (63 - self.bits))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is(self, number: cython.int, start: cython.int, end: cython.int) -> cython.bint:
        first: cython.int = self.spans[2 * number]
        if self.spans[2 * number + 1] - first != end - start:
            return False
        while start < end and self.text[first] == self.text[start]:
            first, start = first + 1, start + 1
        return start == end

    @cython.cfunc
    def _grow(self) -> cython.void:
        slots: cython.longlong[::1] = self.slots
        spans: cython.int[::1] = self.spans
        i: cython.longlong
        self.bits += 1
        self.slots = array("q", [0]) * (cython.cast(cython.longlong, 2) << self.bits)
        self.spans = array("i", [0]) * ((1 << self.bits) + 2)
        for i in range(2 * self.count):
            self.spans[i] = spans[i]
        for i in range(1 << (self.bits - 1)):
            if slots[2 * i + 1]:
                slot: cython.longlong = self._home(slots[2 * i])
                while self.slots[2 * slot + 1]:
                    slot = (slot + 1) & ((1 << self.bits) - 1)
                self.slots[2 * slot], self.slots[2 * slot + 1] = slots[2 * i], slots[2 * i + 1]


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
        key = ((key ^ text[i]) * _MULTIPLIER) & _MASK
    return -1 - cython.cast(cython.longlong, key)
