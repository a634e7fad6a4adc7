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
    stopper = _Stopper()
    with stopper.listening(), blaming(live._file):
        for rows, _, _ in batches:
            with stopper.busy():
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


class _Stopper:
    """Ends the log at Ctrl-C or SIGTERM, but not within an event, which would lose calls."""

    def __init__(self) -> None:
        self._is_asked = self._is_busy = False

    @contextmanager
    def listening(self) -> Iterator[None]:
        is_main = threading.current_thread() is threading.main_thread()
        numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
        earlier = {number: signal.signal(number, self._stop) for number in numbers}
        try:
            with suppress(KeyboardInterrupt):
                yield
        finally:
            for number, handler in earlier.items():
                signal.signal(number, handler)

    @contextmanager
    def busy(self) -> Iterator[None]:
        self._is_busy = True
        yield
        self._is_busy = False
        if self._is_asked:
            raise KeyboardInterrupt

    def _stop(self, *_: object) -> None:
        self._is_asked = True
        if not self._is_busy:
            raise KeyboardInterrupt
