# Every target first sets up the virtual environment, if that is still to do.
PYTHON ?= python3
VENV ?= .venv
OUTER_PATH := $(PATH)
export PATH := $(abspath $(VENV))/bin:$(PATH)
BIN := $(VENV)/bin
IS_RECENT := import sys; sys.version_info >= (3, 11) or sys.exit(1)
# `python -m venv`, but without a traceback on Ctrl-C
MAKE_VENV := import signal, venv; signal.signal(signal.SIGINT, signal.SIG_DFL); venv.main()

PAPER := paper learning
FURTHER := sensitivity choices standard visibility scaling
COLONIES := family acs d-ants d-ants-peer
WORKING_DAY := working-day working-day-seeds working-day-peer
RULES := rules backhauls colony-windows
FOCUSED := short-race twelve-peers long-race four-peers cities cities-long two-threads tuning older-sets
CONTROLS := sbas-controls focused-controls

.PHONY: venv run lint test quick lab notebooks site slides paper further race controls colonies working-day rules aco speed

run: $(VENV)/.base  ## solve a built-in instance in the first notebook
	@ANTVRP_PROGRESS=0 $(BIN)/python notebooks/start.py out

# The tests start Python some hundred times, and each start is quicker with cached bytecode.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
QUICK := tests/model tests/io tests/test_savings.py tests/test_construction.py tests/test_local_search.py \
	tests/test_pheromone.py tests/test_colony.py tests/test_layout.py

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/ruff format --check --line-length 88 notebooks/[0-9]*.ipynb

test: lint  ## lint, types and all tests
	$(BIN)/mypy
	$(PYTEST)

quick: lint  ## lint, and the tests of the model, the readers and the paper's steps
	$(PYTEST) $(QUICK)

lab: $(VENV)/.tuning  ## open the course
	$(BIN)/jupyter lab notebooks/00_start.ipynb

notebooks: $(VENV)/.tuning  ## re-execute the course and rewrite figures/
	$(BIN)/python notebooks/build.py run

site: $(VENV)/.publishing  ## the course, the docs and the reference as a book, in site/
	$(BIN)/python notebooks/publishing/book.py site

slides: $(VENV)/.publishing  ## a lecture for each week, in slides/
	$(BIN)/python -m lectures.build slides

# Run the sweeps $(1), copy their rows to figures/data, and re-execute the chapters $(2) on them.
define measure
	for name in $(1); do $(BIN)/antvrp sweep notebooks/sweeps/$$name.yaml --out out/$$name || exit 1; done
	$(BIN)/python notebooks/benchmarks/publish.py $(addprefix out/,$(1))
	$(BIN)/python notebooks/build.py run $(2)
endef

paper: $(VENV)/.base  ## the paper's computational study: all its tables and figures
	$(call measure,$(PAPER),08 09)

further: $(VENV)/.base  ## the questions of chapter 9 that the paper has no table for
	$(call measure,$(FURTHER),09)

race: $(VENV)/.peers  ## focused against its peers
	$(call measure,$(FOCUSED),14 15)

controls: $(VENV)/.base  ## sbas and focused without one part at a time
	$(call measure,$(CONTROLS),20)

colonies: $(VENV)/.peers  ## the race of the five update rules, and d-ants against PyVRP
	$(call measure,$(COLONIES),10 15)

working-day: $(VENV)/.peers  ## time windows and fleets against PyVRP
	$(call measure,$(WORKING_DAY),16)

rules: $(VENV)/.peers  ## route rules against PyVRP and published costs
	$(call measure,$(RULES),17)

aco: $(VENV)/.base  ## problems of one's own against acopy and scikit-opt, and the colonies on TSPLIB
	$(BIN)/python -m pip install --quiet --upgrade --no-warn-conflicts --target out/aco-peers acopy==0.7.0
	$(BIN)/python -m pip install --quiet --upgrade --target out/aco-peers --no-deps scikit-opt==0.6.6
	$(BIN)/python notebooks/benchmarks/own_problems.py out/aco-peers
	$(call measure,salesman,18)

speed: $(VENV)/.base  ## time and memory
	$(BIN)/python notebooks/benchmarks/speed.py
	$(BIN)/python notebooks/benchmarks/size.py
	$(BIN)/python notebooks/benchmarks/parts.py
	$(BIN)/python notebooks/benchmarks/overhead.py
	$(BIN)/python notebooks/benchmarks/compiling.py

# An environment of too old a Python is made anew, and one that was left half made is completed.
# $(PYTHON) is looked up outside the environment, which may hold a python3 of its own.
venv:
	@$(BIN)/python -c '$(IS_RECENT); import pip' 2>/dev/null || { \
		export PATH="$(OUTER_PATH)"; \
		$(PYTHON) -c '$(IS_RECENT)' 2>/dev/null || { \
			echo "antvrp needs Python 3.11 or later, and $(PYTHON) is not; try: make PYTHON=python3.12" >&2; exit 1; }; \
		if test -f $(VENV)/pyvenv.cfg && ! $(BIN)/python -c '$(IS_RECENT)' 2>/dev/null; then clear=--clear; fi; \
		$(PYTHON) -c '$(MAKE_VENV)' $$clear $(VENV); }

$(VENV)/.base: pyproject.toml | venv
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/.%: pyproject.toml | venv
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	@touch $@
