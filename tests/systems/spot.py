"""Spot's commands, for the tests that compare with them."""

import shutil
import subprocess

import pytest

needs_spot = pytest.mark.skipif(not shutil.which("ltl2tgba"), reason="Spot is not installed")


def spot(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)
    assert done.returncode < 2, done.stderr
    return done.stdout
