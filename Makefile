PYTHON ?= python3

.PHONY: run test bench

run: .venv-run/ready
	.venv-run/bin/gbnm $(ARGS)

test: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/python -m tests.browser.harness
	.venv-test/bin/pytest -n 2 --dist worksteal $(ARGS)

# make bench NAME=engine; docs/benchmarks.md lists the names.
bench: .venv-bench/ready
	.venv-bench/bin/python -m benchmarks.$(or $(NAME),engine) $(ARGS)

.PRECIOUS: .venv-%/ready
.venv-%/ready: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/pip install --quiet --editable ".$(if $(filter run,$*),,[$*])"
	touch $@
