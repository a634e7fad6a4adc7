"""The same source, compiled and uncompiled."""

import os
import subprocess
import sys
from array import array
from pathlib import Path

import pytest

from binwa._kernels import costs
from binwa._kernels.loading import exactly, is_compiled, uncompiled

ROOT = Path(__file__).parents[2]
GRAPH_TESTS = ["graph", "components", "paths", "ratio"]


def run_uncompiled(*arguments):
    environment = {**os.environ, "BINWA_UNCOMPILED": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True)


def test_the_uncompiled_twin_is_the_source_and_is_loaded_once():
    twin = uncompiled(costs)
    assert twin.__file__.endswith("costs.py")
    assert twin is uncompiled(costs) is uncompiled(twin)
    assert (twin is costs) != is_compiled()


@pytest.mark.parametrize(
    "numbers", [[1, 2], array("q", [2**63 - 1, 1]), [-(2**63), -1], [2**63, 1], [10**40, -(10**40)]]
)
def test_results_are_exact_on_either_side_of_the_64_bit_limit(numbers):
    assert exactly(costs.total, numbers, [0, 1]) == sum(numbers)


@pytest.mark.skipif(not is_compiled(), reason="the kernels are not compiled")
def test_compiled_arithmetic_does_not_wrap():
    with pytest.raises(OverflowError):
        costs.total(array("q", [2**63 - 1, 1]), array("q", [0, 1]))


def test_the_environment_can_force_the_source():
    code = "from binwa._kernels import costs, loading; print(loading.is_compiled(), costs.__file__)"
    output = run_uncompiled("-c", code).stdout.strip()
    assert output.startswith("False ")
    assert output.endswith("costs.py")


@pytest.mark.skipif(not is_compiled(), reason="this run is itself the uncompiled one")
def test_the_graph_kernels_pass_their_tests_uncompiled():
    files = [f"tests/kernels/test_{name}.py" for name in GRAPH_TESTS]
    done = run_uncompiled("-m", "pytest", "--quiet", "-p", "no:cacheprovider", *files)
    assert done.returncode == 0, done.stdout
