"""A seeded slice of the fuzzer, on the kernels in use and on their source."""

import os
import subprocess
import sys
from pathlib import Path

from tests.formats.fuzz import TARGETS, fuzz


def test_damaged_input_is_read_or_refused():
    outcomes = fuzz(range(4000))
    assert len(outcomes) == 2 * len(TARGETS)
    assert min(outcomes.values()) > 10


def test_the_uncompiled_kernels_agree():
    run = subprocess.run(
        [sys.executable, "-m", "tests.formats.fuzz", "900"],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "BINWA_UNCOMPILED": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    expected = [f"{kind} {outcome} {n}" for (kind, outcome), n in sorted(fuzz(range(900)).items())]
    assert run.stdout.splitlines() == expected
