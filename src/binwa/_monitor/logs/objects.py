"""Logs that are Python objects: any iterable, and the data frames of pandas."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from binwa._model.errors import InputError
from binwa._monitor.logs.rows import Name, Rows, Selection, locate

_MOST_ITEMS = 1 << 16


def item_rows(items: Iterable[Any], selection: Selection, size: int) -> Iterator[Rows]:
    """Each item is an event, or a mapping, a tuple or an object that has the named fields."""
    remaining, done = iter(items), 0
    while batch := list(islice(remaining, min(size, _MOST_ITEMS))):
        lines = range(done + 1, done + 1 + len(batch))
        done += len(batch)
        if selection.names_columns or isinstance(batch[0], Mapping):
            cells = {name: _fields(batch, name, lines) for name in selection.columns()}
        else:
            cells = {selection.text: batch}
        yield selection.rows(lines, cells)


def _fields(items: list[Any], name: Name, lines: range) -> list[Any]:
    fields = []
    for line, item in zip(lines, items, strict=True):
        try:
            if isinstance(item, str):
                raise LookupError
            by_index = isinstance(name, int) or isinstance(item, Mapping)
            fields.append(item[name] if by_index else getattr(item, str(name)))
        except (LookupError, AttributeError, TypeError):
            raise InputError(f"item {line} of the log has no field {name!r}", line=line) from None
    return fields


def pandas_rows(frame: Any, selection: Selection, size: int) -> Iterator[Rows]:
    """The rows of a data frame or a series. A named index counts as a column."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    if frame.shape[1] == 1 and not selection.names_columns:
        places: dict[Name, int] = {selection.text: 0}
    else:
        if levels := [name for name in frame.index.names if name and name not in frame.columns]:
            frame = frame.reset_index(levels)
        places = locate(selection.columns(), [str(title) for title in frame.columns])
    for start in range(0, len(frame), size):
        part = frame.iloc[start : start + size]
        cells = {name: _cells(part.iloc[:, place]) for name, place in places.items()}
        yield selection.rows(range(start + 1, start + 1 + len(part)), cells)


def _cells(column: Any) -> list[Any]:
    cells = list(column.array) if column.dtype == "float32" else column.tolist()
    missing = column.isna().tolist()
    return [None if gone else cell for cell, gone in zip(cells, missing, strict=True)]
