"""A scenario as the player receives it."""

from typing import Any

import numpy as np

from ..course.lessons import Lesson
from . import grids
from .scene import Scene


def lesson(scenario: Lesson, scene: Scene) -> dict[str, Any]:
    names = ("key", "title", "text", "question", "answer", "step", "panels", "dial", "activity")
    return {name: getattr(scenario, name) for name in names} | {
        "from": scenario.from_step,
        "choices": [choice._asdict() for choice in scenario.choices],
        "zoom": zoom_window(scenario, scene),
        "minima": scenario.minima,
    }


def zoom_window(scenario: Lesson, scene: Scene) -> list[float] | None:
    """In the unit square."""
    if not scenario.zoom:
        return None
    plane = grids.plane_bounds(scene.run.bounds, grids.FIRST_AXES[: len(scene.run.bounds)])
    with np.errstate(over="ignore"):
        window = (np.reshape(scenario.zoom, (2, 2)) - plane[:, :1]) / np.diff(plane)
    # An address may give a lesson other bounds, so narrow that its zoom overflows.
    return window.ravel().tolist() if np.isfinite(window).all() else None
