"""The recorded runs that visitors have opened.

Each gets a token that cannot be guessed, and only its visitor's player is told the token. The run
and all that is computed from it stay out of the shared caches, and are gone as soon as that
visitor's session no longer refers to it.
"""

import secrets
from functools import partial
from weakref import WeakValueDictionary

from ..answers.recording import RecordedSceneKey, Recording
from ..answers.work import Call
from ..diagnosis.follow_up import Files
from ..player.scene import Scene
from ..runs.run import RunData
from ..storage import files
from ..storage.checkpoint.journal import Journal
from .jobs import JOBS, Busy, Cache, size_of

_ROOM_FOR_GRIDS = 5_000_000  # bytes in an upload's cache, beside its scene and a file of its data
_COPIES_OF_THE_RUN = 8  # as text, a scene and a file together take up to this many times its size
_MOST_COORDINATES = 4_000_000  # in one simplex, or in the candidates of one restart

_UPLOADS: "WeakValueDictionary[str, Upload]" = WeakValueDictionary()


class Upload:
    """A recording that a visitor has opened, with its token and its own cache."""

    def __init__(self, run: RunData, source: Files | None = None) -> None:
        self.recording = Recording(run, source)
        self.run, self.problem = run, self.recording.problem
        self.token = secrets.token_urlsafe(24)
        size = sum(column.nbytes for table in run.tables.values() for column in table.values())
        self.cache = Cache(_COPIES_OF_THE_RUN * size + _ROOM_FOR_GRIDS, size_of)
        _UPLOADS[self.token] = self

    def scene(self, axes: tuple[int, ...]) -> Scene:
        """Wait for the run's scene on the given axes, and return it."""
        with JOBS.lease([RecordedSceneKey(self.recording, axes)], cache=self.cache) as lease:
            return lease.results.result()[0]


def open_upload(raw: bytes, name: str) -> Upload:
    """Wait for a worker to read an uploaded file. Raises a ValueError if it cannot be opened."""
    reading = Call(secrets.token_hex(), partial(_run_or_fault, raw, name))
    try:
        with JOBS.lease([reading], cache=Cache(0, lambda _: 0)) as lease:  # nobody asks again
            (outcome,) = lease.results.result()
    except Busy as reason:
        outcome = f"Cannot open {name}. {reason}"
    if isinstance(outcome, str):
        raise ValueError(outcome)
    return Upload(outcome, Files.named_after(name))


def _run_or_fault(raw: bytes, name: str) -> RunData | str:
    """Return the run or why there is none. An error's traceback would keep the file in memory."""
    try:
        return _run_in(raw, name)
    except ValueError as error:
        return str(error)
    except MemoryError:
        return f"Cannot open {name}: its run needs more memory than there is."


def _run_in(raw: bytes, name: str) -> RunData:
    """Return the run in an uploaded file, unless replaying it would exhaust the server.

    A journal does not hold its simplices and candidates, so a tiny one can ask for gigabytes.
    """
    saved = files.parse(raw, name)
    if isinstance(saved, Journal):
        variables, candidates = len(saved.setup.bounds), saved.setup.options.n_candidates
        if variables * max(variables, candidates) > _MOST_COORDINATES:
            raise ValueError(
                f"Cannot open {name} here: with {variables:,} variables and n_candidates = "
                f"{candidates:,}, its run is too large to replay. Use gbnm.load in Python."
            )
    return files.as_run(saved, name)


def find_upload(token: str) -> Upload | None:
    """Return the upload with this token, or None if there is none or it has been dropped."""
    return _UPLOADS.get(token)
