PYTHON ?= python3
BIN := .venv/bin
# Without cached bytecode each of the many processes that the tests start would compile its libraries anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test bench faults lock

demo: .venv/installed
	$(BIN)/logrobot demo

test: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n 3

# Both need Linux and Dovecot. docs/benchmark.md and docs/limits.md have their figures.
bench: .venv/installed
	$(BIN)/python -m tests.bench

faults: .venv/installed
	$(BIN)/python -m tests.bench.faults

# Pins every dependency, with hashes, after a change to pyproject.toml. Needs uv.
lock:
	uv pip compile pyproject.toml --group dev --universal --python-version 3.11 --generate-hashes \
		--no-header --no-annotate --quiet -o requirements.lock

.venv/installed: requirements.lock pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --no-deps --require-hashes -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
