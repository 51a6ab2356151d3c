"""Running a rival on GBNM's terms, and saying what those terms are."""

import warnings
from collections.abc import Callable

import numpy as np

from ...engine.evaluation.objective import BudgetSpent
from ...engine.options import Options
from ...formatting import plural
from ...settings.settings import Settings
from . import minima
from .methods import RIVALS, Rival
from .trace import Trace
from .track import Interrupted, Track


def rival_named(name: str) -> Rival:
    """The rival with that key in `RIVALS`, or else a ValueError that lists the keys."""
    if name not in RIVALS:
        raise ValueError(f"rival must be one of {', '.join(RIVALS)}, not {name!r}")
    return RIVALS[name]


def rival_settings(settings: Settings) -> Settings:
    """The settings without GBNM's options, except the one that says what is feasible."""
    tolerance = settings.options.feasibility_tol if settings.problem.constraints else 0.0
    return settings.changed(options=Options(feasibility_tol=tolerance))


def run_rival(
    settings: Settings,
    name: str,
    restarts: bool = True,
    on_step: Callable[[int], object] | None = None,
) -> Trace:
    """Run a rival on the problem, start, seed and budget of `settings`.

    If the rival breaks down, the trace says so in `failure`. `on_step` is called after each
    iteration with the count of evaluations, and may raise an exception to cancel the run.
    """
    rival, settings = rival_named(name), rival_settings(settings)
    track = Track(settings, rival.constraints(settings.problem).penalty(settings.options), on_step)
    failure = ""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            _search(rival, track, restarts)
        except Interrupted as interruption:
            raise interruption.__cause__ or interruption from None
        except BudgetSpent:
            pass
        except Exception as error:
            cause = str(error).rstrip(".") or type(error).__name__
            spent = plural(len(track.points), "evaluation")
            failure = f"{rival.title} broke down after {spent}: {cause}."
        if not track.points:
            track.objective.evaluate("vertex", track.start)
    if not failure and not any(point.is_defined for point in track.points):
        failure = f"{rival.title} found no point at which the problem is defined."
    return track.trace(failure)


def _search(rival: Rival, track: Track, restarts: bool) -> None:
    """Make one search or, with `restarts`, as many as the budget allows."""
    start = track.begin_search()
    while track.dimension:
        before = len(track.points)
        rival.search(track, start)
        if len(track.points) == before:
            raise RuntimeError("it stopped without evaluating anything")
        if not restarts or len(track.points) == track.objective.max_evals:
            return
        track.end_iteration()
        start = track.begin_search()


def fairness(settings: Settings, name: str, restarts: bool = True) -> list[str]:
    """The sentences that say how this race is made fair."""
    rival, problem = rival_named(name), settings.problem
    if not rival.restart:
        stopping = f"{rival.title} never stops, so it needs no restarts."
    elif restarts:
        stopping = f"Whenever {rival.name} stops, it restarts {rival.restart}."
    else:
        stopping = f"{rival.title} makes one search and stops, because its restarts are off."
    sentences = [
        "Both sides start at the same point, and stay within the same bounds.",
        f"Each may make {plural(settings.max_evals, 'evaluation')}, and every call of the "
        "function counts" + (", even a probe for a slope." if rival.drawn_as == "path" else "."),
        stopping,
    ]
    if rival.setup:
        sentences.append(rival.setup(problem))
    if problem.constraints:
        sentences.append(f"{rival.title} {rival.constraints(problem).words}")
        sentences.append("On both sides, only a feasible point can be the best.")
    return [*sentences, minima.DEFINITION]
