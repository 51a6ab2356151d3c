"""A run as the player receives it: columns on two chosen axes, with every word already written."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.api import Callback
from ..engine.troubles import DOUBTS
from ..engine.types import Array
from ..problems.problem import Problem
from ..runs import ledger
from ..runs.account import doubts
from ..runs.estimate import Estimated
from ..runs.numbers import number, point
from ..runs.run import RunData
from ..settings.settings import Settings
from . import terrain
from .explanation import told_searches
from .narration import sentences
from .outcome import outcome
from .packing import pack

_MOST_CANDIDATES = 50_000  # beyond this, each restart shows its winner and a sample of the rest
_ONLY_FOR_WORDS = ("values", "predicted", "decrease", "required_decrease")  # columns of the steps


@dataclass(frozen=True, eq=False)
class Scene:
    run: RunData
    problem: Problem
    axes: tuple[int, ...] = (0, 1)
    window: tuple[float, ...] = (0, 1, 0, 1)  # the part of the unit box that is shown at first
    settings: Settings | None = None  # a recording has none

    def patch(self, window: tuple[float, ...], size: int, step: int | None) -> dict[str, Any]:
        """Contours through the best vertex of `step`, or else through the run's answer."""
        run, through = self.run, self.run.result.x
        if step is not None:
            through = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][step, 0]]
        return terrain.patch(self.problem.sample, run.bounds, self._axes, through, window, size)

    @cached_property
    def json(self) -> str:
        return json.dumps(self._data(), separators=(",", ":"))

    def with_json(self, text: str) -> "Scene":
        """For a scene whose JSON another process has already written."""
        vars(self)["json"] = text
        return self

    @cached_property
    def size(self) -> int:
        """Roughly the bytes that it keeps alive."""
        columns = (column for table in self.run.tables.values() for column in table.values())
        return len(self.json) + sum(column.nbytes for column in columns)

    def _data(self) -> dict[str, Any]:
        run, searches = self.run, ledger.searches(self.run)
        steps, evaluations = run.tables["steps"], run.tables["evaluations"]
        return {
            "title": run.labels.title,
            "axes": [*(run.labels.variables[axis] for axis in self._axes), ""][:2],
            "bounds": terrain.plane_bounds(run.bounds, self._axes).tolist(),
            "variables": len(run.bounds),
            "sign": run.sign,
            "seed": run.seed,
            "alpha": run.options.alpha,
            "nCandidates": run.options.n_candidates,
            "caveat": self._caveat(),
            "terrain": self.patch(self.window, self.problem.grid_size, None),
            "minima": self._plane(np.reshape(self.problem.minima, (-1, len(run.bounds)))),
            "sentences": sentences(run, searches),
            "evaluations": {
                "at": self._plane(evaluations["x"]),
                "aim": self._plane(evaluations["unprojected"]),
                **{name: pack(evaluations[name]) for name in ("role", "fun", "accepted")},
            },
            "steps": {
                name: pack(column)
                for name, column in steps.items()
                if name not in ("centroid", "best", *_ONLY_FOR_WORDS)
            }
            | {"centroid": self._plane(steps["centroid"]), "best": pack(best_values(run))},
            "memory": self._plane(run.tables["memory"]["x"]),
            "candidates": self._candidates(),
            "searches": told_searches(run, searches),
            "spentOnKnown": ledger.spent_on_known_optima(searches),
            "optima": self._optima(),
            "events": {name: pack(at) for name, at in ledger.events(run).items()},
            "outcome": outcome(run, self.settings),
        }

    @property
    def _axes(self) -> tuple[int, ...]:
        return self.axes[: len(self.run.bounds)]

    def _unit(self, points: Array) -> Array:
        return terrain.on_plane(points, self.run.bounds, self.axes)

    def _plane(self, points: Array) -> dict[str, Any]:
        return pack(self._unit(points))

    def _caveat(self) -> str:
        count = len(self.run.bounds)
        if isinstance(self.problem, Estimated):
            projected = f", projected from {count} variables" if count > 2 else ""
            return f"Contours estimated from the recorded evaluations{projected}."
        if count <= 2:
            return ""
        return f"A slice through the best point; all {count} variables are projected onto it."

    def _candidates(self) -> dict[str, Any]:
        table = self.run.tables["candidates"]
        stride = 1 + len(table["step"]) // _MOST_CANDIDATES
        shown = table["winner"] | (np.arange(len(table["step"])) % stride == 0)
        return {
            "step": pack(table["step"][shown]),
            "at": self._plane(table["x"][shown]),
            "winner": pack(table["winner"][shown]),
        }

    def _optima(self) -> list[dict[str, Any]]:
        table, evaluations = self.run.tables["optima"], self.run.tables["evaluations"]
        x, fun = evaluations["x"][table["evaluation"]], evaluations["fun"][table["evaluation"]]
        columns = {name: column.tolist() for name, column in table.items()} | {
            "doubt": [DOUBTS.get(doubt, "") for doubt in doubts(self.run)],
            "at": self._unit(x).tolist(),
            "where": [point(each, 5, most=12) for each in x.tolist()],
            "value": [number(self.run.sign * value, 7) for value in fun.tolist()],
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


class SceneKey(NamedTuple):
    """All that a scene is a function of."""

    settings: Settings
    axes: tuple[int, ...] = (0, 1)
    window: tuple[float, ...] = (0, 1, 0, 1)

    def scene_of(self, run: RunData) -> Scene:
        return Scene(run, self.settings.problem, self.axes, self.window, self.settings)

    def compute(self, on_step: Callback) -> tuple[RunData, str]:
        scene = self.scene_of(self.settings.run(on_step))
        return scene.run, scene.json

    def finish(self, computed: tuple[RunData, str]) -> Scene:
        run, text = computed
        return self.scene_of(run).with_json(text)


def best_values(run: RunData) -> NDArray[Any]:
    """The best feasible value after each step; NaN until there is one."""
    evaluations, best = run.tables["evaluations"], run.tables["steps"]["best"]
    feasible = (evaluations["constraints"][best] <= run.options.feasibility_tol).all(axis=1)
    return np.where(feasible, evaluations["fun"][best], np.nan)
