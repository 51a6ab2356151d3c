"""The activities, in which a student acts and the engine responds.

Each request holds all that the student has done so far, so the server keeps no state. Points are
given in the unit square, as shares of the box.
"""

from functools import partial

import numpy as np

from ...engine.types import Array
from ...player.records.answers import BlindAnswer, RestartAnswer, SimplexAnswer
from ...settings.links import Query
from ...settings.parameters import parse_choice, parse_number
from ...settings.settings import Settings
from ..lessons import ACTIVITIES
from . import blind, restart, simplex

ActivityAnswer = BlindAnswer | SimplexAnswer | RestartAnswer

_LARGEST_COUNT = 10**6


def read_activity(query: Query, settings: Settings) -> partial[ActivityAnswer]:
    """Read a student's actions from an address, and return a function that computes the response.

    That function raises `ValueError` if the problem or the actions do not fit the activity. Its
    arguments are hashable, so they can be the key of its response in a cache.
    """
    activity = query.read("activity", partial(parse_choice, choices=ACTIVITIES))
    points = query.read("points", _parse_points, np.empty((0, 2)))
    attempt = query.whole("attempt", 0, _LARGEST_COUNT, 0)
    step = query.whole("step", 0, _LARGEST_COUNT, 0)
    return partial(_respond, activity, settings, tuple(points.flat), attempt, step)


def _respond(
    activity: str | None, settings: Settings, shares: tuple[float, ...], attempt: int, step: int
) -> ActivityAnswer:
    problem, points = settings.problem, np.reshape(shares, (-1, 2))
    if [low < high for low, high in problem.bounds] != [True, True] or problem.constraints:
        raise ValueError("An activity needs two free variables, and no constraints.")
    match activity:
        case "blind":
            return blind.respond(settings, points, attempt)
        case "simplex":
            return simplex.respond(
                settings, points if len(points) else simplex.random_triangle(settings, attempt)
            )
        case "restart":
            return restart.respond(settings, points, step)
    raise ValueError(f"The address must name an activity: {', '.join(ACTIVITIES)}.")


def _parse_points(text: str) -> Array:
    """Parse x,y,x,y,… into an array with a row for each point."""
    advice = "must be x,y,x,y,… as shares of the box, from 0 to 1"
    try:
        shares = [parse_number(part, 0, 1) for part in text.split(",") if text]
        return np.reshape(shares, (-1, 2))
    except ValueError:
        raise ValueError(advice) from None
