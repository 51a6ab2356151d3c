"""Saving a file so that it is replaced whole or not at all, and keeps its permissions.

The content goes into a temporary file beside the target, which is then renamed over the target.
A rename would also replace a read-only file, a pipe or a device, so those are looked for first.
"""

import errno
import os
import secrets
import stat
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

# Seconds to wait between attempts, while another program finishes reading or begins to read.
_RETRY_PAUSES = (0.01, 0.03, 0.1, 0.3, 1.0, 2.0)
_STDOUT_AND_STDERR = (1, 2)  # their file descriptors
_NEW_FILE_MODE = 0o666  # as for any new file; the user's umask narrows it
_ANY_WRITE_BIT = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_ACCESS_LIST = "system.posix_acl_access"  # the attribute in which Linux keeps a file's ACL


def write_atomically(path: Path, content: bytes, *, is_sole_writer: bool = False) -> None:
    """Write `content` to `path`, replacing an existing file whole or not at all.

    A symbolic link is followed, a stream (see `is_stream`) is written to directly, and a read-only
    file is refused. Every OSError names `path`, and never the temporary file.

    Args:
        is_sole_writer: the caller holds the lock on `path`. The temporary file then has a fixed
            name, so that one left by a killed process is cleared by the next write.
    """
    target = path.expanduser()
    try:
        if is_stream(target):
            with os.fdopen(_open_stream(target), "wb") as stream:
                stream.write(content)
        else:
            check_writable(target)
            _replace_file(target.resolve(), content, is_sole_writer)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def is_stream(path: Path) -> bool:
    """Whether `path` is a pipe, a device, or the file that this process's output is sent to.

    The last is what /dev/stdout leads to after `>> log`. Replacing it would wipe out the log.
    """
    if not path.exists() or path.is_dir():
        return False
    return not path.is_file() or _output_descriptor(path) is not None


def check_writable(path: Path) -> None:
    """Raise a PermissionError if `path` exists and is read-only.

    The system lets root write to any file, so the mode is checked as well as the access.
    """
    if path.exists() and not (path.stat().st_mode & _ANY_WRITE_BIT and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only, and is unchanged", str(path))


def _output_descriptor(path: Path) -> int | None:
    """The descriptor of standard output or standard error, if `path` is the same file."""
    for descriptor in _STDOUT_AND_STDERR:
        with suppress(OSError):  # it may be closed
            if os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
    return None


def _open_stream(path: Path) -> int:
    """A new descriptor that writes to the stream. A pipe that gets no reader is an error."""
    if sys.platform == "win32":
        return os.open(path, os.O_WRONLY | os.O_APPEND | os.O_BINARY)
    if (output := _output_descriptor(path)) is not None:
        return os.dup(output)  # shares its position, so that neither overwrites the other
    for pause in _RETRY_PAUSES:
        try:
            # Without O_NONBLOCK, opening a pipe that nothing reads would wait for ever.
            descriptor = os.open(path, os.O_WRONLY | os.O_NONBLOCK)
        except OSError as error:
            if error.errno != errno.ENXIO:
                raise
            time.sleep(pause)
        else:
            os.set_blocking(descriptor, True)
            return descriptor
    raise OSError(errno.ENXIO, "It is not an ordinary file, and nothing is reading from it")


def _replace_file(target: Path, content: bytes, is_sole_writer: bool) -> None:
    """Write a temporary file beside `target`, force it to the disk, and rename it to `target`."""
    stem = target.name if is_sole_writer else f"gbnm-{secrets.token_hex(6)}"
    temporary = target.with_name(f".{stem}.tmp")
    old = target.stat() if target.exists() else None
    # Until it has the target's group, only its owner may open the temporary file.
    mode = old.st_mode & stat.S_IRWXU if old else _NEW_FILE_MODE
    try:
        temporary.unlink(missing_ok=True)
        with open(temporary, "xb", opener=partial(os.open, mode=mode)) as file:
            if old:
                _copy_permissions(target, old, file.fileno())
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _rename(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _copy_permissions(source: Path, status: os.stat_result, descriptor: int) -> None:
    """Give an open file the group, mode and owner of `source`, as far as the system allows.

    Only root may change an owner, only a member may choose a group, and some file systems have
    neither. If the group cannot be kept, the new group gets no more than everyone else had.
    """
    if sys.platform == "win32":
        return  # a file there inherits its folder's permissions
    with suppress(OSError):
        os.fchown(descriptor, -1, status.st_gid)
    mode = stat.S_IMODE(status.st_mode)
    if os.fstat(descriptor).st_gid == status.st_gid:
        _copy_access_list(source, descriptor)
    else:
        others_as_group = (mode & stat.S_IRWXO) << 3
        mode &= ~stat.S_IRWXG | others_as_group
    with suppress(OSError):
        os.fchmod(descriptor, mode)
    with suppress(OSError):
        os.fchown(descriptor, status.st_uid, -1)


def _copy_access_list(source: Path, descriptor: int) -> None:
    """On Linux, give an open file the ACL of `source` in place of any that it inherited."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.removexattr(descriptor, _ACCESS_LIST)
        with suppress(OSError):  # most files have none
            os.setxattr(descriptor, _ACCESS_LIST, os.getxattr(source, _ACCESS_LIST))


def _rename(temporary: Path, target: Path) -> None:
    """Rename with retries: Windows refuses while a reader, such as `gbnm view`, has the target."""
    for pause in _RETRY_PAUSES:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)
