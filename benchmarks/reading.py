"""Reading a million transitions, against a Python loop that splits each line.

Each figure is the least CPU time of five alternating runs. Reading includes every check and
warning. The last row shows the cost of exactness: each distinct weight becomes a `Fraction`.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

import binwa
from benchmarks.harness import print_table, time_call

_ALPHABET = "alphabet: a0 a1 a2 a3\n"
_CHILD = "parent sup\ninitial: q\nq -> q : * / c\nchild c forward sum\naccepting: s1\n"
_load_quak = partial(binwa.load, parent="sup")

# The reader, the head of the file, and the line for source s, letter a, target t and weight w.
FORMATS: dict[str, tuple[Callable[[Path], object], str, str]] = {
    ".nwa system": (binwa.load_system, "system\ninitial: s0\n", "  s{s} -> s{t} : a{a}\n"),
    ".nwa system, quoted states": (
        binwa.load_system,
        'system\ninitial: "(s, 0)"\n',
        '  "(s, {s})" -> "(s, {t})" : a{a}\n',
    ),
    ".nwa parent": (
        binwa.load,
        _ALPHABET + "parent limavg\ninitial: s0\n",
        "  s{s} -> s{t} : a{a} / {w}\n",
    ),
    ".nwa child": (
        binwa.load,
        _ALPHABET + _CHILD + "initial: s0\n",
        "  s{s} -> s{t} : a{a} / {w}\n",
    ),
    "Aldebaran": (binwa.load_system, "des (0, {lines}, {states})\n", '({s},"a{a}",{t})\n'),
    "QuAK": (_load_quak, "", "a{a} : {w}, s{s} -> s{t}\n"),
}


def run(quick: bool) -> None:
    lines = 10**5 if quick else 10**6
    cases = [(name, states, 100) for name in FORMATS for states in (lines // 4, lines)]
    cases.append((".nwa parent", lines // 4, lines))
    header = ["file", "transitions", "states", "weights below", "split (s)", "read (s)", "ratio"]
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, (_row(Path(folder, "file"), lines, *case) for case in cases))


def _row(file: Path, lines: int, name: str, states: int, weights: int) -> list[object]:
    read, head, line = FORMATS[name]
    with file.open("w", encoding="utf-8") as out:
        out.write(head.format(lines=lines, states=states))
        out.writelines(_lines(line, lines, states, weights))
    rounds = [[time_call(partial(f, file))[0] for f in (_split, read)] for _ in range(5)]
    split, ours = map(min, zip(*rounds, strict=True))
    return [name, lines, states, weights if "{w}" in line else None, split, ours, ours / split]


def _lines(line: str, lines: int, states: int, weights: int) -> Iterator[str]:
    """Sources come in order and targets at random, which is the worst case for the cache."""
    random = Random(1)
    for i in range(lines):
        target = random.randrange(states) if i else 1
        yield line.format(s=i * states // lines, a=i % 4, t=target, w=random.randrange(weights))


def _split(file: Path) -> None:
    with file.open(encoding="utf-8") as lines:
        for line in lines:
            line.split()
