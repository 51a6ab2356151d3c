"""Every answer can be given without a server, and a grid is shared as widely as it can be."""

import json
from urllib.parse import parse_qsl

import pytest

import gbnm
from gbnm.answers.catalogue import ANSWERS
from gbnm.answers.recording import Recording
from gbnm.player.packing import to_json
from gbnm.player.requests import read_request
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from tests.answers.direct_work import DirectWork

THREE_VARIABLES = "formula=x1*x2%2Bsin(9*x3)*x1&bounds=0,1,0,1,1,2&max_evals=40"
EXAMPLES = {
    "show": ("max_evals=30", '"scenes"'),
    "page": ("programme=race&rival=random&max_evals=30", "<html"),
    "file": ("programme=race&rival=random&max_evals=30&scene=1&kind=evaluations", "random-f1"),
    "python": ("max_evals=30", "max_evals=30"),
    "what-if": ("max_evals=100&step={ending}", '"report"'),
    "change": ("max_evals=30&before=max_evals%3D30%26alpha%3D0.1", "same"),
    "sweep": ("max_evals=30&vary=alpha", '"done"'),
    "verdict": ("programme=race&rival=random&max_evals=30", '"sentence"'),
    "activity": ("activity=blind&points=0.5,0.5", "The value there is"),
    "grid": ("size=3", '"digest"'),
}


def query_of(address):
    return Query(dict(parse_qsl(address)))


@pytest.mark.parametrize("route", ANSWERS)
def test_every_route_is_answered_without_a_server(route):
    address, expected = EXAMPLES[route]
    address = address.format(ending=Settings(max_evals=100).run().tables["endings"]["step"][0])
    assert expected in ANSWERS[route].write(query_of(address), DirectWork())


@pytest.mark.parametrize(
    ("address", "step"),
    [
        ("problem=camel&max_evals=40", None),
        ("problem=noisy&noise=0.5&max_evals=40&seed=3", None),
        ("problem=rosenbrock&max_evals=40&axes=2,1", 2),
        ("formula=x^2&bounds=-1,1&max_evals=40", None),
        (THREE_VARIABLES, None),
        (f"{THREE_VARIABLES}&axes=3,1", 5),
    ],
)
def test_a_grid_is_that_of_the_runs_scene(address, step):
    (scene,) = DirectWork().computed(read_request(query_of(address)).scene_keys())
    address += "&window=0.25,0.5,0.5,1&size=5" + (f"&step={step}" if step else "")
    grid = ANSWERS["grid"].write(query_of(address), DirectWork())
    assert grid == to_json(scene.grid((0.25, 0.5, 0.5, 1.0), 5, step))


def test_a_grid_of_two_variables_needs_no_run_and_is_shared_by_all_seeds_and_options():
    work = DirectWork()
    for address in ("seed=1", "seed=2&alpha=0.1&max_evals=20000", "problem=camel", "size=9"):
        ANSWERS["grid"].write(query_of(address), work)
    first, second, *others = work.tasks
    assert first == second and len({first, *others}) == 3


def test_a_recording_is_shown_and_sampled():
    run = gbnm.record(lambda x: x @ x, [(-1, 1)] * 2, max_evals=60, seed=1)
    work = DirectWork({"token": Recording(run)})
    (scene,) = json.loads(ANSWERS["show"].write(query_of("upload=token"), work))["scenes"]
    assert len(scene["sentences"]) == run.step_count
    grid = ANSWERS["grid"].write(query_of("upload=token&size=129"), work)
    assert json.loads(grid)["f"] == scene["grid"]["f"]
