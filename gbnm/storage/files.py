"""Saving a run, and opening a run file or a journal. docs/run-files.md describes both formats.

A journal becomes a run only by being replayed, so this one module of `io` uses `checkpoint`.
"""

import gc
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from ..runs.run import RunData
from .atomic import write_atomically
from .checkpoint import journal
from .checkpoint.journal import Journal
from .checkpoint.replay import run_of
from .decoding import TruncatedText, decode
from .header import check_version, header_of, json_values
from .outline import is_safe_to_parse
from .validation import run_from

FORMAT = "gbnm-run"
VERSION = 3
MAX_BYTES = 200_000_000  # a larger file is refused, unless the caller raises the limit
_ROWS_AT_ONCE = 256  # how many rows of a column are turned into JSON together
_CHUNK_BYTES = 1 << 16  # how much of a file is read at a time
_NOT_A_RUN_FILE = "it is not a GBNM run file"
_TRUNCATED = "it is truncated: the JSON ends before it is complete"


def save(run: RunData, path: str | os.PathLike[str]) -> None:
    """Write the run to `path` as a run file, replacing an existing file whole or not at all."""
    write_atomically(Path(path), dumps(run).encode("utf-8"))


def dumps(run: RunData) -> str:
    """The text of the run's file: strict JSON, in the newest version of the format."""
    result = run.result
    with _no_garbage_collection():
        header = header_of(run.setup)
    document = {
        "format": FORMAT,
        "version": VERSION,
        **header,
        "termination": run.termination,
        "failed_at": None if run.failed_at is None else run.failed_at.tolist(),
        "result": {
            "success": result.success,
            "message": result.message,
            "optima": [
                {"evaluation": each.evaluation, "confirmed": each.confirmed}
                for each in result.optima
            ],
        },
    }
    texts = {key: _json(value) for key, value in document.items()}
    for name, table in run.tables.items():
        columns = (f'"{column}":{_column_json(values)}' for column, values in table.items())
        texts[name] = "{" + ",".join(columns) + "}"
    # A line for each key, so that a person can read the header in an editor.
    return "{\n" + ",\n".join(f'"{key}": {text}' for key, text in texts.items()) + "\n}\n"


def _json(value: Any) -> str:
    return json.dumps(value, allow_nan=False, separators=(",", ":"))


def _column_json(values: NDArray[Any]) -> str:
    """One column as a JSON list.

    It is converted in blocks, since a whole column as Python objects is many times larger than the
    array, and slower to write.
    """
    blocks = (values[at : at + _ROWS_AT_ONCE] for at in range(0, len(values), _ROWS_AT_ONCE))
    return "[" + ",".join(_json(json_values(block))[1:-1] for block in blocks) + "]"


def load(path: str | os.PathLike[str], *, max_bytes: int = MAX_BYTES) -> RunData:
    """The run in a run file or a journal. Raises a ValueError that says why it cannot be opened."""
    return as_run(read(path, max_bytes), Path(path).name)


def loads(raw: bytes, name: str, max_bytes: int = MAX_BYTES) -> RunData:
    """As `load`, from a file's bytes. `name` is what an error calls the file."""
    _check_size(name, len(raw), max_bytes)
    return as_run(parse(raw, name), name)


def read(path: str | os.PathLike[str], max_bytes: int = MAX_BYTES) -> RunData | Journal:
    """What the file holds. Unlike `load`, this returns a journal without replaying it."""
    file = Path(path).expanduser()
    _check_size(file.name, file.stat().st_size, max_bytes)
    with file.open("rb") as stream:
        # A pipe has no size to check, and one read of `max_bytes` would reserve that much memory.
        chunks = iter(partial(stream.read, _CHUNK_BYTES), b"")
        raw = b"".join(islice(chunks, int(min(max_bytes, sys.maxsize)) // _CHUNK_BYTES + 1))
    _check_size(file.name, len(raw), max_bytes)
    return parse(raw, file.name)


def parse(raw: bytes, name: str) -> RunData | Journal:
    """The run or the journal in a file's bytes. `name` is what an error calls the file."""
    try:
        text = _text(raw)
        with _no_garbage_collection():
            if journal.is_journal(text):
                return journal.loads(text)
            return run_from(_document(text))
    except ValueError as error:
        raise ValueError(f"Cannot open {name}: {error}.") from None


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Pause the garbage collector.

    Parsed JSON has no reference cycles, and the longer the run, the larger the share of the time
    that the collector would spend searching its lists for them.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def as_run(saved: RunData | Journal, name: str) -> RunData:
    """The run itself, or the run that a journal gives when it is replayed."""
    if not isinstance(saved, Journal):
        return saved
    if not (saved.evaluations or saved.setup.earlier):
        raise ValueError(f"Cannot open {name}: its run has no evaluations yet.")
    return run_of(saved)


def _check_size(name: str, size: int, max_bytes: int) -> None:
    if size > max_bytes:
        raise ValueError(
            f"Cannot open {name}: it is too large, at {size / 1e6:,.4g} MB; the limit is "
            f"{max_bytes / 1e6:,.4g} MB. In Python, gbnm.load(path, max_bytes=...) raises it."
        )


def _text(raw: bytes) -> str:
    """The file's text, without surrounding white space. Raises a ValueError if there is none."""
    try:
        text = decode(raw).strip()
    except TruncatedText:
        raise
    except ValueError as error:
        raise ValueError(f"{_NOT_A_RUN_FILE}: {error}") from None
    if not text:
        raise ValueError("it is empty")
    return text


def _document(text: str) -> dict[str, Any]:
    """The JSON object of a run file, with its format and version checked."""
    if not is_safe_to_parse(text):
        raise ValueError(_why_not_a_run(text))
    try:
        document = json.loads(text)
    except RecursionError:
        raise ValueError(f"{_NOT_A_RUN_FILE}: it is nested too deeply") from None
    except json.JSONDecodeError as error:
        if not text.startswith("{"):
            raise ValueError(f"{_NOT_A_RUN_FILE}: it is not JSON") from None
        if text.count("{") > text.count("}"):
            raise ValueError(_TRUNCATED) from None
        raise ValueError(
            f"its JSON is damaged at line {error.lineno}, column {error.colno}"
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{_NOT_A_RUN_FILE}: it is JSON, but lacks "format": "{FORMAT}"')
    check_version(document, VERSION)
    return document


def _why_not_a_run(text: str) -> str:
    """The fault of a text that is not safe to parse, as far as it shows without parsing."""
    if not re.search(rf'"format"\s*:\s*"{FORMAT}"', text):
        return f'{_NOT_A_RUN_FILE}: it lacks "format": "{FORMAT}"'
    if version := re.search(r'"version"\s*:\s*(\d{1,9})', text):
        check_version({"version": int(version[1])}, VERSION)
    if text.count("{") > text.count("}"):
        return _TRUNCATED
    return "it is damaged: most of it is not in tables whose columns are equally long"
