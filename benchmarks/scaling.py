"""Data consistency on a generated model, up to a million states: time and memory against size."""

import tempfile
from pathlib import Path

from benchmarks.harness import print_table
from benchmarks.models import solve, write_consistency, write_store
from benchmarks.plot import Series, save_plot

MODELS = {"fill level": False, "scattered": True}


def run(quick: bool) -> None:
    sizes = [1_000, 10_000, 100_000] + ([] if quick else [1_000_000])
    rows, series = [], []
    with tempfile.TemporaryDirectory() as folder:
        spec = write_consistency(Path(folder, "spec.nwa"))
        for model, is_scattered in MODELS.items():
            systems = [write_store(Path(folder, f"{n}.aut"), n, is_scattered) for n in sizes]
            for question in ("min", "max"):
                runs = [solve(question, spec, system) for system in systems]
                (smaller, _), (largest, answer) = runs[-2:]
                cost = [answer["explored"], largest.seconds, largest.peak_mb]
                growth = [largest.seconds / smaller.seconds, largest.peak_mb / smaller.peak_mb]
                rows.append([model, question, answer["value"], *cost, *growth])
            points = [(n, process.seconds) for n, (process, _) in zip(sizes, runs, strict=True)]
            series.append(Series(f"max, {model}", points))
    print(f"At {sizes[-1]:,} states, with the ratios to {sizes[-2]:,} states:\n")
    header = ["model", "question", "value", "configurations", "time (s)", "peak (MB)"]
    print_table([*header, "time ratio", "memory ratio"], rows)
    save_plot("scaling", "states of the model", series)
