"""Scenes for all the visitors of a server: cached, and computed outside its process.

One Python process runs one thread at a time, so a run computed inside the server would hold up
every other visitor's page.
"""

import threading
from concurrent.futures import BrokenExecutor
from functools import cache

from ..player.scene import Scene
from ..runs.run import Run
from ..settings.settings import Settings
from ..studies.pool import core_count, process_pool
from .cache import BoundedCache

_SCENES = BoundedCache[Scene](capacity=40_000_000, size_of=lambda scene: scene.size)
_STARTING = threading.Lock()

Axes = tuple[int, ...]
Window = tuple[float, ...]


def scene_of(settings: Settings, axes: Axes = (0, 1), window: Window = (0, 1, 0, 1)) -> Scene:
    key = (settings, axes, window)
    if scene := _SCENES.get(key):
        return scene
    with _STARTING:  # a whole class can arrive at once, and must share one set
        workers = _workers()
    run, json = workers.compute(*key)
    return _SCENES.put(key, Scene(run, settings.problem, axes, window).with_json(json))


def _compute(settings: Settings, axes: Axes, window: Window) -> tuple[Run, str]:
    scene = Scene(settings.run(), settings.problem, axes, window)
    return scene.run, scene.json


class _Workers:
    """Nobody queues: until they are up, or while long runs hold them all, the server computes."""

    def __init__(self) -> None:
        count = min(2 * core_count(), 6)
        self._pool = process_pool(count, background=False)
        self._idle = threading.Semaphore(0)
        for _ in range(count):
            warm_up = self._pool.submit(_compute, Settings(max_evals=100), (0, 1), (0, 1, 0, 1))
            warm_up.add_done_callback(lambda _: self._idle.release())

    def compute(self, settings: Settings, axes: Axes, window: Window) -> tuple[Run, str]:
        if self._idle.acquire(blocking=False):
            try:
                return self._pool.submit(_compute, settings, axes, window).result()
            except BrokenExecutor:
                _workers.cache_clear()
            finally:
                self._idle.release()
        return _compute(settings, axes, window)


@cache
def _workers() -> _Workers:
    return _Workers()
