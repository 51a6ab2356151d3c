"""What the function does to a simplex: noise, level ground, and walls."""

import numpy as np

from ..formatting import number, percent
from ..runs.searches import Search, step_of
from .finding import Finding
from .measurements import Survey
from .termination import HINTS

_NOISE_BAND = 4  # standard deviations, within which two searches did equally well
_WALL_BAND = 10  # margins, within which two searches along a wall did equally well
_LARGE_SHARE = 0.25  # of the evaluations


def noise(survey: Survey) -> Finding | None:
    noisy = _doubted(survey, "noisy")
    is_leader_noisy = survey.leader and survey.leader.doubt == "noisy"
    if not noisy or (not is_leader_noisy and 3 * len(noisy) < len(survey.descents)):
        return None
    scatter = float(np.median([_scatter(survey, search) for search in noisy]))
    good = sum(each.value <= survey.best.f + _NOISE_BAND * scatter for each in survey.descents)
    cause = (
        f"f is noisy. It varies by about {number(scatter, 2)} between points that are all but the "
        f"same, and that stopped {len(noisy)} of {len(survey.searches)} searches."
    )
    is_settled = good > 2 or survey.is_repeated
    if is_settled:
        cause += " Several came equally low, so the answer is about as good as the noise allows."
    else:
        cause += " They stalled at different heights, so the answer may be far from the minimum."
    remedy = survey.account.larger_simplex_remedy()
    return survey.finding("noisy", cause, noisy[0].last, not is_settled, remedy, HINTS["noisy"])


def level(survey: Survey) -> Finding | None:
    stopped = _doubted(survey, "level")
    is_leader_level = bool(survey.leader and survey.leader.doubt == "level")
    if not is_leader_level and 2 * len(stopped) <= len(survey.searches):
        return None
    heights = survey.values[survey.steps["vertices"][[each.last for each in stopped], 0]]
    height = survey.best.f if is_leader_level else float(np.sort(heights)[len(heights) // 2])
    same = int((survey.values == height).sum())
    headline = "The best point is on" if is_leader_level else "Most searches began on"
    cause = (
        f"{headline} level ground. f was exactly {survey.shown(height)} at {same:,} of "
        f"{len(survey.values):,} evaluations, and {len(stopped)} of {len(survey.searches)} "
        "searches stopped where they had no slope to follow."
    )
    # A floor that many searches came down to is a minimum like any other.
    came_down = sum(
        survey.steps["values"][each.first, 0] > height + survey.margin
        for each, end in zip(stopped, heights, strict=True)
        if end == height
    )
    is_floor = came_down > 1 and 2 * same < len(survey.values)
    serious = is_leader_level and not is_floor
    hint = "If f is rounded or clipped, return it as it was before." if is_leader_level else ""
    step = survey.leader_step if is_leader_level else stopped[0].last
    return survey.finding(
        "level", cause, step, serious, survey.account.larger_simplex_remedy(), hint
    )


def wall(survey: Survey) -> Finding | None:
    """Undefined ground, or a jump such as a failure value makes."""
    undefined = np.flatnonzero(~np.isfinite(survey.values))
    share = len(undefined) / len(survey.values)
    doubt = survey.leader.doubt if survey.leader else None
    extent = f"f was undefined at {len(undefined):,} evaluations ({percent(share)})."
    if doubt not in ("undefined", "jump"):
        if share < _LARGE_SHARE:
            return None
        step = step_of(survey.run, undefined)[0]
        cause = f"Much of the budget fell on undefined ground. {extent}"
        hint = "Narrow the bounds to where f is defined."
        return survey.finding("undefined", cause, step, False, {}, hint)
    obstacle = "undefined ground" if doubt == "undefined" else "a jump in f"
    cause = (
        f"The best optimum lies against {obstacle}. A simplex can stick anywhere along such a "
        f"wall: {len(_doubted(survey, doubt))} of {len(survey.searches)} searches ended at one, "
        f"and {survey.agreeing} reached {survey.shown(survey.best.f)}."
    )
    if doubt == "undefined" and len(undefined):
        cause += f" {extent}"
    hint = "If you can, state where the wall is as a constraint."
    remedy = survey.account.larger_simplex_remedy()
    ends = survey.steps["values"][[each.last for each in _doubted(survey, doubt)], 0]
    close = (ends <= survey.best.f + _WALL_BAND * survey.margin).sum()
    serious = not survey.is_repeated and close < 2 and len(survey.descents) > 1
    return survey.finding(doubt, cause, survey.leader_step, serious, remedy, hint)


def _doubted(survey: Survey, doubt: str) -> list[Search]:
    return [each for each in survey.searches if each.ending and each.ending.doubt == doubt]


def _scatter(survey: Survey, search: Search) -> float:
    """Of f over a search's last evaluations, when its simplex was all but a point."""
    stop = int(survey.steps["nfev"][search.last])
    count = min(search.cost, 5 * survey.steps["vertices"].shape[1])
    values = survey.values[stop - count : stop]
    values = values[np.isfinite(values)]
    return float(values.std()) if len(values) else 0.0
