"""Logs that are tables already: Parquet files, and the frames of Polars and of Arrow."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import polars as pl

from binwa._model.errors import InputError
from binwa._monitor.logs.arrow import FAILURES
from binwa._monitor.logs.fast import FastColumns
from binwa._monitor.logs.fast_times import cells_of
from binwa._monitor.logs.rows import Name, Rows, Selection, locate
from binwa._monitor.logs.source import Source
from binwa._monitor.logs.times import Clock


@contextmanager
def parquet(source: Source) -> Iterator[tuple[pl.LazyFrame, int]]:
    """The table and its length. Its index is at its end, so a stream is first copied to a file."""
    if source.path is not None and not source.is_compressed:
        yield _scan(source.path)
        return
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "log.parquet")
        with open(path, "wb") as copy:
            copy.writelines(source.chunks())
        yield _scan(path)


def _scan(path: str) -> tuple[pl.LazyFrame, int]:
    with _explained():
        table = pl.scan_parquet(os.path.abspath(path), glob=False, hive_partitioning=False)
        return table, table.select(pl.len()).collect().item()


def frame_rows(frame: Any, selection: Selection, clock: Clock, size: int) -> Iterator[Rows]:
    """The rows of a frame, which count from 1 in place of lines."""
    with _explained():
        if isinstance(frame, pl.Series):
            frame = frame.to_frame()
        table = (frame if isinstance(frame, pl.LazyFrame) else pl.DataFrame(frame)).lazy()
        schema = table.collect_schema()
        titles = schema.names()
        if len(titles) == 1 and not selection.names_columns:
            places: dict[Name, int] = {selection.text: 0}
        else:
            places = locate(selection.columns(), titles)
        chosen = {name: titles[place] for name, place in places.items()}
        for title in chosen.values():
            if schema[title].is_nested() or schema[title] == pl.Object:
                raise InputError(f"the column {title} holds {schema[title]}, not single values")
        table = table.select(pl.nth(sorted(set(places.values()))))
        fast, line = FastColumns(selection, clock), 0
        if isinstance(frame, pl.LazyFrame) and selection.match is None:
            types = {chosen[name]: dtype for name, dtype in fast.types().items()}
            table = table.with_columns(
                pl.nth(table.collect_schema().names().index(title)).cast(dtype)
                for title, dtype in types.items()
                if schema[title] == pl.String
            )
        for batch in table.collect_batches(chunk_size=size):
            columns = {name: batch[title] for name, title in chosen.items()}
            floats = (
                columns[name].dtype.is_float() for name in columns if name not in selection.time
            )
            is_plain = batch.height and selection.match is None and not any(floats)
            rows = fast.rows(columns, line) if is_plain else None
            yield rows or selection.rows(
                range(line + 1, line + 1 + batch.height),
                {name: cells_of(column) for name, column in columns.items()},
            )
            line += batch.height


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (*FAILURES, OSError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise InputError(f"the table cannot be read: {cause}") from None
