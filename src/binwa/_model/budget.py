"""Limits on time and memory, which long computations poll."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeAlias

from binwa._model.errors import LimitError

Progress: TypeAlias = Callable[[str, int], None]
"""Told now and then what is being done, and how many configurations have been built so far."""

OPEN_SEARCH_SECONDS = 10.0
_POLL_SECONDS = 0.05


class Budget:
    """What one question may spend. Loops call `check`, which raises `LimitError` once it is gone.

    Without `max_memory` (in bytes) the limit is half of what the machine or its container allows,
    which leaves room for the arrays that are built between two checks.
    """

    def __init__(
        self,
        timeout: float | None = None,
        max_memory: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.stage = "starting"
        self.explored = 0
        self._timeout = timeout
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._max_memory = max_memory
        self._progress = progress
        self._is_interrupted = False
        self._next_poll = time.monotonic() + _POLL_SECONDS

    def check(self, extra_bytes: int = 0) -> None:
        """Raise if time is up, or if memory is or would be after taking `extra_bytes` more."""
        if self._is_interrupted:
            raise KeyboardInterrupt
        now = time.monotonic()
        if self._deadline is not None and now > self._deadline:
            raise LimitError(f"the time limit of {self._timeout:g} s was reached")
        if now < self._next_poll and extra_bytes < 1 << 20:
            return
        self._next_poll = now + _POLL_SECONDS
        if self._max_memory is None:
            self._max_memory = _memory_allowed() // 2
        if _memory_used() + extra_bytes > self._max_memory:
            raise LimitError(f"the memory limit of {self._max_memory >> 20:,} MB was reached")
        if self._progress is not None:
            self._progress(self.stage, self.explored)

    def note(self, stop: BaseException) -> None:
        """Remember a Ctrl-C that was caught, so that the work around the catcher stops too."""
        self._is_interrupted |= isinstance(stop, KeyboardInterrupt)

    def open_search(self) -> AbstractContextManager[None]:
        """Give a search that might never end the default time limit, unless the user set one."""
        return self.at_most(OPEN_SEARCH_SECONDS) if self._deadline is None else nullcontext()

    @contextmanager
    def at_most(self, seconds: float) -> Iterator[None]:
        """Bring the deadline forward for a while."""
        before = self._timeout, self._deadline
        if self._deadline is None or time.monotonic() + seconds < self._deadline:
            self._timeout, self._deadline = seconds, time.monotonic() + seconds
        try:
            yield
        finally:
            self._timeout, self._deadline = before

    def extended(self, seconds: float) -> "Budget":
        """A budget like this one, with at least so much time left."""
        left = None if self._deadline is None else max(seconds, self._deadline - time.monotonic())
        return Budget(left, self._max_memory, self._progress)


STOPS = (LimitError, KeyboardInterrupt, MemoryError)
"""What ends a computation early. Whoever catches these answers with the bounds so far."""


def why_stopped(stop: BaseException) -> str:
    """The reason to report for one of `STOPS`."""
    if isinstance(stop, KeyboardInterrupt):
        return "the search was interrupted"
    return "memory ran out" if isinstance(stop, MemoryError) else str(stop)


def _memory_used() -> int:
    """The resident size of this process, or its peak where only that is known, or else 0."""
    try:
        with open("/proc/self/statm", "rb") as statm:
            return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform != "darwin":
            return 0
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _memory_allowed() -> int:
    """The least of physical memory, the container's limit and the cap on the address space."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        try:
            with open(path, "rb") as file:
                limits.append(int(file.read()))
        except (OSError, ValueError):
            continue
    return min(limit for limit in limits if limit > 0)
