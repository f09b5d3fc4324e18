PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
# Tests and benchmarks have caches of their own, but share the compiled solver.
export NUMBA_CACHE_DIR ?= $(CURDIR)/build/machine-code

.PHONY: setup demo test browser-test calculix-test tutorial-test lint wheel-check windows-check bench bench-quick examples reference clean

setup: $(READY)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "spiroid needs Python 3.11 or newer: make PYTHON=python3.11")'
	@echo "Setting up .venv" >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]' >&2
	@.ci/pango $(BIN)/python >&2
	@touch $@

demo: $(READY)
	@rm -f reports/RZA-S-2000.pdf
	@$(BIN)/spiroid --db build/demo.sqlite list >/dev/null 2>&1 || true  # makes the catalog, whose notice would come first
	@$(BIN)/spiroid --db build/demo.sqlite rate RZA-S-2000 --pdf reports/RZA-S-2000.pdf
	@test -s reports/RZA-S-2000.pdf

# In the order of the folders, the slow files do not come last and leave a core idle.
test: $(READY)
	$(BIN)/pytest -q -n auto --dist loadfile --no-loadscope-reorder

# The pages of `serve` in Chromium, which must be on the PATH or named in CHROMIUM.
browser-test: $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[browser]'
	$(BIN)/pytest -q tests/browser/test_*.py

# `verify` with CalculiX, which must be on the PATH or named in SPIROID_CCX.
calculix-test: $(READY)
	$(BIN)/pytest -q tests/calculix/test_*.py

# The tutorial designs a gearbox at full length, which is too slow for `make test`.
tutorial-test: $(READY)
	$(BIN)/pytest -q tests/walk/test_*.py

# mypy finds the packages under their installed names through the links in .ci/installed.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd .ci/installed && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p spiroid

wheel-check: $(READY)
	.ci/wheel-check $(BIN)/python

# The daily work with Windows' Python under Wine. The script names what it needs.
windows-check: $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check 'uv>=0.11'
	tests/systems/under-wine $(BIN)/python

# All benchmarks, or some: make bench BENCH="rating solvers". Arguments follow after colons: BENCH=release:first:rate
BENCH ?= $(patsubst tests/benchmarks/bench_%.py,%,$(wildcard tests/benchmarks/bench_*.py))
bench: $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[bench]'
	@status=0; for part in $(BENCH); do \
	  echo; echo "== $$part"; set -- $$(echo $$part | tr : ' '); name=$$1; shift; \
	  OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests/support $(BIN)/python tests/benchmarks/bench_$$name.py "$$@" || status=1; \
	done; exit $$status

bench-quick:
	$(MAKE) bench BENCH="release:rate:cells cells solvers design:optimize convergence:0:4"

# The example documents, and the tutorial's output and pictures.
examples: $(READY)
	$(BIN)/python reports/examples/rebuild.py

# The manual's tables of options and keys.
reference: $(READY)
	$(BIN)/python tests/support/reference_pages.py

clean:
	rm -rf .venv build dist *.egg-info
