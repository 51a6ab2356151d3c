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
from .jobs import JOBS, Busy, Cache, size_of

_ROOM_FOR_GRIDS = 5_000_000  # bytes in an upload's cache, beside its scene and a file of its data
_COPIES_OF_THE_RUN = 8  # as text, a scene and a file together take up to this many times its size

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
    reading = Call(secrets.token_hex(), partial(files.loads, raw, name))
    try:
        with JOBS.lease([reading], cache=Cache(0, lambda _: 0)) as lease:  # nobody asks again
            return Upload(lease.results.result()[0], Files.named_after(name))
    except Busy as reason:
        raise ValueError(f"Cannot open {name}. {reason}") from None
    except MemoryError:
        raise ValueError(f"Cannot open {name}: its run needs more memory than there is.") from None


def find_upload(token: str) -> Upload | None:
    """Return the upload with this token, or None if there is none or it has been dropped."""
    return _UPLOADS.get(token)
