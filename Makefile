PYTHON ?= python3
VENV ?= .venv
BUILD ?= build/release
BIN := $(VENV)/bin
CLANG ?= clang++-22
CXX_FILES := $(shell find lcs2dimacs third_party tests -name '*.cpp' -o -name '*.hpp')
# CI passes WARNINGS_AS_ERRORS=ON; a user's newer compiler must not fail on a new warning.
WARNINGS_AS_ERRORS ?= OFF
INSTALL := $(BIN)/pip install --quiet --no-build-isolation -Cbuild-dir=$(BUILD) \
	-Ccmake.define.WARNINGS_AS_ERRORS=$(WARNINGS_AS_ERRORS)

.PHONY: solvers demo paper bench test test-all test-clang test-aarch64 sanitize lint format clean

solvers: $(VENV)/built

$(VENV)/build-tools:
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet 'pip>=23.1' 'scikit-build-core>=0.11' 'nanobind>=2.4' cmake ninja
	touch $@

$(VENV)/built: $(VENV)/build-tools pyproject.toml CMakeLists.txt $(CXX_FILES)
	PATH="$(abspath $(BIN)):$$PATH" $(INSTALL) --editable '.[maxsat]'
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

bench: solvers
	$(BIN)/python scripts/benchmarks/every_search.py $(BENCH_OPTIONS)

# NumPy's idle threads would spin in each of the many commands that the tests start.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

test: solvers $(VENV)/dev-tools
	$(PYTEST) -m "not long"

test-all: solvers $(VENV)/dev-tools
	$(PYTEST)

# Debian 12 has the newest libc++ only as a static library.
test-clang:
	CXX=$(CLANG) CXXFLAGS=-stdlib=libc++ LDFLAGS=-static-libstdc++ \
		$(MAKE) test VENV=build/libc++/venv BUILD=build/libc++

test-aarch64: solvers $(VENV)/dev-tools
	PATH="$(abspath $(BIN)):$$PATH" scripts/builds/aarch64.sh

sanitize: sanitize-address sanitize-thread

sanitize-%: solvers $(VENV)/dev-tools
	PATH="$(abspath $(BIN)):$$PATH" scripts/builds/sanitize.sh $*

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
