"""Runs a program in examples/, as a reader of the manual would."""

import os
import subprocess
import sys
from pathlib import Path

from tests.docs.pages import ROOT

EXAMPLES = ROOT / "examples"
PICTURES = ROOT / "docs" / "pictures"


def output_of(*command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1"}
    done = subprocess.run(
        command, cwd=EXAMPLES, env=environment, capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
