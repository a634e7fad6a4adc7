"""Many configurations: the compiled core against the uncompiled one, and memory at 10^7."""

import tempfile
from pathlib import Path

import binwa
from benchmarks.harness import print_table
from benchmarks.models import solve


def run(quick: bool) -> None:
    small, large = (200, 600) if quick else (1_420, 4_480)
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "spec.nwa")
        spec.write_text(binwa.dumps(binwa.catalog.average_response_time("request", "grant")))
        runs = [
            (core, *solve("max", spec, _write_server(Path(folder, "server.aut"), deadline), **env))
            for core, deadline, env in [
                ("uncompiled", small, {"BINWA_UNCOMPILED": "1"}),
                ("compiled", small, {}),
                ("compiled", large, {}),
            ]
        ]
    (_, slow, slow_answer), (_, fast, fast_answer), _ = runs
    if slow_answer != fast_answer:
        raise SystemExit(f"the cores disagree: {slow_answer} {fast_answer}")
    print_table(
        ["core", "configurations", "value", "time (s)", "peak (MB)"],
        ([core, a["explored"], a["value"], p.seconds, p.peak_mb] for core, p, a in runs),
    )
    print(f"\nThe compiled core is {slow.seconds / fast.seconds:.1f} times as fast.")


def _write_server(path: Path, deadline: int) -> Path:
    """A server that grants at any time up to a deadline after the oldest request.

    A configuration is an age and a number of pending requests: about half the deadline squared.
    """
    edges = [(0, "idle", 0), (0, "request", 1)]
    for age in range(1, deadline + 1):
        edges.append((age, "grant", 0))
        edges += [(age, letter, age + 1) for letter in ("request", "idle") if age < deadline]
    lines = [f'({source},"{letter}",{target})' for source, letter, target in edges]
    path.write_text("\n".join([f"des (0,{len(edges)},{deadline + 1})", *lines, ""]))
    return path
