"""Replacing a file whole or not at all."""

import os
import secrets
import time
from contextlib import suppress
from pathlib import Path

_PAUSES = (0.01, 0.03, 0.1, 0.3, 1.0, 2.0)  # seconds


def write_atomically(path: Path, content: bytes, *, is_sole_writer: bool = False) -> None:
    """A sole writer always uses the same draft, and so clears one that a kill has left."""
    target = path.expanduser().resolve()
    stem = target.name if is_sole_writer else f"gbnm-{secrets.token_hex(6)}"
    draft = target.with_name(f".{stem}.tmp")
    try:
        draft.unlink(missing_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None  # not the draft's name
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses for as long as a reader, such as `gbnm view`, has the target open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)
