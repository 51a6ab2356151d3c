"""For each main slider, the step of a run at which its option can be seen to act."""

import numpy as np

from ..formatting import number, setting
from ..runs.run import RunData
from ..runs.searches import Search
from .records.scene import Gauge, Mechanism

# For each tolerance: the column of the steps that it limits, its symbol, and the words for both.
_TOLERANCES = {
    "small_tol": ("size", "εs1", "size", "small"),
    "flat_tol": ("spread", "εs2", "spread of values", "flat"),
    "edge_ratio_tol": ("edge_ratio", "εs3", "short edge ÷ long edge", "degenerate"),
    "shape_tol": ("shape", "εs4", "shape", "degenerate"),
}
_LESSONS = {
    "n_candidates": "restart",
    "alpha": "memory",
    "small_tol": "tolerance",
    "flat_tol": "plateau",
    "edge_ratio_tol": "degenerate",
    "shape_tol": "degenerate",
    "penalty_step": "climb",
}


def mechanisms(run: RunData, searches: list[Search]) -> list[Mechanism]:
    """Return the mechanism of each main slider."""
    steps = {option: _step_of(option, run, searches) for option in _LESSONS}
    return [
        Mechanism(
            option=option,
            step=step,
            sentence=f"{option}: {setting(getattr(run.options, option))}",
            lesson=_LESSONS[option],
            gauge=_gauge(option, run, step) if option in _TOLERANCES else None,
            slide=[],
        )
        for option, step in steps.items()
    ]


def _step_of(option: str, run: RunData, searches: list[Search]) -> int:
    """Return the step that shows an option best, or the last if the run has none."""
    steps, last = run.tables["steps"], run.step_count - 1
    if option in ("n_candidates", "alpha"):
        restarts = np.flatnonzero(steps["kind"] == "probabilistic_restart")
        return int(restarts[-1]) if len(restarts) else last
    if option in ("edge_ratio_tol", "shape_tol"):
        # The test of (9) leaves out a simplex that is small or touches a bound.
        is_tested = ~steps["touches_bound"] & (steps["size"] >= steps["small_tol"])
        measured = np.where(is_tested, steps[_TOLERANCES[option][0]], np.inf)
        return int(np.nan_to_num(measured, nan=np.inf).argmin())
    cause = _TOLERANCES[option][3] if option in _TOLERANCES else None
    ended = (each for each in searches if each.ending and each.ending.cause == cause)
    return next(ended, searches[0]).last


def _gauge(option: str, run: RunData, step: int) -> Gauge:
    """Return what a tolerance measures at a step, beside that tolerance."""
    column, symbol, quantity, verdict = _TOLERANCES[option]
    value, tolerance = (run.tables["steps"][name][step].item() for name in (column, option))
    return Gauge(
        name=column,
        value=value if np.isfinite(value) else None,
        tolerance=tolerance,
        measured=f"{quantity} {number(value, 2)}",
        limit=f"{symbol} = {number(tolerance, 3)}",
        verdict=verdict,
    )
