"""A run as the player receives it: columns of numbers, and sentences ready to show."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..diagnosis.earlier import costed_searches
from ..diagnosis.follow_up import Files
from ..diagnosis.summary import doubts
from ..diagnosis.wording import DOUBTS
from ..engine.optimizer import Callback
from ..engine.search.convergence import Tests
from ..engine.types import Array
from ..formatting import number
from ..problems.problem import Problem
from ..runs.estimate import EstimatedProblem
from ..runs.run import RunData
from ..runs.searches import events, met_again, spent_on_known_optima
from ..runs.stops import saved_stops, stop_name
from ..runs.tables import Table
from ..settings.settings import Settings
from . import grids
from .active import active_constraints
from .close_ups import close_ups
from .earlier import earlier_points
from .mechanisms import mechanisms
from .number_line import Comparisons
from .packing import to_json
from .records import scene as records
from .shots import plan_shots, shots_record
from .text.explanation import search_records
from .text.naming import named_point
from .text.narration import sentences
from .text.outcome import outcome
from .variables import whole_space

# If a run's restart candidates have more coordinates than this, only a sample of them is sent.
_MOST_COORDINATES = 100_000
_EQUALLY_LOW = 1e-6  # allows for the rounding of the known minima's coordinates


@dataclass(frozen=True, eq=False)
class Scene:
    """A run with the problem whose landscape it is drawn on. `record` is what is sent of it."""

    run: RunData
    problem: Problem
    axes: tuple[int, ...] = ()  # the plane to open on, if one was asked for
    window: tuple[float, ...] = grids.UNIT_WINDOW  # the part of the box that is shown at first
    settings: Settings | None = None  # a recorded run has none
    files: Files | None = None  # for the remedies of a recorded run that was opened from a file

    def grid(self, window: tuple[float, ...], size: int, step: int | None) -> records.Grid:
        """Return a grid of the landscape over `window`, with `size` points a side.

        Above two variables it is a slice through the best point of `step`.
        """
        through = self.best_point(step)
        return grids.grid(self.problem.sample, self.run.bounds, self._axes, through, window, size)

    def best_point(self, step: int | None) -> Array:
        """Return the best vertex of `step`, or the run's answer if `step` is None."""
        if step is None:
            return self.run.result.x
        tables = self.run.tables
        return tables["evaluations"]["x"][tables["steps"]["vertices"][step, 0]]

    @cached_property
    def json(self) -> str:
        """The scene as JSON text, which is written only once."""
        return to_json(self.record())

    def with_json(self, text: str) -> "Scene":
        """Return this scene, with `text` as its JSON: a worker process has already written it."""
        vars(self)["json"] = text
        return self

    @cached_property
    def size(self) -> int:
        """Roughly how many bytes of memory the scene holds."""
        columns = (column for table in self.run.tables.values() for column in table.values())
        return len(self.json) + sum(column.nbytes for column in columns)

    def record(self) -> records.Scene:
        """Return the scene as the player receives it."""
        run, all_searches = self.run, costed_searches(self.run)
        evaluations = run.tables["evaluations"]
        candidates = self._candidates()
        minima = np.reshape(self.problem.minima, (-1, len(run.bounds)))
        comparisons = Comparisons(run, all_searches)
        shots = plan_shots(run, self.axes, comparisons.tests)
        cell = (self.window[1] - self.window[0]) / self.problem.grid_size
        fits_plane = len(run.bounds) <= 2
        feasible = np.all(evaluations["constraints"] <= run.options.feasibility_tol, axis=1)
        return records.Scene(
            **vars(self._landscape()),
            variables=len(run.bounds),
            constraint_names=run.constraint_names,
            space=None if fits_plane else whole_space(run, candidates["x"], minima),
            on_plane=fits_plane or bool(self.axes),
            scatter=feasible if self._is_recording else None,
            earlier=earlier_points(run, self.axes),
            seed=run.seed,
            alpha=run.options.alpha,
            n_candidates=run.options.n_candidates,
            caveat=self._caveat(),
            sentences=sentences(run, all_searches, comparisons),
            comparisons=comparisons.record(),
            shots=shots_record(shots),
            close_ups=close_ups(run, self.problem, self._axes, shots, cell),
            mechanisms=mechanisms(self.settings, run, all_searches, self.axes)
            if self.settings
            else [],
            evaluations=records.Evaluations(
                at=self._plane(evaluations["x"]),
                aim=self._plane(evaluations["unprojected"]),
                role=evaluations["role"],
                fun=evaluations["fun"],
                accepted=evaluations["accepted"],
            ),
            steps=self._steps(),
            memory=self._plane(run.tables["memory"]["x"]),
            candidates=records.Candidates(
                step=candidates["step"],
                at=self._plane(candidates["x"]),
                winner=candidates["winner"],
            ),
            searches=search_records(run, all_searches),
            spent_on_known=spent_on_known_optima(all_searches),
            known_kinds=met_again(run, all_searches).kinds,
            optima=self._optima(),
            events=events(run),
            outcome=outcome(run, self.settings, self.files),
        )

    def _steps(self) -> records.Steps:
        """Return the columns of the table of steps that the player needs."""
        run, steps = self.run, self.run.tables["steps"]
        unchanged = ("kind", "nfev", "vertices", "penalties", "memory", *Tests._fields)
        return records.Steps(
            **{name: steps[name] for name in unchanged},
            centroid=self._plane(steps["centroid"]),
            best=best_values(run),
            spent=run.new_evaluations if run.earlier else None,
        )

    def _landscape(self) -> records.Landscape:
        """Return the part of the scene from which the landscape is drawn."""
        run = self.run
        return records.Landscape(
            title=run.labels.title,
            axes=[*(run.labels.variables[axis] for axis in self._axes), ""][:2],
            bounds=grids.plane_bounds(run.bounds, self._axes).tolist(),
            sign=run.sign,
            grid=self.grid(self.window, self.problem.grid_size, None),
            minima=self._plane(np.reshape(self.problem.minima, (-1, len(run.bounds)))),
            is_global=self._which_are_global(),
        )

    def _which_are_global(self) -> list[bool]:
        """Return for each known minimum whether it is as low as the first, which is global."""
        if not self.problem.minima:
            return []
        values, _ = self.problem.sample(np.transpose(self.problem.minima))
        return np.isclose(values, values[0], rtol=_EQUALLY_LOW, atol=_EQUALLY_LOW).tolist()

    @property
    def _axes(self) -> tuple[int, ...]:
        """The variables that are shown: two, or one if the problem has no more."""
        return (self.axes or grids.FIRST_AXES)[: len(self.run.bounds)]

    @property
    def _is_recording(self) -> bool:
        return isinstance(self.problem, EstimatedProblem)

    def _plane(self, points: Array) -> Array:
        """Return the points on the shown axes, in the unit square."""
        return grids.on_plane(points, self.run.bounds, self.axes)

    def _caveat(self) -> str:
        """Return a sentence if the picture is a slice, an estimate or a scatter."""
        count = len(self.run.bounds)
        crosses = "; × is infeasible" if self.run.constraint_names else ""
        if self._is_recording and count > 2:
            return f"Evaluations on 2 of {count} variables. Stronger is better{crosses}."
        if self._is_recording:
            return "Contours estimated from the recorded evaluations. Blank: not known."
        if count <= 2:
            return ""
        return f"A slice through the best point; all {count} variables are projected onto it."

    def _candidates(self) -> Table:
        """Return the restart candidates to send: every winner, and as many others as fit."""
        table = self.run.tables["candidates"]
        stride = 1 + len(table["step"]) * max(2, len(self.run.bounds)) // _MOST_COORDINATES
        shown = table["winner"] | (np.arange(len(table["step"])) % stride == 0)
        return {name: column[shown] for name, column in table.items()}

    def _optima(self) -> list[records.Optimum]:
        """Return a row for each time that an optimum was saved or met again."""
        table, evaluations = self.run.tables["optima"], self.run.tables["evaluations"]
        x, fun = evaluations["x"][table["evaluation"]], evaluations["fun"][table["evaluation"]]
        stops = saved_stops(self.run)
        rows = zip(doubts(self.run), self._plane(x).tolist(), x, fun.tolist(), strict=True)
        return [
            records.Optimum(
                **{name: column[row].item() for name, column in table.items()},
                name=stop_name(stops[row]),
                doubt=DOUBTS.get(doubt, ""),
                active=self._active(table["evaluation"][row], table["step"][row]),
                at=at,
                where=named_point(self.run, point, 5, most=12, room=400),
                value=number(self.run.sign * value, 7),
            )
            for row, (doubt, at, point, value) in enumerate(rows)
        ]

    def _active(self, evaluation: int, step: int) -> str:
        """Return which constraints are active at an optimum, in words, or nothing if none is."""
        names = active_constraints(self.run, evaluation, step)
        return f"{', '.join(names)} active" if names else ""


class SceneKey(NamedTuple):
    """Everything that determines a scene. The server computes and caches scenes by this key."""

    settings: Settings
    axes: tuple[int, ...] = ()
    window: tuple[float, ...] = grids.UNIT_WINDOW
    kind: Callable[..., Scene] = Scene  # or a subclass

    def scene_of(self, run: RunData) -> Scene:
        """Return the scene of a run that was made with these settings."""
        return self.kind(run, self.settings.problem, self.axes, self.window, self.settings)

    def compute(self, on_step: Callback | None) -> tuple[RunData, str]:
        """Make the run and its scene's JSON. This is the slow part, which a worker process does."""
        scene = self.scene_of(self.settings.run(on_step))
        return scene.run, scene.json

    def finish(self, computed: tuple[RunData, str]) -> Scene:
        """Return the scene, from what `compute` returned."""
        run, text = computed
        return self.scene_of(run).with_json(text)


def best_values(run: RunData) -> NDArray[Any]:
    """Return the best feasible value after each step, or NaN until there is one."""
    evaluations, best = run.tables["evaluations"], run.tables["steps"]["best"]
    feasible = (evaluations["constraints"][best] <= run.options.feasibility_tol).all(axis=1)
    return np.where(feasible, evaluations["fun"][best], np.nan)
