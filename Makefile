PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
DEMO = build/demo
OLDEST = build/oldest

.PHONY: demo test test-oldest lint bench mutants picture invoice-picture

demo: $(VENV)/installed
	$(BIN)/gasbill adjust --month 2025-02
	$(BIN)/gasbill rates
	$(BIN)/gasbill bill --usage 29 --plan general
	rm -rf $(DEMO)
	$(BIN)/gasbill init $(DEMO) >/dev/null
	$(BIN)/gasbill run $(DEMO)/sample.csv --tariffs $(DEMO) --output $(DEMO)/sample-months

test: $(VENV)/installed-dev
	$(BIN)/pytest -q

# Each lower bound in pyproject.toml becomes a pin. The linters are left out, as they need a newer Rich.
test-oldest:
	$(PYTHON) -m venv $(OLDEST)
	sed -n 's/^    "\([A-Za-z0-9-]*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml >$(OLDEST)/pins.txt
	$(OLDEST)/bin/python -m pip install --quiet --constraint $(OLDEST)/pins.txt --editable . \
		hypothesis jsonschema openpyxl pytest xlwt
	$(OLDEST)/bin/pytest -q

lint: $(VENV)/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# PART names any of start-up, office, wide, lp, tables, linear, previous, journal, payments, books, simple, workbooks, python and invoices.
bench: $(VENV)/installed-bench
	$(BIN)/python -m tests.bench $(PART)

# ONLY picks mutants by name, such as ONLY=gasbill.engine.meter.*
mutants: $(VENV)/installed-dev $(VENV)/installed-mutants
	$(BIN)/python -m tests.mutants $(if $(ONLY),'$(ONLY)')

picture: $(VENV)/installed
	$(BIN)/python docs/picture.py docs/bill.svg

invoice-picture: $(VENV)/installed
	$(BIN)/python docs/invoice_picture.py docs/invoice.png

# Without pip, as on a Debian that lacks python3-venv, the half-made environment must not count.
$(BIN)/python:
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
