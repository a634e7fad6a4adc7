"""Any log as `Rows`: the choice of a reader."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from binwa._model.errors import InputError
from binwa._monitor.logs.objects import item_rows, pandas_rows
from binwa._monitor.logs.rows import Rows, Selection
from binwa._monitor.logs.source import BLOCK_BYTES, name_of, opened
from binwa._monitor.logs.text import FAST_BYTES, TextReader
from binwa._monitor.logs.times import Clock
from binwa._monitor.tape import MEMORY_BYTES


@dataclass(frozen=True)
class Sizes:
    """How a log is cut up. No result depends on these."""

    rows: int = 1 << 19
    block_bytes: int = BLOCK_BYTES
    fast_bytes: float = FAST_BYTES
    memory_bytes: int = MEMORY_BYTES


def file_name(log: Any) -> str | None:
    """What messages call the log, or None if it is no file."""
    is_file = isinstance(log, str | os.PathLike) or (hasattr(log, "read") and not _is_frame(log))
    return name_of(log) if is_file else None


def read_log(
    log: Any,
    selection: Selection,
    clock: Clock,
    is_letter: Callable[[str], bool],
    sizes: Sizes,
    follow: bool = False,
) -> Iterator[tuple[Rows, int | None, int | None]]:
    """Each batch of rows, with how much of the log is read and out of how much, as far as known."""
    name = file_name(log)
    if name is None:
        yield from ((rows, None, None) for rows in _object_rows(log, selection, clock, sizes.rows))
        return
    with opened(log, sizes.block_bytes, follow) as source:
        if not source.is_parquet:
            reader = TextReader(source.blocks(), selection, clock, is_letter, sizes.fast_bytes)
            yield from ((rows, source.done, source.size) for rows in reader.rows(name))
            return
        if follow:
            raise InputError("a Parquet file cannot be followed, since it does not grow")
        from binwa._monitor.logs.frames import frame_rows, parquet

        with parquet(source) as (table, length):
            for rows in frame_rows(table, selection, clock, sizes.rows):
                yield rows, rows.lines[-1] if rows.lines else None, length


def _is_frame(log: Any) -> bool:
    return _is_pandas(log) or hasattr(log, "__arrow_c_stream__") or hasattr(log, "collect_schema")


def _is_pandas(log: Any) -> bool:
    return any(kind.__module__.startswith("pandas") for kind in type(log).__mro__) and hasattr(
        log, "iloc"
    )


def _object_rows(log: Any, selection: Selection, clock: Clock, size: int) -> Iterator[Rows]:
    if _is_pandas(log):
        return pandas_rows(log, selection, size)
    if _is_frame(log):
        from binwa._monitor.logs.frames import frame_rows

        return frame_rows(log, selection, clock, size)
    if isinstance(log, bytes | dict) or not isinstance(log, Iterable):
        raise InputError(
            f"a log is a path, an open file, a data frame or an iterable, not {type(log).__name__}"
        )
    return item_rows(log, selection, size)
