"""The rows of expected.tsv: a command, a tab, its answer, a tab, and the reason.

KEY=VALUE after the answer fixes another key of the JSON object. `within V` marks a question outside
the classes known to be decidable, for which bounds around V will do if they say anything.
"""

import shlex
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent


class Row(NamedTuple):
    command: str
    expected: str
    others: dict
    may_bound: bool

    @property
    def arguments(self):
        return shlex.split(self.command)


def _row(line):
    command, answer = line.split("\t")[:2]
    expected, *others = answer.removeprefix("within ").split()
    return Row(command, expected, dict(o.split("=") for o in others), answer.startswith("within "))


ROWS = [_row(line) for line in (FOLDER / "expected.tsv").read_text("utf-8").splitlines()]
