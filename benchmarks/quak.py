"""QuAK's five benchmark tables: the published question, and the exact optimum.

Each time is that of a whole binwa process, reading the file included. QuAK's times are those that
its authors published, for the solver alone and on other hardware.
"""

import csv
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks import quak_families
from benchmarks.harness import BINWA, Process, print_table, time_process
from benchmarks.plot import Series, save_plot

PUBLISHED = Path(__file__).with_name("quak_published")
TABLES = {
    "response_sup_sumplus_emptiness": ("sup", "sum+"),
    "response_limsupavg_sumplus_emptiness": ("limsupavg", "sum+"),
    "response_sup_sumb_universality": ("sup", "sum[-{k},{k}] prefix stick"),
    "resource_sup_max_emptiness": ("sup", "max"),
    "resource_limsupavg_max_emptiness": ("limsupavg", "max"),
}
TIMEOUT = 60


@dataclass(frozen=True)
class Instance:
    transitions: int
    published_seconds: float | None
    """None if QuAK did not solve it."""
    check: Process
    optimum: Process


def run(quick: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {table: _solve_table(table, Path(folder), quick) for table in TABLES}
    print_table(
        [
            "table",
            "instances",
            "QuAK solved",
            "QuAK's slowest (s)",
            "slowest check (s)",
            "slowest optimum (s)",
            "peak (MB)",
        ],
        (_summary(table, instances) for table, instances in results.items()),
    )
    everything = [instance for instances in results.values() for instance in instances]
    solved = [i for i in everything if i.published_seconds is not None]
    ours = [(i.transitions, i.optimum.seconds) for i in everything]
    theirs = [(i.transitions, i.published_seconds or 0.0) for i in solved]
    save_plot(
        "quak",
        "transitions in the file",
        [
            Series("binwa: exact optimum, whole process", ours),
            Series(f"QuAK: yes or no, published, {len(solved)} of {len(everything)}", theirs),
        ],
    )


def _solve_table(table: str, folder: Path, quick: bool) -> list[Instance]:
    with open(PUBLISHED / f"{table}.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    return [_solve(table, row, folder / "instance.txt") for row in (rows[::9] if quick else rows)]


def _solve(table: str, row: dict[str, str], path: Path) -> Instance:
    n, k = int(row["n"]), int(row["k"])
    components = getattr(quak_families, table.partition("_")[0])(n, k)
    path.write_text(quak_families.render(components))
    parent, child = TABLES[table]
    common = [path, "--json", "--parent", parent, "--child", child.format(k=k)]
    if table.endswith("universality"):
        threshold, question, value = ["--forall", ">= 1", "--accepted-only"], "min", 1
    else:
        threshold, question, value = ["--exists", f">= {k}"], "max", k
    check = time_process([BINWA, "check", *common, *threshold], timeout=TIMEOUT)
    optimum = time_process([BINWA, question, *common], timeout=TIMEOUT)
    if check.status or optimum.status or json.loads(optimum.stdout)["value"] != str(value):
        raise SystemExit(f"{table} ({n}, {k}) is not answered rightly: {check} {optimum}")
    published = float(row["seconds"]) if row["status"] == "OK" else None
    return Instance(sum(len(edges) for _, edges in components), published, check, optimum)


def _summary(table: str, instances: list[Instance]) -> list[object]:
    published = [i.published_seconds for i in instances if i.published_seconds is not None]
    return [
        table.replace("_", " "),
        len(instances),
        len(published),
        max(published, default=None),
        max(i.check.seconds for i in instances),
        max(i.optimum.seconds for i in instances),
        max(process.peak_mb for i in instances for process in (i.check, i.optimum)),
    ]
