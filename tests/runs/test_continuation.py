"""A continuation is the same search going on, whatever ended it."""

import pytest

from gbnm.runs.continuation import continue_search
from gbnm.runs.searches import searches
from gbnm.settings.settings import Settings

EVALUATIONS = 200


@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
@pytest.mark.parametrize("key", ["f1", "himmelblau", "rosenbrock"])
def test_nothing_ends_a_continuation_before_its_evaluations_are_made(key, preset):
    # With restarts off, any ending would stop the run and leave evaluations unmade.
    settings = preset(Settings.of(key, max_evals=10_000)).changed(restarts=False)
    (search,) = searches(settings.run())
    assert search.ending
    continuation = continue_search(settings.arguments(), search.last, EVALUATIONS, lambda _: None)
    assert len(continuation.tried) == EVALUATIONS
