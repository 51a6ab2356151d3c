from types import SimpleNamespace

import pytest

from gbnm.runs.stops import StopCount, extremum, stop_name

OPTIMUM = SimpleNamespace(confirmed=True, feasible=True)
POSSIBLE = SimpleNamespace(confirmed=False, feasible=True)
INFEASIBLE = SimpleNamespace(confirmed=True, feasible=False)


def test_only_a_feasible_and_confirmed_stop_is_called_an_optimum():
    names = [stop_name(each) for each in (OPTIMUM, POSSIBLE, INFEASIBLE)]
    assert names == ["optimum", "possible optimum", "infeasible stop"]
    assert (extremum(False), extremum(True), extremum(True, 2)) == ("minimum", "maximum", "maxima")


@pytest.mark.parametrize(
    ("stops", "words"),
    [
        ([], "no optimum"),
        ([POSSIBLE] * 30, "30 possible optima"),
        ([INFEASIBLE, OPTIMUM, OPTIMUM], "2 optima and 1 infeasible stop"),
        ([OPTIMUM, POSSIBLE, INFEASIBLE], "1 optimum, 1 possible optimum and 1 infeasible stop"),
    ],
)
def test_a_count_keeps_the_three_kinds_apart(stops, words):
    assert str(StopCount.of(stops)) == words
