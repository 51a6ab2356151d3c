import csv
import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gbnm
from gbnm.problems.typed import Typed
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep, run_study
from gbnm.studies.basins import Basins
from gbnm.studies.export import basins_csv, sweep_csv
from gbnm.studies.runner import Results


def finished(study):
    with ThreadPoolExecutor(1) as executor:
        return run_study(study, executor)


def read(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_sweeps_file_has_every_run_and_they_give_the_plotted_figures():
    sweep = Sweep("camel", {"n_candidates": [1, 10]}, 600, max_evals=12)
    rows = read(sweep_csv(sweep, results := finished(sweep)))
    for (count,), outcome in sweep.summary(results).items():
        own = [row for row in rows if row["n_candidates"] == str(count)]
        assert [int(row["seed"]) for row in own] == list(range(600))
        name = "runs_that_find_the_global_optimum"
        assert np.mean([float(row[name]) for row in own]) == outcome.found_global.value
        plotted = [float(own[0][f"best_value_{end}"]) for end in ("median", "low", "high")]
        assert plotted == list(outcome.best[:3])


def test_a_row_of_a_partial_sweep_repeats_its_run():
    sweep = Sweep(Settings.of("test1", alpha=0.1), {"small_tol": [1e-3]}, 9, max_evals=150)
    results, (cell,) = Results(sweep.cells()), sweep.cells()
    results.store(cell, range(7, 8), np.array([cell.measure(7)]))
    (row,) = read(sweep_csv(sweep, results))
    settings = Query(row).settings()
    assert settings == sweep.settings_of((1e-3,), seed=7)
    assert float(row["best_value"]) == gbnm.minimize(**settings.arguments()).fun


def test_a_run_with_no_feasible_point_has_empty_cells():
    sweep = Sweep(Settings.of("typed").with_typed(Typed("x + y", "x >= 99")), {"alpha": [1]}, 1)
    (row,) = read(sweep_csv(sweep, finished(sweep)))
    assert row["best_value"] == row["best_value_median"] == row["best_after_10"] == ""


def test_a_maps_file_has_every_start_with_the_users_sign_and_a_formula_as_text():
    typed = Typed("-(x^2 - 4)^2 - y^2 + 3", maximise=True)
    basins = Basins(Settings.of("typed").with_typed(typed), 4)
    rows = read(basins_csv(basins, results := finished(basins)))
    assert [int(row["basin"]) - 1 for row in rows] == list(basins.summary(results).labels.flat)
    for index, row in enumerate(rows):
        assert row["formula"] == f"'{typed.formula}"
        assert (float(row["start_x"]), float(row["start_y"])) == basins.search_from(index).x0
        assert float(row["end_value"]) == pytest.approx(3, abs=1e-3)
        assert float(row["basin_share"]) == np.mean([r["basin"] == row["basin"] for r in rows])
