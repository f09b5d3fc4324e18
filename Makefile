PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: setup demo test lint wheel-check clean

setup: $(READY)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "spiroid needs Python 3.11 or newer: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]'
	.ci/pango $(BIN)/python
	touch $@

demo: $(READY)
	$(BIN)/spiroid --db build/demo.sqlite rate RZA-S-2000 --pdf reports/RZA-S-2000.pdf

test: $(READY)
	$(BIN)/pytest -q -n auto --dist loadfile

# mypy finds the packages under their installed names through these links.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/mypy/spiroid
	for folder in catalog workflow templates; do ln -sfn ../../../$$folder build/mypy/spiroid/$$folder; done
	cd build/mypy && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p spiroid

wheel-check: $(READY)
	.ci/wheel-check $(BIN)/python

clean:
	rm -rf .venv build dist *.egg-info
