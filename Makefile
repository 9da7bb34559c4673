PYTHON ?= python3
BIN := .venv/bin
TORCH ?= torch==2.13.0
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
FOR_TESTS := .venv/installed-dev $(if $(shell command -v npm),tests/signalk/node_modules)

.PHONY: demo test test-long test-training test-lowest lint bench learning library weather

demo: .venv/installed
	$(BIN)/autopilot demo

test: $(FOR_TESTS)
	$(PYTEST)

test-long: $(FOR_TESTS)
	$(PYTEST) -m long

test-training: .venv/installed-dev learning
	$(PYTEST) -m training tests/policies/learning

# A short test on the oldest version of each library that is declared.
test-lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct '.[coasts,forecast,imu]'
	$(BIN)/uv pip install --quiet --python build/lowest pytest hypothesis
	build/lowest/bin/pytest -m '' tests/test_installed.py tests/release/test_formats.py tests/autopilot/imu

learning: .venv/installed-learning

# Takes many hours on two cores. BENCH may name some, or give options.
bench: .venv/installed learning
	$(BIN)/python -m benchmarks $(BENCH)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Solves the demo boat's policies again, after a change to its polar or to the solver.
library: .venv/installed
	rm -f policies/library/*.npz
	$(BIN)/autopilot solve policies/library/demo.yaml --into policies/library

# Writes the forecast of the scenario `first-passage` again.
weather: .venv/installed-dev
	$(BIN)/python -m hil.passage_weather

# Without npm, the tests that use canboatjs and Signal K are skipped.
tests/signalk/node_modules: tests/signalk/package.json
	npm install --prefix tests/signalk --ignore-scripts --omit=optional --no-package-lock --no-audit --no-fund
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-learning: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check $(TORCH) --editable '.[learning]'
	@touch $@ .venv/installed

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/installed
