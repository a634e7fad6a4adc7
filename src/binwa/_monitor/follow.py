"""A log that is still being written, through the online monitor."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import repeat

from binwa._model.spec import Spec
from binwa._monitor.batch import blaming
from binwa._monitor.logs.reading import Sizes, file_name, read_log
from binwa._monitor.logs.rows import Rows, Selection
from binwa._monitor.online import Monitor
from binwa._monitor.report import Report
from binwa._monitor.summary import Measurement

_SIZES = Sizes(block_bytes=1 << 16, fast_bytes=float("inf"))


def follow(
    spec: Spec,
    log: str,
    selection: Selection,
    time_format: str | None,
    top: int,
    emit: Callable[[list[Measurement]], None],
) -> Report:
    """Hand over the calls as they end, until the pipe closes or Ctrl-C is pressed."""
    live, skipped = Monitor(spec, time_format=time_format, top=top), 0
    live._file = file_name(log)
    batches = read_log(log, selection, live._clock, spec.alphabet.__contains__, _SIZES, True)
    with suppress(KeyboardInterrupt), blaming(live._file):
        for rows, _, _ in batches:
            with _uninterrupted():
                skipped += rows.skipped
                _feed(live, rows, emit)
    emit(live.close())
    return replace(live.report(), skipped=skipped)


def _feed(live: Monitor, rows: Rows, emit: Callable[[list[Measurement]], None]) -> None:
    live._clock.consult(rows.times or ())
    keys, times = (
        repeat(None) if cells is None else ("" if cell is None else cell for cell in cells)
        for cells in (rows.keys, rows.times)
    )
    ended = []
    try:
        for line, event, key, time in zip(rows.lines, rows.events, keys, times, strict=False):
            ended += live.feed(event, key=key, time=time, line=line)
    finally:
        emit(ended)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C, which in the middle of an event would lose calls."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    earlier = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
    if pressed:
        raise KeyboardInterrupt
