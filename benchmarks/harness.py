"""What benchmarks share: timing a call or a whole process, and printing a table. POSIX only."""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

BINWA = str(Path(sys.executable).with_name("binwa"))
"""The command that is installed beside this interpreter."""

# A child's peak memory counts that of the process that started it, so a small one does that.
_LAUNCHER = """
import json, os, signal, sys, time
report, timeout, *command = sys.argv[1:]
start = time.perf_counter()
child = os.posix_spawnp(command[0], command, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(timeout))
_, status, usage = os.wait4(child, 0)
signal.setitimer(signal.ITIMER_REAL, 0)
seconds = time.perf_counter() - start
peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
with open(report, "w") as file:
    cpu = usage.ru_utime + usage.ru_stime
    json.dump([seconds, cpu, peak, os.waitstatus_to_exitcode(status)], file)
"""


@dataclass(frozen=True)
class Process:
    """What one whole process took and gave. Its status is negative if a signal ended it."""

    seconds: float
    cpu_seconds: float
    peak_mb: float
    status: int
    stdout: str
    stderr: str
    timed_out: bool


def time_process(
    command: Sequence[object],
    *,
    timeout: float | None = None,
    repeat: int = 1,
    env: Mapping[str, str] | None = None,
) -> Process:
    """Run a command, with `env` added to the environment. Of several runs, give the fastest."""
    runs = [_time_once(command, timeout, env or {}) for _ in range(repeat)]
    return min(runs, key=lambda process: process.seconds)


def time_call(function: Callable[[], Result]) -> tuple[float, Result]:
    """The CPU seconds that a call takes, and its result."""
    start = time.process_time()
    result = function()
    return time.process_time() - start, result


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print("|", " | ".join(header), "|")
    print("|" + "---|" * len(header), flush=True)
    for row in rows:
        print("|", " | ".join(map(_cell, row)), "|", flush=True)


def skip(what: str, why: str) -> None:
    """Say that part of a benchmark cannot run here."""
    print(f"Skipped {what}: {why}.\n", flush=True)


def machine() -> str:
    """The hardware and the interpreter, in one line."""
    from binwa._kernels.loading import is_compiled

    processor = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        models = (line for line in cpuinfo.read_text().splitlines() if "model name" in line)
        processor = next(models, processor).rpartition(": ")[2]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}, {'' if is_compiled() else 'un'}compiled kernels"
    )


def _time_once(command: Sequence[object], timeout: float | None, env: Mapping[str, str]) -> Process:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "usage.json")
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, str(report), str(timeout or 0)]
        done = subprocess.run(
            [*launcher, *map(str, command)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            env={**os.environ, **env},
        )
        if done.returncode:
            raise OSError(f"cannot run {command[0]}:\n{done.stderr}")
        seconds, cpu_seconds, peak_mb, status = json.loads(report.read_text())
    timed_out = status < 0 and timeout is not None and seconds >= timeout
    return Process(seconds, cpu_seconds, peak_mb, status, done.stdout, done.stderr, timed_out)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}".rstrip(".")
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "-" if value is None else str(value).replace("|", "\\|")
