"""The least cycle mean, against LEMON's HowardMmc and Boost's minimum_cycle_ratio.

Each figure is the CPU time of the search alone, on a graph that is already built. Ours includes
the check of the potentials and the choice of a short cycle. The peers need a C++ compiler and
their headers (Debian: liblemon-dev, libboost-graph-dev).
"""

import os
import shutil
import subprocess
import tempfile
from array import array
from fractions import Fraction
from pathlib import Path
from random import Random

from benchmarks.cycle_graphs import FAMILIES
from benchmarks.harness import print_table, skip, time_call, time_process
from binwa._kernels.graph import Graph
from binwa._kernels.ratio import least_ratio

PEERS = {"LEMON": "liblemon-dev", "Boost": "libboost-graph-dev"}
PEER_SECONDS = 60


def run(quick: bool) -> None:
    nodes = 10**5 if quick else 10**6
    with tempfile.TemporaryDirectory() as folder:
        built = {name: _build(name, Path(folder)) for name in PEERS}
        peers = {name: program for name, program in built.items() if program}
        header = ["graph", "nodes", "edges", "cycle length", "binwa (s)"]
        header += [f"{name} (s)" for name in peers] + ["better peer / binwa", "optima"]
        print_table(header, (_row(name, nodes, peers, Path(folder, "graph")) for name in FAMILIES))


def _build(peer: str, folder: Path) -> Path | None:
    compiler = shutil.which(os.environ.get("CXX", "c++"))
    if compiler is None:
        skip(peer, "there is no C++ compiler")
        return None
    program, source = folder / peer, Path(__file__).with_name("cycle_peers.cpp")
    flags = ["-std=c++17", "-O3", "-DNDEBUG", f"-DPEER_{peer.upper()}"]
    if subprocess.run([compiler, *flags, source, "-o", program], capture_output=True).returncode:
        skip(peer, f"its driver does not compile; it needs the headers of {PEERS[peer]}")
        return None
    return program


def _row(family: str, nodes: int, peers: dict[str, Path], file: Path) -> list[object]:
    graph, weights = FAMILIES[family](nodes, Random(1))
    counts = array("q", [1]) * graph.edges
    seconds, (value, length) = time_call(lambda: _solve(graph, weights, counts))
    columns = array("i", [graph.nodes, graph.edges]), graph.first, graph.target, weights
    file.write_bytes(b"".join(columns))
    outcomes = {name: _ask(program, file) for name, program in peers.items()}
    finished = {name: outcome for name, outcome in outcomes.items() if not isinstance(outcome, str)}
    cells = [finished[name][0] if name in finished else outcomes[name] for name in peers]
    lead = min(time for time, _ in finished.values()) / seconds if finished else None
    means = {name: mean for name, (_, mean) in finished.items()}
    return [family, graph.nodes, graph.edges, length, seconds, *cells, lead, _compare(value, means)]


def _solve(graph: Graph, weights: "array[int]", counts: "array[int]") -> tuple[Fraction, int]:
    ratio = least_ratio(graph, weights, counts)
    assert ratio is not None
    return Fraction(ratio.value), len(ratio.cycle)


def _ask(program: Path, file: Path) -> tuple[float, Fraction] | str:
    """A peer's time and the mean of its cycle, or why it has none."""
    process = time_process([program, file], timeout=PEER_SECONDS)
    if process.status:
        return f"stopped at {PEER_SECONDS}" if process.timed_out else "crashed"
    seconds, weight, length = process.stdout.split()
    return float(seconds), Fraction(int(weight), int(length))


def _compare(ours: Fraction, theirs: dict[str, Fraction]) -> str | None:
    if any(mean < ours for mean in theirs.values()):
        raise AssertionError(f"a peer found a better cycle than {ours}: {theirs}")
    worse = [name for name, mean in theirs.items() if mean > ours]
    return f"{' and '.join(worse)} missed it" if worse else "equal" if theirs else None
