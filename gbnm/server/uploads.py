"""Recorded runs, which no address can describe.

Each gets a token that cannot be guessed, and only its visitor's player is told the token. The run
stays out of the shared cache, and is gone as soon as that visitor's session no longer refers to it.
"""

import secrets
from weakref import WeakValueDictionary

from ..diagnosis.follow_up import Files
from ..player.scene import Scene
from ..runs.estimate import estimated_problem
from ..runs.run import RunData

_UPLOADS: "WeakValueDictionary[str, Upload]" = WeakValueDictionary()


class Upload:
    """A recorded run that a visitor has opened, with a landscape estimated from its evaluations."""

    def __init__(self, run: RunData, files: Files | None = None) -> None:
        self.run = run
        self._files = files
        self.problem = estimated_problem(run)
        self.token = secrets.token_urlsafe(24)
        self._scene: Scene | None = None
        _UPLOADS[self.token] = self

    def scene(self, axes: tuple[int, ...]) -> Scene:
        """Return the run's scene on the given axes. The latest one is cached."""
        scene = self._scene
        if scene is None or scene.axes != axes:
            self._scene = scene = Scene(self.run, self.problem, axes, files=self._files)
        return scene


def find_upload(token: str) -> Upload | None:
    """Return the upload with this token, or None if there is none or it has been dropped."""
    return _UPLOADS.get(token)
