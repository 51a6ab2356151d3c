from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gbnm.player.text.sweep_effect import conclude, curve
from gbnm.problems.catalogue import PROBLEMS
from gbnm.problems.typed import Typed
from gbnm.settings.parameters import MAIN_PARAMETERS, PARAMETERS
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep, run_study
from gbnm.studies.measures import MEASURES
from gbnm.studies.runner import Results
from gbnm.studies.significance import comparable_measures, main_measure
from gbnm.ui.compare.sweep_charts import convergence_chart, measure_chart, plotted_measures
from gbnm.ui.compare.sweep_view import unanswered_sentence


def finished(sweep):
    with ThreadPoolExecutor(1) as executor:
        return run_study(sweep, executor)


@pytest.fixture(scope="module")
def branin():
    sweep = Sweep("branin", {"n_candidates": [1, 1000]}, 24, max_evals=500)
    return sweep, finished(sweep)


def plotted_points(sweep, results, key):
    """The value and the two ends of the error bar of each point in Compare's chart."""
    (line,) = measure_chart(sweep, sweep.runs(results), MEASURES[key]).data
    return np.transpose([line.y, line.y - line.error_y.arrayminus, line.y + line.error_y.array])


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_sweep_has_four_charts_and_the_first_is_what_its_sentence_is_about(problem):
    for option in MAIN_PARAMETERS:
        sweep = Sweep(problem, {option: PARAMETERS[option].suggested})
        assert plotted_measures(sweep)[0] == main_measure(sweep)
        assert len(set(plotted_measures(sweep))) == 4
    assert len(set(plotted_measures(Sweep(problem, {"n_candidates": [1], "alpha": [1]})))) == 4


def test_the_sentence_quotes_the_points_of_the_first_chart(branin):
    sweep, results = branin
    plotted = plotted_measures(sweep)
    first, last = plotted_points(sweep, results, plotted[0])[:, 0]
    sentence = conclude(sweep, results, plotted).sentence
    assert f"{MEASURES[plotted[0]].name} from {first:.1f} to {last:.1f}" in sentence


def test_the_sentence_names_a_second_measure_only_if_it_is_plotted():
    sweep = Sweep("branin", {"n_candidates": [1, 10]}, 8)
    results = Results(cells := sweep.cells())
    for cell, searches in zip(cells, (5, 9), strict=True):  # the runs differ in nothing else
        row = [3, 3, 3, 3, 0.5, searches, *[0.4] * len(sweep.budgets)]
        results.store(cell, range(8), np.tile(row, (8, 1)))
    assert "It does change the searches" in curve(sweep, results, None, (1, 1)).sentence
    plotted = plotted_measures(sweep)
    sentence = conclude(sweep, results, plotted).sentence
    assert [key for key, each in MEASURES.items() if each.name in sentence] == plotted[:1]


def test_the_slider_the_charts_and_the_summary_give_the_same_figures(branin):
    sweep, results = branin
    for key in comparable_measures(sweep):
        on_the_slider = list(curve(sweep, results, key, (1, 1)).points.values())
        np.testing.assert_allclose(on_the_slider, plotted_points(sweep, results, key), atol=1e-12)
    fields = {
        "found_global": "global",
        "missed_a_minimum": "missed",
        "optima": "saved",
        "best": "best",
    }
    for field, key in fields.items():
        summary = np.array([getattr(each, field)[:3] for each in sweep.summary(results).values()])
        np.testing.assert_allclose(
            MEASURES[key].scale * summary, plotted_points(sweep, results, key), atol=1e-12
        )


def test_a_maximised_problem_with_unknown_minima_has_its_own_sign_and_no_pnfm():
    settings = Settings.of("typed").with_typed(Typed("7 - x^2 - y^2", maximise=True))
    sweep = Sweep(settings, {"n_candidates": [1]}, 3, max_evals=150)
    (outcome,) = sweep.summary(finished(sweep)).values()
    assert outcome.best.low <= outcome.best.value <= outcome.best.high
    assert outcome.best.value == pytest.approx(7, abs=1e-3)
    assert outcome.missed_a_minimum.runs == 0
    assert "missed" not in plotted_measures(sweep)


@pytest.mark.parametrize(("key", "value"), [("minima", 3), ("best", 0.397887)])
def test_a_constant_figure_is_plotted_on_an_axis_from_zero(key, value):
    sweep = Sweep("branin", {"n_candidates": [10, 1000]}, 3, max_evals=1500)
    chart = measure_chart(sweep, sweep.runs(finished(sweep)), MEASURES[key])
    assert chart.layout.yaxis.range == pytest.approx((-0.05 * value, 1.05 * value), abs=1e-4)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (Typed("x + y", "x >= 99"), "No run found a feasible point within 4 evaluations"),
        (Typed("sqrt(x - 99) + y"), "No run found a point where f is defined"),
        (Typed("x + y", "x >= 4"), "of 40 runs found no feasible point"),
    ],
)
def test_a_sweep_says_why_it_has_no_best_value(typed, words):
    sweep = Sweep(Settings.of("typed").with_typed(typed), {"alpha": [0.01]}, 40, max_evals=4)
    runs = sweep.runs(finished(sweep))
    assert words in unanswered_sentence(sweep, runs)
    for chart in (measure_chart(sweep, runs, MEASURES["best"]), convergence_chart(sweep, runs)):
        assert "Nothing to plot" in chart.layout.annotations[0].text
