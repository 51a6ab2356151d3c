"""Each recipe of docs/recipes.md does what its text says."""

import math
import re
from itertools import groupby, product

import numpy as np
import pytest

import gbnm
from gbnm.paths import APP_ROOT

PAGE = (APP_ROOT / "docs" / "recipes.md").read_text("utf-8")
RECIPES = dict(re.findall(r"^## (.*?)\n.*?```python\n(.*?)```", PAGE, re.DOTALL | re.MULTILINE))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def variables_of(code):
    """Run a script, and return its variables."""
    variables = {}
    exec(code, variables)
    return variables


def test_the_logarithm_finds_a_rate_that_a_plain_search_misses():
    script = variables_of(RECIPES["A variable that spans decades"])
    assert [script["amplitude"], script["rate"]] == pytest.approx([2.5, 3e-6], rel=1e-3)
    plain = gbnm.minimize(lambda x: script["misfit"](*x), [(0, 10), (1e-9, 1e3)], seed=0)
    assert plain.x[1] != pytest.approx(3e-6, rel=0.1)


def test_rounding_finds_the_best_gears_and_simulates_each_design_once():
    script = variables_of(RECIPES["Whole-number variables"])
    error, result = script["ratio_error"], script["result"]
    designs = list(product(range(12, 41), range(12, 81)))
    assert error.cache_info().misses < result.nfev / 2
    assert result.fun == min(error(*design) for design in designs)
    assert error.cache_info().currsize == len(designs)  # so the run tried no design out of range


def test_f_and_g_share_one_simulation_also_after_resuming():
    def distinct_in_a_row(points):
        return len(list(groupby(points.tolist())))

    code = RECIPES["One simulation that gives both f and g"]
    for budget, saved in ((200, 0), (300, 200), (300, 300)):
        script = variables_of(code.replace("max_evals=200", f"max_evals={budget}"))
        points = script["run"].tables["evaluations"]["x"]
        assert len(points) == budget
        assert script["simulate"].cache_info().misses == distinct_in_a_row(points[saved:])


def test_a_crashed_run_goes_on_from_the_point_that_failed_once_it_returns_nan():
    code = RECIPES["A simulator that sometimes crashes"]
    with pytest.warns(RuntimeWarning, match="no convergence"):
        crashed = variables_of(code.replace("except RuntimeError", "except ()"))["run"]
    calls = []
    counting = code.replace("    try:", "    calls.append(x)\n    try:")
    script = {"calls": calls}
    exec(counting, script)
    run = script["run"]
    assert run.result.success
    assert run.result.x == pytest.approx([1, 2], abs=1e-3)
    assert len(calls) == run.result.nfev - crashed.result.nfev
    assert calls[0].sum() > 3.2
    assert math.isnan(run.tables["evaluations"]["fun"][crashed.result.nfev])


def test_a_constraint_that_returns_nan_counts_as_violated():
    result = gbnm.minimize(
        lambda x: x[0], [(-1, 1)], constraints=lambda x: math.nan if x[0] < 0 else -1, seed=0
    )
    assert 0 <= result.x[0] < 0.01


def test_the_run_stops_with_the_step_that_reaches_the_target():
    script = variables_of(RECIPES["Stopping at a target value"])
    result = script["result"]
    whole = gbnm.record(script["valley"], [(-5, 5), (-5, 5)], seed=0)
    first_good = np.argmax(whole.tables["evaluations"]["fun"] <= script["TARGET"])
    spent = whole.tables["steps"]["nfev"]
    assert result.nfev == spent[spent > first_good][0]
    assert not result.optima
    assert not result.success
