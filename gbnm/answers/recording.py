"""A recorded run, which no address can describe."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..diagnosis.follow_up import Files
from ..player.scene import Scene
from ..runs.estimate import estimated_problem
from ..runs.run import RunData


class Recording:
    """A run from a file, with a landscape estimated from its evaluations."""

    def __init__(self, run: RunData, files: Files | None = None) -> None:
        self.run, self.files = run, files
        self.problem = estimated_problem(run)


@dataclass(frozen=True)
class RecordedSceneKey:
    """The task of writing a recording's scene, as `SceneKey` is for the run of some settings."""

    recording: Recording
    axes: tuple[int, ...]

    def compute(self, on_step: Callable[[Any], None]) -> str:
        return self._scene().json

    def finish(self, computed: str) -> Scene:
        return self._scene().with_json(computed)

    def _scene(self) -> Scene:
        recording = self.recording
        return Scene(recording.run, recording.problem, self.axes, files=recording.files)
