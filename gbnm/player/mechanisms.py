"""For each main slider, the step of a run at which its option can be seen to act."""

import numpy as np

from ..formatting import number
from ..runs.run import RunData
from ..runs.searches import Search
from ..runs.thresholds import COLUMNS, effect_of
from ..settings.settings import Settings
from .records.scene import Gauge, Mechanism
from .slide import slide
from .text import trade_offs

_CLIMB_PER_VARIABLE = 100  # evaluations, after which λ's climb is shown
LESSONS = {
    "n_candidates": "restart",
    "alpha": "memory",
    "small_tol": "tolerance",
    "flat_tol": "plateau",
    "edge_ratio_tol": "valley",
    "shape_tol": "degenerate",
    "penalty_step": "climb",
}
# For each tolerance: its symbol, what it measures, and what a simplex below it is.
_GAUGE_WORDS = {
    "small_tol": ("εs1", "size", "small"),
    "flat_tol": ("εs2", "spread of values", "flat"),
    "edge_ratio_tol": ("εs3", "short edge ÷ long edge", "degenerate"),
    "shape_tol": ("εs4", "shape (0 if squashed)", "degenerate"),
}


def mechanisms(
    settings: Settings, run: RunData, searches: list[Search], axes: tuple[int, ...] = ()
) -> list[Mechanism]:
    """Return the mechanism of each main slider, in a run that was made with these settings."""
    restarts = np.flatnonzero(run.tables["steps"]["kind"] == "probabilistic_restart")
    last_restart = int(restarts[-1]) if len(restarts) else run.step_count - 1
    risen = _during_the_climb(run)
    shown = {
        "n_candidates": (last_restart, trade_offs.of_candidates(run)),
        "alpha": (last_restart, trade_offs.of_alpha(run)),
        **{option: _tolerance(option, settings, run, searches) for option in COLUMNS},
        "penalty_step": (risen, trade_offs.of_penalty(run, risen, searches)),
    }
    return [
        Mechanism(
            option=option,
            step=step,
            sentence=trade_offs.trade_off(option, settings, run, finding),
            lesson=LESSONS[option],
            gauge=_gauge(option, run, step) if option in COLUMNS else None,
            slide=slide(settings.problem, run, step, axes) if option == "penalty_step" else [],
        )
        for option, (step, finding) in shown.items()
    ]


def _tolerance(
    option: str, settings: Settings, run: RunData, searches: list[Search]
) -> tuple[int, str]:
    """Return the step that shows a tolerance best, and words on what it does in the run.

    That is the end of a search that it ended, or else the step at which it came closest.
    """
    effect = effect_of(option, run, searches)
    ends = [each.last for each in effect.ended]
    if option in ("small_tol", "flat_tol"):
        finding = trade_offs.of_ending(option, effect, settings, run)
    else:
        finding = trade_offs.of_thinness(effect, searches)
        ends.sort(key=lambda step: run.tables["steps"][COLUMNS[option]][step])
    return (ends[0] if ends else effect.closest or searches[0].last), finding


def _during_the_climb(run: RunData) -> int:
    """Return the step that comes a fixed number of evaluations after λ first rises, or the last.

    By the end of a search, λ has reached much the same level for most values of s.
    """
    steps, last = run.tables["steps"], run.step_count - 1
    penalties = steps["penalties"]
    if not penalties.size:
        return last
    risen = np.flatnonzero((penalties != run.options.penalties).any(axis=1))
    if not len(risen):
        return last
    until = steps["nfev"][risen[0]] + _CLIMB_PER_VARIABLE * len(run.bounds)
    return min(last, int(np.searchsorted(steps["nfev"], until)))


def _gauge(option: str, run: RunData, step: int) -> Gauge:
    """Return what a tolerance measures at a step, beside that tolerance."""
    symbol, quantity, verdict = _GAUGE_WORDS[option]
    value, limit = (run.tables["steps"][name][step].item() for name in (COLUMNS[option], option))
    is_scaled = limit != getattr(run.options, option)
    return Gauge(
        name=COLUMNS[option],
        value=value if np.isfinite(value) else None,
        tolerance=limit,
        measured=f"{quantity} {number(value, 2)}",
        limit=f"{symbol}{', scaled to' if is_scaled else ' ='} {number(limit, 3)}",
        verdict=verdict,
    )
