"""A small spec and model, as a whole process, against an interpreter that does nothing."""

import sys
import tempfile
from pathlib import Path

from benchmarks.harness import BINWA, print_table, time_process
from benchmarks.models import write_consistency, write_store


def run(quick: bool) -> None:
    repeat = 5 if quick else 30
    with tempfile.TemporaryDirectory() as folder:
        spec = write_consistency(Path(folder, "spec.nwa"))
        system = write_store(Path(folder, "store.aut"), 16)
        commands = {
            "python -c pass": [sys.executable, "-c", "pass"],
            "binwa min SPEC": [BINWA, "min", spec],
            "binwa max SPEC --system MODEL": [BINWA, "max", spec, "--system", system],
        }
        runs = {name: time_process(command, repeat=repeat) for name, command in commands.items()}
    if any(process.status for process in runs.values()):
        raise SystemExit(f"a command failed: {runs}")
    nothing = runs["python -c pass"].seconds
    print_table(
        ["command", f"fastest of {repeat} (ms)", "ratio"],
        ([f"`{name}`", 1000 * p.seconds, p.seconds / nothing] for name, p in runs.items()),
    )
