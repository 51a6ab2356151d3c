"""What the player is sent for more than two variables, and the user's own names in it."""

import base64
import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import gbnm
from gbnm.player.charts import penalty_chart
from gbnm.player.requests import OneRun
from gbnm.player.scene import Scene
from gbnm.runs.estimate import estimated_problem
from gbnm.settings.links import Query
from gbnm.storage.exports import evaluations_csv, optima_csv

BOUNDS = [(-1e6, 1e6), (1e9, 1e9 + 1), (2, 2), (0, 1e-9)]
NAMES = ("<b>x</b>", "=cmd", "$a_1$", "gap")
LIMITS = tuple(f"=limit {i}" for i in range(20))


@pytest.fixture(scope="module")
def run():
    recorded = gbnm.record(
        lambda x: x[0] ** 2,
        BOUNDS,
        constraints=lambda x: np.arange(-18, 2) - x[0],
        max_evals=300,
        seed=1,
        options=gbnm.Options.tuned(),
    )
    return replace(
        recorded, labels=recorded.labels._replace(variables=NAMES, constraint_names=LIMITS)
    )


@pytest.fixture(scope="module")
def scene(run):
    return json.loads(Scene(run, estimated_problem(run)).json)


def unpacked(column):
    return np.frombuffer(base64.b64decode(column["data"]), column["packed"])


def test_coordinates_keep_their_digits_in_wide_narrow_and_fixed_ranges(run, scene):
    space, x = scene["space"], run.tables["evaluations"]["x"]
    offsets = unpacked(space["evaluations"]).reshape(x.shape) * np.ptp(space["bounds"], axis=1)
    np.testing.assert_allclose(offsets, x - space["origin"], rtol=1e-6, atol=1e-30)
    assert space["origin"] == [0, 1e9, 2, 0]


def test_constraints_are_those_of_each_best_vertex(run, scene):
    best = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][:, 0], :1]
    g = (np.arange(-18, 2) - best).ravel()
    np.testing.assert_allclose(unpacked(scene["space"]["g"]), g, rtol=1e-6)
    assert np.array_equal(unpacked(scene["space"]["violated"]), g > run.options.feasibility_tol)


def test_a_recorded_run_gets_no_contours_even_on_request(run, scene):
    closer = Scene(run, estimated_problem(run), (0, 3)).grid((0.4, 0.6, 0, 1), 9, step=20)
    assert np.isnan(unpacked(scene["grid"]["f"])).all()
    assert np.isnan(closer.f).all()


def test_names_are_in_the_sentences_and_the_chart(run, scene):
    assert "(<b>x</b> = " in scene["sentences"][0]
    assert " for =limit " in scene["sentences"][0]
    lines = penalty_chart(run).series
    assert tuple(line.name for line in lines) == LIMITS
    assert len({(line.colour, line.dash) for line in lines}) == len(LIMITS)


@pytest.mark.parametrize("export", [evaluations_csv, optima_csv])
def test_names_head_the_csv_as_text(run, export):
    headings = next(csv.reader(export(run).splitlines()))
    assert {"<b>x</b>", "'=cmd", "$a_1$", "'=limit 0", "'=limit 19"} <= set(headings)


@pytest.mark.parametrize("axes", [{}, {"axes": "1,2"}, {"axes": "1,3"}])
def test_an_address_opens_on_the_slice_only_if_it_names_one(axes):
    request = OneRun.read(Query({"problem": "test2", "max_evals": "50"} | axes))
    (key,) = request.scene_keys()
    assert json.loads(key.scene_of(key.settings.run()).json)["onPlane"] == bool(axes)
    assert request.query().get("axes") == axes.get("axes")
