"""The Stagnation page's state: one start, three methods."""

from ...player.curves import kelley_charts
from ...player.scene import Scene
from ...player.show import Show
from ...problems.teaching import MCKINNON
from ...runs.numbers import number
from ...server.scenes import scene_of
from ...settings.settings import Settings
from ..state import PageState

_METHODS = {
    "Plain Nelder-Mead": {"restarts": False, "oriented_restart": False},
    "Kelley's remedy": {"restarts": False, "oriented_restart": True},
    "GBNM": {"restarts": True, "oriented_restart": False},
}


class StagnationState(PageState):
    DEFAULT = Settings.of("mckinnon2", seed=1, max_evals=220)
    PROBLEM_KEYS = (*(problem.key for problem in MCKINNON), "noisy")

    def show(self) -> Show:
        scenes = [scene_of(self.settings.changed(**options)) for options in _METHODS.values()]
        titles = [
            f"{name}: {_outcome(scene)}" for name, scene in zip(_METHODS, scenes, strict=True)
        ]
        charts = kelley_charts([scene.run for scene in scenes])
        return Show(scenes, "row", titles, charts, step=self.step)


def _outcome(scene: Scene) -> str:
    result = scene.run.result
    gave_up = "failure" in scene.run.tables["endings"]["rule"]
    return f"{'reports failure' if gave_up else 'ends'} at f = {number(result.fun, 4)}"
