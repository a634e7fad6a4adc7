"""`monitor`: a spec on whole logs."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import reduce
from operator import add
from typing import Any

from binwa._formats.files import FilePath
from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._monitor.logs.encoding import Encoder
from binwa._monitor.logs.reading import Sizes, file_name, read_log
from binwa._monitor.logs.rows import Selection
from binwa._monitor.logs.times import Clock
from binwa._monitor.measure import Measuring, Tell
from binwa._monitor.plan import Plan
from binwa._monitor.report import TOP, Report, checked_top
from binwa._monitor.tape import NO_FILE, Tape


def monitor(
    spec: Spec,
    log: Any,
    *,
    event: str | int | None = None,
    key: str | int | None = None,
    time: str | int | Sequence[str | int] | None = None,
    time_format: str | None = None,
    match: str | re.Pattern[str] | None = None,
    match_column: str | int | None = None,
    join: bool = False,
    top: int = TOP,
    values: FilePath | None = None,
    progress: Callable[[str, int, int | None], None] | None = None,
) -> Report:
    """The values of a spec on a finite log.

    The log is a path (`-` is standard input), an open file, a data frame, or an iterable of events
    or of records. A list of `pathlib.Path` is several logs, or with `join` the parts of one.

    `event`, `key` and `time` name columns or fields; `time` may be two, a date and a time of day.
    `time_format` is a unit (`s`, `ms`, `us`, `ns`, `days`), an order (`dmy`, `mdy`, `ymd`) or a
    pattern of `strptime`.

    `match` is a regular expression with the groups `event`, `key` and `time`, for raw
    lines or for `match_column`. The report lists `top` calls of each kind, and all calls are
    written to the CSV or Parquet file `values`. `progress` is told a stage, how much of it is done,
    and out of how much (None if that is not known).

    >>> import binwa
    >>> spec = binwa.catalog.average_response_time("request", "grant")
    >>> binwa.monitor(spec, ["request", "request", "grant"]).mean
    Fraction(3, 2)
    """
    is_several = isinstance(log, list | tuple) and log and isinstance(log[0], os.PathLike)
    logs = list(log) if is_several else [log]
    selection = Selection.of(event, key, time, match, match_column)
    groups = [logs] if join else [[each] for each in logs]
    return measure_logs(spec, groups, selection, time_format, top, values, progress)


def measure_logs(
    spec: Spec,
    groups: Sequence[Sequence[Any]],
    selection: Selection,
    time_format: str | None = None,
    top: int = TOP,
    values: FilePath | None = None,
    progress: Tell | None = None,
    sizes: Sizes = Sizes(),  # noqa: B008
) -> Report:
    """The sum of the reports on several logs, each of which is given as a list of its parts."""
    plan, top, reports = Plan(spec), checked_top(top), []
    tell = progress or (lambda stage, done, total: None)
    with ExitStack() as stack:
        writer = None
        if values is not None:
            from binwa._formats.files import check_distinct
            from binwa._monitor.values import writing_values

            logs = [log for group in groups for log in group]
            check_distinct(values, logs)
            writer = stack.enter_context(writing_values(values, with_files=len(logs) > 1))
        for group in groups:
            tape = Tape(sizes.memory_bytes)
            with closing(tape.store):
                _record(tape, spec, group, selection, Clock(time_format), sizes, tell)
                measuring = Measuring(plan, tape, tell, keep=writer is not None)
                reports.append(measuring.report(top))
                if writer is not None:
                    writer.write_tape(plan, tape, measuring.numbers, tell)
    return reduce(add, reports)


def _record(
    tape: Tape,
    spec: Spec,
    parts: Sequence[Any],
    selection: Selection,
    clock: Clock,
    sizes: Sizes,
    tell: Tell,
) -> None:
    encoder = Encoder(spec._alphabet, clock)
    tape.key_names = encoder.keys.names
    for log in parts:
        name = file_name(log)
        with blaming(name):
            for rows, done, total in read_log(
                log, selection, clock, spec.alphabet.__contains__, sizes
            ):
                tape.skipped += rows.skipped
                if rows.lines:
                    tape.append(name, **encoder.columns(rows))
                    tape.timed = rows.times is not None
                stage = f"reading {name or 'the log'}"
                tell(stage, *((done, total) if done and total else (tape.events, None)))


@contextmanager
def blaming(file: str | None) -> Iterator[None]:
    """Give an error the name of the log."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file or NO_FILE
        raise
    except UnicodeError:
        raise InputError(
            "the text is not in the encoding that it was opened with", file=file
        ) from None
