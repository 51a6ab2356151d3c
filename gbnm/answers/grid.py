"""The answer that samples part of a landscape, for finer contours."""

from functools import partial

import numpy as np

from ..player import grids
from ..player.packing import to_json
from ..problems.problem import Problem
from ..settings.links import Query
from ..settings.parameters import parse_number
from ..settings.settings import Settings
from .address import refuse_faults, scene_in, scene_keys_in, step_in
from .recording import RecordedSceneKey
from .work import Call, NoAnswer, Work

_DEFAULT_SIZE = 65  # samples along each side
_LARGEST_SIZE = 257
_FURTHEST_EDGE = 1e6  # of a window, in widths of the box
_NO_SUCH_PLACE = "There is no such scene or step in this run."


def answer_grid(query: Query, work: Work) -> str:
    """Answer with a grid of `size` by `size` samples of the landscape, over `window`.

    Above two variables it is a slice through the best point of `step`. Otherwise it depends on the
    problem alone, so it is shared by all seeds and options, and without a `step` it needs no run.
    """
    index, step = scene_in(query), step_in(query)
    size = query.whole("size", 2, _LARGEST_SIZE, _DEFAULT_SIZE)
    window = query.read("window", _parse_window, grids.UNIT_WINDOW)
    keys = scene_keys_in(query, work)
    refuse_faults(query)
    if index >= len(keys):
        raise NoAnswer(_NO_SUCH_PLACE)
    key = keys[index]
    source: Problem | Settings
    if isinstance(key, RecordedSceneKey):
        problem = source = key.recording.problem
    else:
        problem, source = key.settings.problem, _only_the_problem(key.settings)
    count = len(problem.bounds)
    axes, through = (key.axes or grids.FIRST_AXES)[:count], np.zeros(count)
    if count > 2 or step is not None:
        (scene,) = work.computed([key])
        if (step or 0) >= scene.run.step_count:
            raise NoAnswer(_NO_SUCH_PLACE)
        through[:] = scene.best_point(step)
        through[list(axes)] = 0  # the grid replaces these, so points that differ there share it
    arguments = (source, axes, tuple(through.tolist()), window, size)
    return work.computed([Call(("grid", *arguments), partial(_sampled, *arguments), "grid")])[0]


def _only_the_problem(settings: Settings) -> Settings:
    """Return the settings without anything that leaves the landscape as it is."""
    return Settings(problem_key=settings.problem_key, typed=settings.typed, noise=settings.noise)


def _sampled(
    source: Problem | Settings,
    axes: tuple[int, ...],
    through: tuple[float, ...],
    window: tuple[float, ...],
    size: int,
) -> str:
    """Return a grid as JSON. Settings stand in for a problem that cannot be pickled."""
    problem = source.problem if isinstance(source, Settings) else source
    bounds = np.array(problem.bounds, dtype=float)
    return to_json(grids.grid(problem.sample, bounds, axes, np.array(through), window, size))


def _parse_window(text: str) -> tuple[float, ...]:
    """Parse left, right, bottom and top, as shares of the box."""
    edges = tuple(parse_number(part, -_FURTHEST_EDGE, _FURTHEST_EDGE) for part in text.split(","))
    if len(edges) != 4 or edges[0] >= edges[1] or edges[2] >= edges[3]:
        raise ValueError("must be left,right,bottom,top, as shares of the box")
    return edges
