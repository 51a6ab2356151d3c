"""A lesson as the player receives it."""

from typing import Any

import numpy as np

from ..course.lessons import Lesson
from . import grids
from .scene import Scene


def lesson(shown: Lesson, scene: Scene) -> dict[str, Any]:
    """Return the lesson's part of the payload, which docs/scene.md describes."""
    names = ("key", "title", "text", "question", "answer", "step", "panels", "dial", "activity")
    return {name: getattr(shown, name) for name in names} | {
        "from": shown.from_step,
        "choices": [choice._asdict() for choice in shown.choices],
        "zoom": zoom_window(shown, scene),
        "minima": shown.minima,
    }


def zoom_window(shown: Lesson, scene: Scene) -> list[float] | None:
    """Return the lesson's zoom as shares of the box (left, right, bottom, top), or None."""
    if not shown.zoom:
        return None
    plane = grids.plane_bounds(scene.run.bounds, grids.FIRST_AXES[: len(scene.run.bounds)])
    with np.errstate(over="ignore"):
        window = (np.reshape(shown.zoom, (2, 2)) - plane[:, :1]) / np.diff(plane)
    # An address may give a lesson other bounds, so narrow that its zoom overflows.
    return window.ravel().tolist() if np.isfinite(window).all() else None
