PYTHON ?= python3
BIN := .venv/bin

.PHONY: core test lint

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# Recompile the kernels that have changed.
core: .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace

test: core
	$(BIN)/python -m pytest --quiet --numprocesses auto

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
