PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint bench mutants picture invoice-picture

demo: $(VENV)/installed
	$(BIN)/gasbill bill --usage 29 --month 2025-02

test: $(VENV)/installed-dev
	$(BIN)/pytest -q

lint: $(VENV)/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# PART names any of start-up, office, lp, tables, linear, simple, workbooks and invoices.
bench: $(VENV)/installed-bench
	$(BIN)/python -m tests.bench $(PART)

# ONLY picks mutants by name, such as ONLY=gasbill.engine.meter.*
mutants: $(VENV)/installed-dev $(VENV)/installed-mutants
	$(BIN)/python -m tests.mutants $(if $(ONLY),'$(ONLY)')

picture: $(VENV)/installed
	$(BIN)/python docs/picture.py docs/bill.svg

invoice-picture: $(VENV)/installed
	$(BIN)/python docs/invoice_picture.py docs/invoice.png

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
