"""The command, run in this process, in a copy of the folder of known cases."""

import io
import json
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from binwa._cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    for file in (Path(__file__).parents[1] / "cases").glob("*.nwa"):
        shutil.copy(file, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("BINWA_TRACEBACK", raising=False)

    def run(line, stdin=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(stdin))
        status = main(shlex.split(line))
        return Outcome(status, *capsys.readouterr())

    return run
