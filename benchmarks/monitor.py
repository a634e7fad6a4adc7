"""Monitoring data consistency on long logs, against Polars just reading the same columns.

Both sides are whole processes, and the best of three runs. The ordinary logs are random reads,
writes, commits and idle steps; with keys, 1,000 connections interleave, and with times, which are
ISO 8601 in text, the weights are `dt`. Polars leaves times in text unparsed.
"""

import compileall
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polars as pl

import binwa
from benchmarks.harness import BINWA, Process, print_table, time_process

_PIECE = 2 * 10**6
_LETTERS = ["read", "write", "commit", "idle"]
_KINDS = [
    (".txt", ["event"]),
    (".csv", ["event"]),
    (".csv", ["key", "event"]),
    (".csv", ["time", "key", "event"]),
    (".jsonl", ["key", "event"]),
    (".parquet", ["event"]),
    (".parquet", ["key", "event"]),
    (".parquet", ["time", "key", "event"]),
]
_READERS = {
    ".txt": "pl.read_csv({path!r}, has_header=False)",
    ".csv": "pl.read_csv({path!r}, columns={columns!r})",
    ".jsonl": "pl.read_ndjson({path!r}, schema=dict.fromkeys({columns!r}, pl.String))",
    ".parquet": "pl.read_parquet({path!r}, columns={columns!r})",
}


def run(quick: bool) -> None:
    events = 10**6 if quick else 10**7
    compileall.compile_dir(Path(binwa.__file__).parent, quiet=2)  # As installing does for Polars.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header = ["log", "events", "binwa (s)", "Polars (s)", "binwa / Polars", "peak (MB)"]
        print_table(header, _against_polars(folder, events))
        print()
        header = ["response time on", "events", "binwa (s)", "of the ordinary log's", "peak (MB)"]
        print_table(header, _overlap(folder, events))
        print()
        print_table(["log", "events", "binwa (s)", "peak (MB)"], _memory(folder, 10 * events))


def _against_polars(folder: Path, events: int) -> Iterator[list[object]]:
    for suffix, columns in _KINDS:
        spec = _save(folder, _consistency(timed="time" in columns))
        path = _write(folder / f"log{suffix}", _ordinary(events, _LETTERS), columns)
        ours = _monitor(spec, path, columns, events, repeat=3)
        script = "import polars as pl; " + _READERS[suffix].format(path=str(path), columns=columns)
        theirs = time_process([sys.executable, "-c", script], repeat=3)
        path.unlink()
        ratio = ours.seconds / theirs.seconds
        name = f"{suffix[1:]}: {', '.join(columns)}"
        yield [name, events, ours.seconds, theirs.seconds, ratio, ours.peak_mb]


def _overlap(folder: Path, events: int) -> Iterator[list[object]]:
    spec = _save(folder, binwa.catalog.average_response_time())
    is_last = pl.col("i") == events - 1
    burst = pl.when(is_last).then(pl.lit("grant")).otherwise(pl.lit("request")).alias("event")
    logs = {
        "random requests and grants": _ordinary(events, ["request", "grant"]),
        "requests, then one grant": (piece.select(burst) for piece in _indices(events)),
    }
    seconds = []
    for name, pieces in logs.items():
        path = _write(folder / "log.txt", pieces, ["event"])
        ours = _monitor(spec, path, ["event"], events, repeat=3)
        seconds.append(ours.seconds)
        yield [name, events, ours.seconds, ours.seconds / seconds[0], ours.peak_mb]


def _memory(folder: Path, events: int) -> Iterator[list[object]]:
    spec, columns = _save(folder, _consistency()), ["key", "event"]
    for suffix in (".csv", ".parquet"):
        path = _write(folder / f"log{suffix}", _ordinary(events, _LETTERS), columns)
        ours = _monitor(spec, path, columns, events, repeat=1)
        path.unlink()
        yield [f"{suffix[1:]}: key, event", events, ours.seconds, ours.peak_mb]


def _consistency(timed: bool = False) -> binwa.Spec:
    return binwa.catalog.data_consistency(alphabet=_LETTERS, timed=timed)


def _monitor(spec: Path, log: Path, columns: list[str], events: int, repeat: int) -> Process:
    named = [] if log.suffix == ".txt" else [f"--{column}={column}" for column in columns]
    process = time_process([BINWA, "monitor", spec, log, *named, "--json"], repeat=repeat)
    if process.status or json.loads(process.stdout)["events"] != events:
        raise RuntimeError(f"the monitor failed on {log.name}: {process.stderr}")
    return process


def _save(folder: Path, spec: binwa.Spec) -> Path:
    path = folder / "spec.nwa"
    path.write_text(binwa.dumps(spec))
    return path


def _indices(events: int) -> Iterator[pl.DataFrame]:
    for start in range(0, events, _PIECE):
        yield pl.select(i=pl.int_range(start, min(start + _PIECE, events)))


def _ordinary(events: int, letters: list[str]) -> Iterator[pl.DataFrame]:
    key = "conn" + (pl.col("i").hash(1) % 1000).cast(pl.String)
    event = (pl.col("i").hash(2) % len(letters)).replace_strict(dict(enumerate(letters)))
    time = 1_700_000_000_000 + 10 * pl.col("i") + (pl.col("i").hash(3) % 10).cast(pl.Int64)
    columns = {"time": time.cast(pl.Datetime("ms")), "key": key, "event": event}
    return (piece.select(**columns) for piece in _indices(events))


def _write(path: Path, pieces: Iterator[pl.DataFrame], columns: list[str]) -> Path:
    frames = (piece.select(columns) for piece in pieces)
    if path.suffix == ".parquet":
        text = _write(path.with_suffix(".csv"), frames, columns)
        pl.scan_csv(text, try_parse_dates=True).sink_parquet(path)
        text.unlink()
        return path
    with path.open("wb") as file:
        for index, frame in enumerate(frames):
            if path.suffix == ".jsonl":
                frame.write_ndjson(file)
            else:
                frame.write_csv(file, include_header=path.suffix == ".csv" and not index)
    return path
