"""Follows the file that `gbnm view` shows, which a recording may still be adding to."""

import threading
import time
from contextlib import suppress
from pathlib import Path
from weakref import WeakSet

from ..diagnosis.follow_up import Files
from ..storage import files
from ..storage.checkpoint.journal import Journal
from ..storage.checkpoint.replay import run_of
from .jobs import Busy
from .uploads import Upload

# After a reading, the file is left alone for this many times as long as the reading took. That
# leaves nine tenths of a core to the run that is being recorded.
_REST_FACTOR = 9


class ViewedFile:
    """The latest run in a file. All visitors share one, so that each change is read only once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.upload: Upload | None = None  # None until there is an evaluation
        self.is_unfinished = True
        self.written = 0.0  # when the file was last modified, in seconds since the epoch
        self.fault = ""  # why the latest reading failed, if it did
        self._uploads: WeakSet[Upload] = WeakSet()
        self._last_state: tuple[int, int, int] | None = None
        self._next_reading = 0.0
        self._lock = threading.Lock()

    def is_source_of(self, upload: Upload | None) -> bool:
        """Return whether `upload` came from this file. None stands for a file still empty."""
        return upload is None or upload in self._uploads

    def refresh(self) -> None:
        """Read the file again if it has changed and the rest after the last reading is over.

        If it can no longer be read, `fault` says why, and `upload` keeps the last good run.
        """
        with self._lock:
            began = time.monotonic()
            if began < self._next_reading:
                return
            try:
                self._read_if_changed()
            except OSError as error:
                self._last_state, self.fault = (
                    None,
                    f"Cannot open {self.path.name}: {error.strerror}.",
                )
            except ValueError as error:
                self.fault = str(error)
            ended = time.monotonic()
            self._next_reading = ended + _REST_FACTOR * (ended - began)

    def _read_if_changed(self) -> None:
        status = self.path.stat()
        state = (status.st_ino, status.st_size, status.st_mtime_ns)
        if state == self._last_state:
            return
        self._last_state = state
        saved = files.read(self.path)
        if not isinstance(saved, Journal) or saved.evaluations or saved.setup.earlier:
            run = run_of(saved) if isinstance(saved, Journal) else saved
            # Visitors and exported pages are not told where the file is kept.
            upload = Upload(run, Files.beside(self.path).without_folders())
            # Wait for the scene here, so that its cost counts as part of the reading.
            with suppress(Busy):  # then the player will ask for it
                upload.scene((0, 1))
            self._uploads.add(upload)
            self.upload = upload
        self.is_unfinished = isinstance(saved, Journal)
        self.written, self.fault = status.st_mtime, ""
