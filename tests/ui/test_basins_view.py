from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl

import numpy as np
import pytest

from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from gbnm.studies import run_study
from gbnm.studies.basins import BasinMap, Basins, Stop
from gbnm.ui.compare.basin_colours import basin_colours
from gbnm.ui.compare.basins_view import remarks, share_table
from gbnm.ui.compare.state import CompareState


def drawn(settings, size):
    basins = Basins(settings, size)
    with ThreadPoolExecutor(1) as executor:
        basin_map = basins.summary(run_study(basins, executor))
    table = share_table(basin_map, basin_colours(basin_map), maximise=False)
    return basin_map, table, remarks(basins, basin_map)


def opened(address):
    return CompareState(Query(dict(parse_qsl(address))))


@pytest.mark.parametrize(
    "labels",
    [np.arange(121).reshape(11, 11), np.random.default_rng(0).integers(0, 150, (40, 40))],
    ids=["a lattice", "noise"],
)
def test_basins_that_touch_have_different_colours(labels):
    colours = basin_colours(BasinMap(labels, [Stop((0, 0), 0)] * (labels.max() + 1), []))
    for (row, column), label in np.ndenumerate(labels):
        around = labels[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
        assert all(colours[each] != colours[label] for each in around.flat if each != label)


def test_a_few_basins_have_a_colour_each_and_the_table_shows_it():
    basin_map, table, said = drawn(Settings.of("himmelblau"), 2)
    colours = basin_colours(basin_map)
    assert len(set(colours.values())) == len(colours)
    assert all(colours[i][1:] in row["Key"] for i, row in enumerate(table))
    assert not said


def test_a_stop_that_breaks_a_constraint_is_named_so_and_listed_last():
    basin_map, table, _ = drawn(Settings.of("test1"), 10)
    _, constraints = Settings.of("test1").problem.sample(
        np.transpose([each.x for each in basin_map.stops])
    )
    is_infeasible = (constraints.max(axis=0) > 1e-3).tolist()
    assert ["infeasible stop" in row["Ends at"] for row in table] == is_infeasible
    assert is_infeasible == sorted(is_infeasible)
    assert "infeasible stop" in next(r for r in table if r["Value"].startswith("−779"))["Ends at"]


def test_searches_that_stop_short_are_listed_as_possible_optima():
    _, table, _ = drawn(Settings.of("typed", small_tol=0.05), 3)
    assert all("possible optimum" in row["Ends at"] for row in table)


def test_rosenbrocks_map_opens_with_enough_budget_and_says_that_its_ends_are_infeasible():
    basin_map, _, said = drawn(opened("view=basins&problem=rosenbrock").settings, 2)
    assert basin_map.share(0) >= 0.75
    assert "infeasible point just beside" in said
    chosen = opened("problem=rosenbrock")
    assert chosen.settings.max_evals == CompareState.DEFAULT.max_evals
    chosen.set_field("view", "basins")
    assert chosen.settings.max_evals == chosen.settings.problem.least_budget


def test_a_budget_that_is_too_small_is_kept_and_named():
    _, table, said = drawn(opened("view=basins&problem=rosenbrock&max_evals=10").settings, 2)
    assert (table[-1]["Ends at"], table[-1]["Starts"]) == ("out of budget", "100.0%")
    assert "after 10 evaluations" in said
