PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo test lint pins mutants fuzz bench docs package

demo: $(INSTALLED)
	$(BIN)/quakegrid run demo -o out/demo

test: $(INSTALLED)
	$(BIN)/pytest -n 2 --dist worksteal --nbmake --nbmake-timeout=900 tests notebooks

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutants: $(INSTALLED)-mutants
	PYTHONPATH=tests $(BIN)/python -m mutation $(ARGS)

fuzz: $(INSTALLED)-fuzz
	PYTHONPATH=tests $(BIN)/python -m fuzzing $(ARGS)

pins: $(INSTALLED)
	PYTHONPATH=tests:$$PYTHONPATH $(BIN)/python -m pins.pinning

bench: export OMP_NUM_THREADS = 1
bench: $(INSTALLED)
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/detailed.py
	$(BIN)/python benchmarks/own_model.py
	$(BIN)/python benchmarks/floors.py
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/studies.py
	$(BIN)/python benchmarks/scale.py
	$(BIN)/python benchmarks/records.py

docs: $(INSTALLED)
	$(BIN)/python docs/reference.py > docs/reference.md

package:
	PYTHON=$(PYTHON) .ci/package

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "quakegrid needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@

$(INSTALLED)-%: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[$*]'
	touch $@
