"""A lock that allows one recording at a time for each path.

The lock is on a separate file beside the run's file, because the run's file gets replaced. The
system releases a lock when its process dies, so a lock file left by a killed process is harmless.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    def _lock(file: BinaryIO) -> None:
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)

    def _remove(file: BinaryIO, path: Path) -> None:
        file.close()
        path.unlink()  # refused if the next recording has opened it already

else:
    import fcntl

    def _lock(file: BinaryIO) -> None:
        # Unlike a lock from flock, this one is not inherited by workers that the function forks.
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _remove(file: BinaryIO, path: Path) -> None:
        path.unlink()  # before unlocking, so that nobody takes a lock on a vanishing file


# The errors with which the system says that another process holds the lock.
_HELD_ELSEWHERE = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
# The locks that this process holds. The system's lock does not keep its threads apart.
_holders: dict[Path, object] = {}


@contextmanager
def sole_writer(target: Path) -> Iterator[None]:
    """Hold the lock on `target`. Raises a FileExistsError if another recording holds it."""
    path, claim = target.with_name(f".{target.name}.lock"), object()
    if _holders.setdefault(path, claim) is not claim:
        raise _busy_error(target)
    try:
        with _open_locked(path, target) as file:
            try:
                yield
            finally:
                with suppress(OSError):
                    _remove(file, path)
    finally:
        del _holders[path]


def _open_locked(path: Path, target: Path) -> BinaryIO:
    """Open the lock file at `path` and lock it. Errors name `target`, which the user knows."""
    while True:
        try:
            file = path.open("ab")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        try:
            _lock(file)
        except OSError as error:
            # Any other error means that this file system has no locks, so we go on without one.
            if error.errno in _HELD_ELSEWHERE:
                file.close()
                raise _busy_error(target) from None
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return file
        file.close()  # the previous holder removed the file after we opened it, so try again


def _busy_error(target: Path) -> OSError:
    return FileExistsError(
        f"Another recording is writing {target}. Wait for it to end, or choose another path."
    )
