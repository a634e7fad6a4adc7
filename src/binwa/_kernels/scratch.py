"""Zeroed working memory for the kernels.

A large block comes straight from the operating system, which clears a page only when it is first
used. So a search that ends early pays for what it visits, and not for the size of the graph.
"""

from array import array
from contextlib import suppress
from typing import Any, Literal

_LARGE = 1 << 16


def zeros(typecode: Literal["B", "i", "q"], size: int, *, sparse: bool = False) -> Any:
    """An array or a memoryview of zeros. Unless it is `sparse`, all of it is likely to be used."""
    if size < _LARGE:
        return array(typecode, [0]) * size
    import mmap

    try:
        block = mmap.mmap(-1, size * array(typecode).itemsize, access=mmap.ACCESS_COPY)
    except OSError as error:
        raise MemoryError from error
    if not sparse and hasattr(mmap, "MADV_HUGEPAGE"):
        with suppress(OSError):  # Huge pages make random access faster, where they are on offer.
            block.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(block).cast(typecode)
