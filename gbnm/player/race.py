"""A race as the player receives it. Both sides are drawn from their evaluations, in one way."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..engine.types import Array
from ..formatting import plural
from ..problems.problem import Problem
from ..settings.settings import Settings
from ..studies.rivals.matches import Match, Race
from ..studies.rivals.methods import RIVALS
from ..studies.rivals.minima import minima_reached
from ..studies.rivals.race import fairness, run_rival
from ..studies.rivals.trace import Trace, trace_of
from ..studies.rivals.verdict import verdict
from ..studies.runner import Results
from . import grids
from .charts import progress_curve
from .packing import to_json
from .records import payload as payload_records
from .records import scene as records
from .records.columns import Int32Array
from .records.payload import Mark, Verdict
from .scene import Scene
from .style import RACE_COLOURS

ResultsOf = Callable[[Match], Results]

_HOW_GBNM_WORKS = (
    "A simplex finds its way by comparing values. When it stops, a new one starts where little "
    "is known."
)
_HOW_ONE_SEARCH_WORKS = "A simplex finds its way by comparing values. Its restarts are off."


class RaceScene(Scene):
    """GBNM's side of a race, with the landscape on which both sides are drawn."""

    @cached_property
    def json(self) -> str:
        """The scene as JSON text, which is written only once."""
        assert self.settings
        trace, steps = trace_of(self.run), self.run.tables["steps"]
        held = steps["vertices"][np.searchsorted(steps["nfev"], trace.ends, side="right") - 1]
        how = _HOW_GBNM_WORKS if self.settings.options.restarts else _HOW_ONE_SEARCH_WORKS
        racer = _racer(self.settings, trace, held, rival="", drawn_as="simplex", how=how)
        return to_json(records.RaceScene(**vars(self._landscape()), racer=racer))


class RivalScene(NamedTuple):
    """A rival's evaluations, and its scene as JSON text."""

    trace: Trace
    json: str

    @property
    def size(self) -> int:
        """Roughly how many bytes of memory the scene holds."""
        return len(self.json) + self.trace.x.nbytes + self.trace.constraints.nbytes


@dataclass(frozen=True)
class RivalKey:
    """Everything that determines a rival's scene. The server computes and caches it by this key."""

    settings: Settings
    rival: str
    restarts: bool = True

    def compute(self, on_step: Callable[[Any], None] | None) -> RivalScene:
        """Run the rival and write its scene. A worker process does this."""
        rival = RIVALS[self.rival]
        trace = run_rival(self.settings, self.rival, self.restarts, on_step)
        held = np.full((len(trace.ends), max(map(len, trace.held), default=0)), -1)
        for row, members in zip(held, trace.held, strict=False):
            row[: len(members)] = members
        racer = _racer(self.settings, trace, held, self.rival, rival.drawn_as, rival.how)
        return RivalScene(trace, to_json(records.RivalScene(racer)))

    def finish(self, computed: RivalScene) -> RivalScene:
        return computed


@dataclass(frozen=True)
class RaceData:
    """What a race adds to a payload: the rival, and the terms of the race."""

    settings: Settings
    study: Race
    rival: RivalScene

    @property
    def marks(self) -> dict[str, Mark]:
        """How the start of a search is drawn on each side."""
        names = {"gbnm": "GBNM", "rival": RIVALS[self.study.rival].title}
        return {
            side: Mark(f"start of a search ({name})", colour, "hexagon", "")
            for (side, name), colour in zip(names.items(), RACE_COLOURS, strict=True)
        }

    def record(self) -> payload_records.Race:
        """Return the payload's `race`."""
        return payload_records.Race(fairness(self.settings, self.study.rival, self.study.restarts))


def verdict_record(match: Match, results: Results) -> Verdict:
    """Return the verdict on the results so far, as the player receives it."""
    return Verdict(sentence=verdict(match, results).sentence, done=results.progress == 1)


def _racer(
    settings: Settings, trace: Trace, held: Int32Array, rival: str, drawn_as: str, how: str
) -> records.Racer:
    """Return what a scene's `racer` says of a side. `held` has a row for each iteration."""
    problem, tolerance = settings.problem, settings.options.feasibility_tol
    reached, best = minima_reached(problem, trace, tolerance), trace.best(tolerance)
    spent = len(trace.x)
    stopped = f"It stopped after {plural(spent, 'evaluation')}." * (spent < settings.max_evals)
    return records.Racer(
        rival=rival,
        mark="rival" if rival else "gbnm",
        drawn_as=drawn_as,
        how=how,
        names=problem.names,
        ranges=np.array(problem.bounds).tolist(),
        points=_in_unit_box(trace.x, problem),
        usable=np.isfinite(trace.feasible_values(tolerance)),
        ends=np.asarray(trace.ends, dtype=int),
        starts=np.asarray(trace.firsts, dtype=int),
        held=held,
        best=best,
        curve=progress_curve(best, problem),
        reached_at=reached.at,
        reached_points=_in_unit_box(np.reshape(reached.x, (-1, len(problem.bounds))), problem),
        ending=trace.failure or stopped,
        has_failed=bool(trace.failure),
    )


def _in_unit_box(points: Array, problem: Problem) -> Array:
    """Return points as shares of each variable's range. A fixed variable stands in the middle."""
    bounds = np.array(problem.bounds, dtype=float)
    if len(bounds) <= 2:
        return grids.on_plane(points, bounds, ())
    width = np.ptp(bounds, axis=1)
    shares = (points - bounds[:, 0]) / np.where(width > 0, width, 1)
    return np.where(width > 0, shares, 0.5)
