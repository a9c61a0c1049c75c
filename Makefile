PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: install demo lint quick pytest test docs studies bench

install: .venv/installed

# uv installs several times as fast as pip, which takes over if uv cannot reach the packages. Where Python
# may not write bytecode, each run would pay for it, so that is compiled here, on every core.
.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) uv && $(BIN)/uv pip install --quiet --python $(BIN)/python --editable ".[dev]" \
		|| $(PIP) --no-compile --editable ".[dev]"
	-$(BIN)/python -m compileall -qq -j 0 -x '/tests?/|/(debugpy|jedi|mypyc)/' .venv/lib
	$(BIN)/python -m compileall -q workbench sdof fe_models comparisons
	touch $@

demo: install
	$(BIN)/blastbench run data/cases/design_check.toml --out out/demo

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

quick: lint
	$(BIN)/pytest -q -x -n 2 tests/workbench tests/sdof tests/comparisons/oscillator tests/product/test_layout.py

test: lint pytest

pytest: install
	$(BIN)/python -m compileall -q workbench sdof fe_models comparisons
	$(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder --nbval tests notebooks

docs: install
	$(BIN)/python -m docs.generate

studies: install
	$(BIN)/python -m comparisons.studies
	$(BIN)/python -m comparisons.evidence
	$(BIN)/python -m comparisons.papers

# The peer without its optional tools, and an earlier release without its libraries, so that it runs on
# those of .venv.
.venv-peers/4bd6f75:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --disable-pip-version-check numpy scipy
	.venv-peers/bin/python -m pip install --quiet --disable-pip-version-check --no-deps sdof==0.0.12
	.venv-peers/bin/python -m pip install --quiet --disable-pip-version-check --no-deps \
		--target $@ "git+file://$(CURDIR)@4bd6f75"

bench: install .venv-peers/4bd6f75
	$(BIN)/python -m compileall -q workbench sdof fe_models comparisons
	$(BIN)/python -m benchmarks
