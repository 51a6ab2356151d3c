import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import gbnm
from gbnm.problems.typed import Typed
from gbnm.server import studies
from gbnm.settings.settings import Settings
from gbnm.studies import Reproduction, Sweep, run_study
from gbnm.studies.basins import Basins
from gbnm.studies.pool import PoolClosed, process_pool


@pytest.fixture
def threads():
    with ThreadPoolExecutor(1) as executor:
        yield executor


def test_results_do_not_depend_on_the_workers(threads):
    typed = Settings.of("typed").with_typed(Typed("sin(3x) y", "x < y", maximise=True))
    sweep = Sweep(typed, {"n_candidates": [1, 10], "alpha": [0.01, 1]}, seeds=7)
    with process_pool(3) as processes:
        a, b = run_study(sweep, processes), run_study(sweep, threads)
    for combination in sweep.combinations:
        np.testing.assert_array_equal(a.rows(combination), b.rows(combination))
        assert len(a.rows(combination)) == 7


def test_the_runs_behind_a_point_are_the_explorers_runs(threads):
    sweep = Sweep("branin", {"n_candidates": [1, 1000]}, seeds=40, max_evals=500)
    results = run_study(sweep, threads)
    runs = sweep.runs(results)[(1,)]
    for seed in range(5):
        best, optima = runs.best_so_far[seed, -1], runs.points_saved[seed]
        result = gbnm.minimize(**sweep.settings_of((1,), seed).arguments())
        assert (best, optima) == (result.fun, len(result.optima))
    random, grid = sweep.summary(results).values()
    assert grid.missed_a_minimum.high < random.missed_a_minimum.low
    assert [each.value for each in grid.curve] == sorted(
        (each.value for each in grid.curve), reverse=True
    )


def test_a_cancelled_study_keeps_partial_results_for_every_setting(threads):
    sweep, cancel, seen = Sweep("f1", {"alpha": [0.01, 0.1]}, seeds=5000), threading.Event(), []

    def watch(results):
        seen.append(results.progress)
        if len(seen) == 2:
            cancel.set()

    results = run_study(sweep, threads, on_progress=watch, cancel=cancel, in_flight=1)
    assert seen == [0.0005, 0.001]
    assert [outcome.optima.runs for outcome in sweep.summary(results).values()] == [5, 5]


def test_too_large_a_study_is_refused_with_its_cost():
    with pytest.raises(
        ValueError, match=r"too large: 100,000 runs, 2,000,000,000 evaluations: roughly"
    ):
        run_study(Sweep("f1", {"alpha": [0.01]}, seeds=100_000, max_evals=20_000))


def test_the_second_stage_searches_with_the_averaged_penalties_fixed(threads):
    study = Reproduction("constrained-3")
    results = run_study(study, threads)
    (cell,) = (cell for cell in study.cells() if cell.after)
    averaged = tuple(results.rows(cell.after).mean(axis=0))
    settings = Settings.of(
        "constrained_ex", seed=2, max_evals=500, penalties=averaged, penalty_step=0
    )
    assert results.rows(cell.key)[2, -5] == gbnm.minimize(**settings.arguments()).fun


def test_each_quadrant_of_himmelblau_drains_to_its_own_minimum(threads):
    basins = Basins(Settings.of("himmelblau"), size=6)
    basin_map = basins.summary(run_study(basins, threads))
    assert basin_map.labels[[4, 4, 1, 1], [4, 1, 1, 4]].tolist() == [0, 1, 2, 3]


def test_basins_without_known_minima_are_found_by_clustering(threads):
    basins = Basins(Settings.of("typed").with_typed(Typed("(x^2 - 4)^2 + y^2 + x")), size=6)
    basin_map = basins.summary(run_study(basins, threads))
    np.testing.assert_allclose([each.x for each in basin_map.stops], [[-2, 0], [2, 0]], atol=0.05)
    assert basin_map.labels[3, [1, 4]].tolist() == [0, 1]


class CtrlCOnArrival:
    """Interrupts the worker that unpickles it, before the worker has been prepared."""

    def __reduce__(self):
        return signal.raise_signal, (signal.SIGINT,)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no signal masks")
def test_ctrl_c_spares_a_worker_that_is_still_starting(capfd):
    with process_pool(1, prepare=partial(bool, CtrlCOnArrival())) as pool:
        assert pool.submit(abs, -1).result() == 1
    assert not capfd.readouterr().err


def test_ctrl_c_waits_until_a_worker_has_been_started_whole():
    class CtrlCOnDeparture:
        def __reduce__(self):
            signal.getsignal(signal.SIGINT)(signal.SIGINT, None)
            return int, ()

    others = set(multiprocessing.active_children())
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with process_pool(1, prepare=partial(bool, CtrlCOnDeparture())) as pool:
            with pytest.raises(KeyboardInterrupt):
                pool.submit(abs, -1)
            assert len(set(multiprocessing.active_children()) - others) == 1
    finally:
        signal.signal(signal.SIGINT, usual)


def test_a_pages_study_ends_quietly_when_the_server_stops(caplog, monkeypatch):
    pool = process_pool(1)
    pool.shutdown()
    with pytest.raises(PoolClosed):
        pool.submit(abs, -1)
    monkeypatch.setattr(studies, "_pool", lambda: pool)
    with studies.start(Sweep("f1", {"alpha": [0.01]}, seeds=5)) as lease:
        assert str(lease.results.exception()) == "The server is stopping."
    assert "A study failed" not in caplog.text
