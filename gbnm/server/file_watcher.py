"""The file of `gbnm view`, which a recording may still be adding to."""

import threading
import time
from pathlib import Path
from weakref import WeakSet

from ..runs.checkpoint.journal import Journal
from ..runs.checkpoint.replay import run_of
from ..runs.io import files
from .uploads import Upload

_REST = 9  # times as long as the last reading took, which leaves nine tenths of a core to the run


class ViewedFile:
    """Shared by all visitors, so that each change is read once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.upload: Upload | None = None  # None until there is an evaluation
        self.is_unfinished = True
        self.written = 0.0  # when, by the clock
        self.fault = ""
        self._uploads: WeakSet[Upload] = WeakSet()
        self._seen: tuple[int, int, int] | None = None
        self._due = 0.0
        self._reading = threading.Lock()

    def gave(self, upload: Upload | None) -> bool:
        return upload is None or upload in self._uploads

    def refresh(self) -> None:
        """A file that can no longer be read leaves the last run on show."""
        with self._reading:
            began = time.monotonic()
            if began < self._due:
                return
            try:
                self._read_if_changed()
            except OSError as error:
                self._seen, self.fault = None, f"Cannot open {self.path.name}: {error.strerror}."
            except ValueError as error:
                self.fault = str(error)
            ended = time.monotonic()
            self._due = ended + _REST * (ended - began)

    def _read_if_changed(self) -> None:
        status = self.path.stat()
        state = (status.st_ino, status.st_size, status.st_mtime_ns)
        if state == self._seen:
            return
        self._seen = state
        saved = files.read(self.path)
        if not isinstance(saved, Journal) or saved.evaluations:
            upload = Upload(run_of(saved) if isinstance(saved, Journal) else saved)
            upload.scene((0, 1)).json  # noqa: B018 - now, so that its time is counted too
            self._uploads.add(upload)
            self.upload = upload
        self.is_unfinished = isinstance(saved, Journal)
        self.written, self.fault = status.st_mtime, ""
