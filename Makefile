PYTHON ?= python3
VENV ?= .venv
INSTALL ?= -e .
BIN = $(VENV)/bin
NATIVE = setup.py pyproject.toml $(shell find src -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')

.PHONY: demo test lint wheel checked bench clean

demo: $(VENV)/built
	$(BIN)/polypack solve pentominoes-6x10

test: $(VENV)/built $(VENV)/with-test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/built $(VENV)/with-test $(VENV)/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/cython-lint src
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Builds a wheel from the sdist, and tries it in a clean environment outside the checkout.
wheel: $(VENV)/with-lint
	rm -rf dist
	$(BIN)/python -m build -q
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; cd "$$scratch"; \
	$(PYTHON) -m venv clean; clean/bin/pip install -q --no-compile "$(CURDIR)"/dist/*.whl; \
	clean/bin/polypack solve soma -o soma.html; test "$$(clean/bin/polypack count four-units)" = 4

# Runs the tests on a copy that is built with Cython's bounds checks and the address and UB sanitizers (GCC).
checked: $(VENV)/built $(VENV)/with-test
	$(BIN)/pip install -q Cython "setuptools>=77"
	POLYPACK_CHECKED=1 $(BIN)/python setup.py -q build --build-base build/checked --build-lib build/checked/lib
	PYTHONPATH=$(CURDIR)/build/checked/lib ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal --ignore tests/test_page.py $(ARGS)

bench: $(VENV)/built $(VENV)/with-test $(VENV)/with-bench
	$(BIN)/python bench/compare.py $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: $(NATIVE) | $(BIN)/pip
	$(BIN)/pip install -q $(INSTALL)
	$(BIN)/python -m compileall -q src
	touch $@

# Installs an extra's packages without building polypack again.
$(VENV)/with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -c 'import tomllib; project = tomllib.load(open("$<", "rb"))["project"]; \
		print(*project["optional-dependencies"]["$*"], sep="\n")' > $@.txt
	$(BIN)/pip install -q -r $@.txt
	touch $@

clean:
	rm -rf $(VENV) build dist src/*.egg-info
	find src -name '*.so' -delete
