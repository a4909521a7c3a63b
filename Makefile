PYTHON ?= python3
BIN := .venv/bin
EXTRAS := wave,cluster,peers,obspy,tune,dev
TRIED := build/versions
# The tests start many processes, and each would compile the same modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint docs install versions

demo: .venv/.core
	$(BIN)/deblend-bench run study=quick

test: install
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal --durations 5

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.docs
	$(BIN)/mkdocs build --strict

# The wheel, with the lowest and with the newest versions of what it requires, each in an environment of its own.
versions: versions-lowest-direct versions-highest

versions-%: | $(BIN)/pip
	$(BIN)/python -m pip install --quiet uv
	rm -rf $(TRIED)/$*
	$(BIN)/uv build --quiet --wheel --out-dir $(TRIED)/$*
	$(BIN)/uv venv --quiet --python $(BIN)/python $(TRIED)/$*/venv
	$(BIN)/uv pip install --quiet --python $(TRIED)/$*/venv --resolution $* --requirements pyproject.toml
	$(BIN)/uv pip install --quiet --python $(TRIED)/$*/venv --no-deps $(TRIED)/$*/*.whl
	cd $(TRIED)/$* && venv/bin/deblend-bench score pseudo quick=true
	cd $(TRIED)/$* && venv/bin/deblend-bench run -m data=linear method=wiener,fk

install: .venv/.extras

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# uv installs in seconds what takes pip minutes. It does not read pip's settings, so pip steps in where it fails.
define install-into-venv
	$(BIN)/python -m pip install --quiet uv && $(BIN)/uv pip install --quiet --python $(BIN)/python --editable $(1) \
		|| $(BIN)/python -m pip install --quiet --no-compile --editable $(1)
endef

.venv/.core: pyproject.toml | $(BIN)/pip
	$(call install-into-venv,.)
	@touch $@

.venv/.docs: pyproject.toml | $(BIN)/pip
	$(call install-into-venv,'.[docs]')
	@touch $@ .venv/.core

.venv/.extras: pyproject.toml | $(BIN)/pip
	$(call install-into-venv,'.[$(EXTRAS)]')
	@touch $@ .venv/.core
