PYTHON ?= python3
BIN := .venv/bin

.PHONY: bench core demo test lint

# pip leaves the kernels to `core`, or they would be compiled twice.
.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo 'binwa needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.11'; exit 1; }
	$(PYTHON) -m venv .venv
	BINWA_UNCOMPILED=1 $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# Recompile the kernels that have changed. Bytecode more than halves the time of a small run.
core: .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q src

demo: core
	@PATH="$(abspath $(BIN)):$$PATH" sh examples/demo.sh

test: core
	$(BIN)/python -m pytest --quiet --numprocesses auto

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: core
	$(BIN)/python -m benchmarks
