import numpy as np
import pytest

from gbnm.diagnosis import diagnose
from gbnm.player.text.comparison import change
from gbnm.settings.parameters import PARAMETERS
from gbnm.settings.relevance import why_idle
from gbnm.settings.settings import Settings


def changed(was, **changes):
    now = was.changed(**changes)
    return change(was, was.run(), now, now.run())


def test_the_sentence_says_where_the_runs_part():
    was = Settings()
    comparison = changed(was, n_candidates=1000)
    kinds = was.run().tables["steps"]["kind"].tolist()
    assert comparison.parting == kinds.index("probabilistic_restart")
    sentence = comparison.sentence
    assert sentence.startswith("Compared with Nr = 10, this run also finds 4 optima, and reaches ")
    assert sentence.endswith(f"The two agree until step {comparison.parting}.")


def test_a_loose_tolerance_is_said_to_stop_the_searches_short():
    assert changed(Settings(), flat_tol=0.01).sentence.startswith(
        "Compared with εs2 = 1e−12, the searches now stop short: this run finds 30 possible optima "
        "instead of 4 optima,"
    )
    assert [each.kind for each in diagnose(Settings.of("f1", flat_tol=0.01).run())] == ["loose"]


def test_infeasible_stops_are_not_counted_as_optima():
    sentence = changed(Settings.of("test1"), penalty_step=0.02).sentence
    assert "finds 3 optima and 2 infeasible stops instead of 2 optima" in sentence


def test_the_sentence_says_when_a_run_loses_or_gains_a_feasible_point():
    sound, hopeless = Settings.of("test1"), Settings.of("test1", max_evals=3, seed=1)
    assert not hopeless.run().result.feasible
    assert "has no feasible point." in changed(sound, max_evals=3, seed=1).sentence
    assert "now has a feasible point" in changed(hopeless, max_evals=1000, seed=79).sentence


@pytest.mark.parametrize(
    ("was", "changes", "reason"),
    [
        (Settings(), {"alpha": 0.02}, "No restart moves"),
        (Settings(max_evals=30), {"n_candidates": 50}, "only at a probabilistic restart"),
        (Settings(), {"penalty_step": 1}, "no constraints"),
        (Settings.of("himmelblau"), {"flat_tol": 0}, "No search ends sooner or later"),
    ],
)
def test_if_nothing_changed_it_says_why(was, changes, reason):
    comparison = changed(was, **changes)
    assert comparison.parting is None
    assert reason in comparison.sentence


@pytest.mark.parametrize(
    "settings",
    [
        Settings.of("f1", n_candidates=1, max_evals=300),
        Settings.of("test1", restarts=False, max_evals=300),
        Settings.of("test1", max_evals=80).tuned(),
    ],
)
def test_an_option_that_is_called_idle_changes_no_point(settings):
    points = settings.run().tables["evaluations"]["x"]
    idle = [name for name in PARAMETERS if why_idle(settings, name)]
    assert idle
    for name in idle:
        for value in PARAMETERS[name].values[0], PARAMETERS[name].values[-1]:
            again = settings.with_value(name, value).run().tables["evaluations"]["x"]
            assert np.array_equal(points, again), name
