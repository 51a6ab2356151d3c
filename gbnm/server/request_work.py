"""The `Work` behind the answer to one request, which never keeps a thread waiting.

When an answer needs a result that is not there, it is ended with `Missing`. The endpoint waits for
the workers in the event loop, and then calls the answer again.
"""

import asyncio
from collections.abc import Hashable, Sequence
from typing import Any

from ..answers.recording import Recording
from ..answers.work import Computed, Task
from ..studies.runner import Results, Study
from . import studies
from .jobs import JOBS, Cache
from .uploads import find_upload

_WAIT_SECONDS = 1.0  # for the workers; after that the answer is 202, and the player asks again


class Missing(Exception):
    """An answer needs the results of these tasks."""

    def __init__(self, tasks: Sequence[Task[Any]], ahead: bool) -> None:
        self.tasks, self.ahead = tasks, ahead


class StillComputing(Exception):
    """The workers did not finish in the time that one request waits."""


class RequestWork:
    """Remembers all that it has told an answer, so that a second call gets as far as the first."""

    def __init__(self) -> None:
        self._results: dict[Task[Any], Any] = {}
        self._studies: dict[Study, Results] = {}
        self._cache: Cache | None = None  # an upload's own, if the request is about one

    def computed(self, tasks: Sequence[Task[Computed]], ahead: bool = False) -> list[Computed]:
        for task in tasks:
            if self._results.get(task) is None:
                self._results[task] = JOBS.cached(task, self._cache)
        if missing := [task for task in tasks if self._results[task] is None]:
            raise Missing(missing, ahead)
        return [self._results[task] for task in tasks]

    def watch(self, study: Study, first: Sequence[Hashable] = ()) -> Results:
        if study not in self._studies:
            self._studies[study] = studies.watch(study, first)
        return self._studies[study]

    def known_results(self, study: Study) -> Results:
        if study not in self._studies:
            self._studies[study] = studies.known_results(study)
        return self._studies[study]

    def recording(self, token: str) -> Recording | None:
        if not (upload := find_upload(token)):
            return None
        self._cache = upload.cache
        return upload.recording

    async def wait_for(self, missing: Missing) -> None:
        """Wait a moment for the results. Raises `StillComputing`, `Busy`, or their error."""
        tasks = missing.tasks
        with JOBS.lease(tasks, ahead=missing.ahead, can_retry=True, cache=self._cache) as lease:
            waiting = asyncio.wrap_future(lease.results)
            await asyncio.wait([waiting], timeout=_WAIT_SECONDS)
            if waiting.cancel():
                raise StillComputing
            self._results.update(zip(tasks, waiting.result(), strict=True))
