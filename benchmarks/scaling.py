"""Data consistency on a generated model, up to a million states: time and memory against size."""

import tempfile
from pathlib import Path

from benchmarks.harness import print_table
from benchmarks.models import solve, write_consistency, write_store
from benchmarks.plot import Series, save_plot


def run(quick: bool) -> None:
    sizes = [1_000, 10_000, 100_000] + ([] if quick else [1_000_000])
    rows, times = [], {"min": [], "max": []}
    with tempfile.TemporaryDirectory() as folder:
        spec = write_consistency(Path(folder, "spec.nwa"))
        systems = {size: write_store(Path(folder, f"{size}.aut"), size) for size in sizes}
        for question, points in times.items():
            smaller = None
            for size, system in systems.items():
                process, answer = solve(question, spec, system)
                growth = [None, None]
                if smaller is not None:
                    growth = [process.seconds / smaller.seconds, process.peak_mb / smaller.peak_mb]
                cost = [answer["explored"], process.seconds, process.peak_mb]
                rows.append([question, size, answer["value"], *cost, *growth])
                points.append((size, process.seconds))
                smaller = process
    header = ["question", "states", "value", "configurations", "time (s)", "peak (MB)"]
    print_table([*header, "time ratio", "memory ratio"], rows)
    save_plot("scaling", "states of the model", [Series(*item) for item in times.items()])
