"""Imports go one way, as docs/architecture.md says."""

import ast
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "src" / "binwa"
LAYERS = [
    ["_model"],
    ["_kernels"],
    ["_systems"],
    ["_formats"],
    ["_lowering"],
    ["_evaluation"],
    ["_analysis"],
    ["_monitor"],
    ["_render"],
    ["catalog", "_api", "_verify", "_random"],
    ["_cli"],
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}
HOOKS = ("__str__", "_repr_svg_", "_repr_html_", "to_json")


def imported(node):
    """The packages of binwa that the code imports, outside the hooks by which objects show."""
    if isinstance(node, ast.ImportFrom) and node.module == "binwa":
        yield from (alias.name for alias in node.names if alias.name in RANK)
    elif isinstance(node, ast.ImportFrom) and node.module.startswith("binwa."):
        yield node.module.split(".")[1]
    elif not (isinstance(node, ast.FunctionDef) and node.name in HOOKS):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


@pytest.mark.parametrize("package", RANK)
def test_a_package_imports_only_from_those_before_it(package):
    files = [*(SOURCE / package).rglob("*.py"), *SOURCE.glob(f"{package}.py")]
    assert files
    later = {
        (file.name, name)
        for file in files
        for name in imported(ast.parse(file.read_text(encoding="utf-8")))
        if RANK[name] > RANK[package]
    }
    assert not later


def test_the_evaluator_shares_no_construction_with_the_solver():
    for file in (SOURCE / "_evaluation").rglob("*.py"):
        assert "_lowering" not in set(imported(ast.parse(file.read_text(encoding="utf-8"))))
