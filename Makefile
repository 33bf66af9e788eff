PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
CXX_FILES := $(shell find lcs2dimacs third_party tests -name '*.cpp' -o -name '*.hpp')
# CI passes WARNINGS_AS_ERRORS=ON; a user's newer compiler must not fail on a new warning.
WARNINGS_AS_ERRORS ?= OFF
INSTALL := $(BIN)/pip install --quiet --no-build-isolation -Cbuild-dir=build/release \
	-Ccmake.define.WARNINGS_AS_ERRORS=$(WARNINGS_AS_ERRORS)

.PHONY: solvers demo paper test sanitize lint format clean

solvers: $(VENV)/built

$(VENV)/build-tools:
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet 'pip>=23.1' 'scikit-build-core>=0.11' 'nanobind>=2.4' cmake ninja
	touch $@

$(VENV)/built: $(VENV)/build-tools pyproject.toml CMakeLists.txt $(CXX_FILES)
	PATH="$(abspath $(BIN)):$$PATH" $(INSTALL) --editable .
	$(BIN)/python -m compileall -q lcs2dimacs runners
	touch $@

$(VENV)/dev-tools: pyproject.toml | $(VENV)/built
	PATH="$(abspath $(BIN)):$$PATH" $(INSTALL) --editable '.[dev]'
	touch $@

demo: solvers
	$(BIN)/lcs-run examples/hairpins.dbn

paper: solvers
	mkdir -p build
	$(BIN)/lcs-bench paper -o build/paper.jsonl $(PAPER_OPTIONS)

# NumPy's idle threads would spin in each of the many commands that the tests start.
test: solvers $(VENV)/dev-tools
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

sanitize: sanitize-address sanitize-thread

sanitize-%: solvers $(VENV)/dev-tools
	PATH="$(abspath $(BIN)):$$PATH" scripts/sanitize.sh $*

lint: $(VENV)/dev-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)

format: $(VENV)/dev-tools
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	@$(BIN)/clang-format -i $(CXX_FILES)

clean:
	rm -rf build dist $(VENV)/built
