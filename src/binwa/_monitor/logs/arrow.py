"""The memory of a Polars column, through the Arrow C stream interface, which needs no NumPy."""

import ctypes
from array import array
from collections.abc import Iterator

import polars as pl

FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)

_RELEASE = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_GET = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
_OPEN_CAPSULE = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_WIDTHS = {b"I": 4, b"l": 8, b"vu": 16}
"""The bytes of one value, in each of Arrow's formats that is in use."""


class _Schema(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_char_p) for name in ("format", "name", "metadata")),
        *((name, ctypes.c_int64) for name in ("flags", "n_children")),
        *((name, ctypes.c_void_p) for name in ("children", "dictionary")),
        ("release", _RELEASE),
        ("private_data", ctypes.c_void_p),
    )


class _Array(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int64) for name in ("length", "null_count", "offset")),
        *((name, ctypes.c_int64) for name in ("n_buffers", "n_children")),
        ("buffers", ctypes.POINTER(ctypes.c_void_p)),
        *((name, ctypes.c_void_p) for name in ("children", "dictionary")),
        ("release", _RELEASE),
        ("private_data", ctypes.c_void_p),
    )


def pieces(series: pl.Series) -> Iterator[memoryview]:
    """The bytes of a column without nulls. Each piece is valid until the next is asked for.

    Texts come as views of 16 bytes. A column in a format that is not in use gives no pieces.
    """
    capsule = series.__arrow_c_stream__()
    stream = _OPEN_CAPSULE(capsule, b"arrow_array_stream")
    get_schema, get_next = map(_GET, ctypes.cast(stream, ctypes.POINTER(ctypes.c_void_p))[:2])
    if get_schema(stream, ctypes.byref(schema := _Schema())):
        return
    width = _WIDTHS.get(schema.format)
    schema.release(ctypes.byref(schema))
    while width and not get_next(stream, ctypes.byref(chunk := _Array())) and chunk.release:
        try:
            if chunk.length:
                start = chunk.buffers[1] + chunk.offset * width
                memory = (ctypes.c_char * (chunk.length * width)).from_address(start)
                yield memoryview(memory).cast("B")
        finally:
            chunk.release(ctypes.byref(chunk))


def to_array(series: pl.Series, typecode: str) -> "array[int]":
    """A copy of a column of integers without nulls, whose width is the typecode's."""
    column = array(typecode)
    for piece in pieces(series):
        column.frombytes(piece)
    assert len(column) == len(series)
    return column
