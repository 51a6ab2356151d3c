"""Recorded runs, which have no address of their own.

Each gets a token that cannot be guessed and that only its visitor's player is told. It stays out
of the shared cache, and is gone when that visitor's session lets go of it.
"""

import secrets
from weakref import WeakValueDictionary

from ..player.scene import Scene
from ..runs.estimate import estimated_problem
from ..runs.run import RunData

_UPLOADS: "WeakValueDictionary[str, Upload]" = WeakValueDictionary()


class Upload:
    def __init__(self, run: RunData) -> None:
        self.run = run
        self.problem = estimated_problem(run)
        self.token = secrets.token_urlsafe(24)
        self._scene: Scene | None = None
        _UPLOADS[self.token] = self

    def scene(self, axes: tuple[int, ...]) -> Scene:
        scene = self._scene
        if scene is None or scene.axes != axes:
            self._scene = scene = Scene(self.run, self.problem, axes)
        return scene


def find_upload(token: str) -> Upload | None:
    return _UPLOADS.get(token)
