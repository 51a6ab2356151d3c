"""One recording at a time for each path.

The lock is on a file beside the run's, since that one gets replaced. The system drops the lock when
its process dies, so one that a kill leaves behind stops nobody.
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
        # Unlike flock, this does not live on in workers that the function has forked.
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _remove(file: BinaryIO, path: Path) -> None:
        path.unlink()  # while it is still locked


_HELD_ELSEWHERE = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
_holders: dict[Path, object] = {}  # the system does not tell a process's threads apart


@contextmanager
def sole_writer(target: Path) -> Iterator[None]:
    path, claim = target.with_name(f".{target.name}.lock"), object()
    if _holders.setdefault(path, claim) is not claim:
        raise _busy(target)
    try:
        with _acquired(path, target) as file:
            try:
                yield
            finally:
                with suppress(OSError):
                    _remove(file, path)
    finally:
        del _holders[path]


def _acquired(path: Path, target: Path) -> BinaryIO:
    while True:
        try:
            file = path.open("ab")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        try:
            _lock(file)
        except OSError as error:
            if error.errno in _HELD_ELSEWHERE:  # any other: this file system has no locks
                file.close()
                raise _busy(target) from None
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return file
        file.close()  # its last holder removed it meanwhile


def _busy(target: Path) -> OSError:
    return FileExistsError(
        f"Another recording is writing {target}. Wait for it to end, or choose another path."
    )
