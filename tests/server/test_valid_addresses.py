"""Every valid address gets an answer, however odd its problem and its options."""

import json
import random
from urllib.parse import urlencode

import numpy as np
import pytest

from gbnm.course.lessons import all_lessons
from gbnm.player.requests import read_request
from gbnm.server import studies
from gbnm.settings.links import Query, as_text, differences
from gbnm.settings.parameters import MAIN_PARAMETERS, PARAMETERS
from gbnm.settings.settings import PROBLEM_KEYS, Settings
from gbnm.studies.runner import Results

ADDRESSES = 15  # for each kind of bounds
BOUNDS = {
    "ordinary": [(0, 1), (-5, 5), (-1e-9, 1e-9), (1e-9, 1e9)],
    "fixed": [(0, 0), (1, 1), (1, 1), (-5, 5)],
    "widest": [(0, 6e14), (-1e15, 1e15), (1e15, 1e15), (1e15 - 1, 1e15)],
    "narrowest": [(0, 5e-324), (0, 1e-300), (1, 1 + 2e-16), (1e14, 1e14 + 0.05)],
}
FORMULAS = [
    *("-x1", "x1^2", "1", "floor(x1)", "sin(x1)", "sqrt(x1)", "log(x1)", "1/x1", "-exp(x1)"),
    *("0/0", "1/0", "-1/0", "1e308*sin(9*x1)", "1e-320*x1"),
]
TUNED = Settings().tuned()


def refuse(constant):
    raise AssertionError(f"A browser cannot parse JSON that holds {constant}.")


def answer_to(get, route, query):
    address = f"_gbnm/{route}?{query if isinstance(query, str) else urlencode(query)}"
    status, text = get(address)
    assert status == 200, f"{address}: {text}"
    return text if route == "page" else json.loads(text, parse_constant=refuse)


def random_problem(rng, sides):
    """Return the parameters of a typed problem, whose bounds are drawn from `sides`."""
    count = rng.choice([1, 2, 2, 3, 8])
    bounds = tuple(rng.choice(sides) for _ in range(count))
    query = {
        "formula": f"{rng.choice(FORMULAS)} + {rng.choice([0, 1])}*x{count}",
        "bounds": as_text(bounds),
        "maximise": rng.choice(["true", "false"]),
    }
    if rng.random() < 0.3:
        query["constraints"] = f"{rng.choice(FORMULAS)} + x1 <= 0"
        query["penalties"] = rng.choice([0, 1, 1e12])
    if rng.random() < 0.3:
        query["x0"] = as_text(tuple(rng.choice(side) for side in bounds))
    return query


def random_options(rng, prefix=""):
    """Return either preset, with some options at one end of their range."""
    query = differences(TUNED, Settings(), prefix) if rng.random() < 0.4 else {}
    names = rng.sample(list(PARAMETERS), rng.choice([0, 2, 15]))
    for name in names:
        query[prefix + name] = as_text(PARAMETERS[name].values[rng.choice([0, -1])])
    if "min_start_size" in names or "max_start_size" in names:  # the least must not be greater
        size = rng.choice([0.001, 1])
        query |= {f"{prefix}min_start_size": size, f"{prefix}max_start_size": size}
    return query


def random_address(rng, sides):
    layout = rng.choice(["run", "run", "run", "pair", "methods", "methods", "climb"])
    query = {"programme": layout, "seed": rng.randrange(99), "max_evals": rng.choice([1, 3, 80])}
    if layout != "climb":
        is_typed = rng.random() < 0.85
        query |= random_problem(rng, sides) if is_typed else {"problem": rng.choice(PROBLEM_KEYS)}
    if rng.random() < 0.3:
        query["scenario"] = rng.choice(list(all_lessons()[0]))
    query |= random_options(rng) | (random_options(rng, "b_") if layout == "pair" else {})
    return {name: str(value) for name, value in query.items()}


def first_runs(study, first):
    """Stand in for a whole sweep with one run at each end of it."""
    cells = study.cells()
    results = Results(cells)
    for cell in cells[0], cells[-1]:
        results.store(cell, range(1), np.array([cell.measure(0)], dtype=float))
    return results


@pytest.mark.parametrize("kind", BOUNDS)
def test_every_route_answers_a_random_valid_address(get, monkeypatch, kind):
    monkeypatch.setattr(studies, "watch", first_runs)
    rng = random.Random(kind)
    for _ in range(ADDRESSES):
        query = random_address(rng, BOUNDS[kind])
        name = rng.choice(MAIN_PARAMETERS)
        earlier = as_text(rng.choice(PARAMETERS[name].values))
        answer_to(get, "show", query)
        answer_to(get, "page", query)
        answer_to(get, "grid", query | {"size": 3, "step": 0, "window": "-1e6,1e6,0,1e-300"})
        answer_to(get, "change", query | {"before": urlencode(query | {name: earlier})})
        answer_to(get, "sweep", query | {"vary": name, "was": earlier})
        settings = read_request(Query(query)).scene_keys()[0].settings
        for step in settings.run().tables["endings"]["step"][:1]:
            answer_to(get, "what-if", query | {"step": step})
        problem = settings.problem
        if [low < high for low, high in problem.bounds] == [True, True] and not problem.constraints:
            for activity, count in ("blind", 5), ("simplex", 3):
                points = as_text(tuple(rng.choice([0, 1, rng.random()]) for _ in range(2 * count)))
                answer_to(get, "activity", query | {"activity": activity, "points": points})


@pytest.mark.parametrize(
    "query",
    [
        "programme=methods&formula=x^2&bounds=1,1",
        "programme=methods&formula=x*y&bounds=1,1,2,2",
        "scenario=expand&formula=x&bounds=0,5e-324",
        "formula=-x&bounds=0,6e14",
        "formula=x&bounds=-1e15,0",
        "formula=x&bounds=1,1.0000000000000002&cloud_steps=true&small_tol=0&flat_tol=0",
    ],
)
def test_an_address_at_the_limits_shows_its_run(get, query):
    assert answer_to(get, "show", query)["scenes"]
