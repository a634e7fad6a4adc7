"""Short texts as `Coded` columns, by the kernel's hash table, which beats Polars' own."""

import sys
from array import array
from collections.abc import Iterable

from binwa._kernels.loading import is_compiled
from binwa._kernels.scan_text import ShortNames, count_bytes
from binwa._monitor.logs.rows import Coded
from binwa._monitor.logs.source import decoded
from binwa._monitor.tape import zeros


class ShortCoder:
    """Numbers one column from batch to batch. After one long text, it gives None for good."""

    def __init__(self) -> None:
        self._table = ShortNames() if sys.byteorder == "little" and is_compiled() else None
        self.names: list[str] = []

    def of_lines(self, block: bytes) -> Coded | None:
        if self._table is None:
            return None
        codes = zeros("I", count_bytes(block, ord("\n")))
        return self._result(self._table.of_lines(block, codes), codes)

    def of_views(self, pieces: Iterable[memoryview], length: int) -> Coded | None:
        if self._table is None:
            return None
        codes, done = zeros("I", length), 0
        for piece in pieces:
            size = len(piece) // 16
            if not self._table.of_views(piece.cast("Q"), memoryview(codes)[done : done + size]):
                break
            done += size
        return self._result(done == length, codes)

    def _result(self, fits: bool, codes: "array[int]") -> Coded | None:
        if not fits or self._table is None:
            self._table = None
            return None
        self.names += map(decoded, self._table.since(len(self.names)))
        return Coded(codes, self.names)


def count(block: bytes, character: str) -> int:
    """How often a character occurs."""
    return count_bytes(block, ord(character)) if is_compiled() else block.count(ord(character))
