"""The run file: versioned JSON, described in docs/run-files.md."""

import gc
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..checkpoint import journal
from ..checkpoint.journal import Journal
from ..checkpoint.replay import run_of
from ..run import RunData
from .atomic import write_atomically
from .decoding import decode
from .header import head, number
from .validation import check_version, run_from

FORMAT = "gbnm-run"
VERSION = 2
MAX_BYTES = 200_000_000
_ROWS_AT_ONCE = 256
_CHUNK_BYTES = 1 << 16
_FOREIGN = "it is not a GBNM run file"


def save(run: RunData, path: str | os.PathLike[str]) -> None:
    write_atomically(Path(path), dumps(run).encode("utf-8"))


def dumps(run: RunData) -> str:
    result = run.result
    document = {
        "format": FORMAT,
        "version": VERSION,
        **head(run.setup),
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
        columns = (f'"{column}":{_column(values)}' for column, values in table.items())
        texts[name] = "{" + ",".join(columns) + "}"
    # A line for each key, so that the head of the file can be read.
    return "{\n" + ",\n".join(f'"{key}": {text}' for key, text in texts.items()) + "\n}\n"


def _json(value: Any) -> str:
    return json.dumps(value, allow_nan=False, separators=(",", ":"))


def _column(values: NDArray[Any]) -> str:
    """In blocks, since a whole column as Python objects is many times larger, and slower."""
    blocks = (values[at : at + _ROWS_AT_ONCE] for at in range(0, len(values), _ROWS_AT_ONCE))
    return "[" + ",".join(_json(_listed(block))[1:-1] for block in blocks) + "]"


def _listed(array: NDArray[Any]) -> Any:
    if array.dtype.kind != "f":
        return array.tolist()
    cells, special = array.astype(object), ~np.isfinite(array)
    cells[special] = list(map(number, array[special].tolist()))
    return cells.tolist()


def load(path: str | os.PathLike[str], *, max_bytes: int = MAX_BYTES) -> RunData:
    return _as_run(read(path, max_bytes), Path(path).name)


def loads(raw: bytes, name: str, max_bytes: int = MAX_BYTES) -> RunData:
    _check_size(name, len(raw), max_bytes)
    return _as_run(parse(raw, name), name)


def read(path: str | os.PathLike[str], max_bytes: int = MAX_BYTES) -> RunData | Journal:
    file = Path(path).expanduser()
    _check_size(file.name, file.stat().st_size, max_bytes)
    with file.open("rb") as stream:
        # A pipe has no size to check, and one read of `max_bytes` would reserve that much memory.
        chunks = iter(partial(stream.read, _CHUNK_BYTES), b"")
        raw = b"".join(islice(chunks, int(min(max_bytes, sys.maxsize)) // _CHUNK_BYTES + 1))
    _check_size(file.name, len(raw), max_bytes)
    return parse(raw, file.name)


def parse(raw: bytes, name: str) -> RunData | Journal:
    try:
        text = _text(raw)
        if journal.is_journal(text):
            return journal.loads(text)
        with _no_garbage_collection():
            return run_from(_migrated(_document(text)))
    except ValueError as error:
        raise ValueError(f"Cannot open {name}: {error}.") from None


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """JSON has no cycles, and searching a long run's lists for them takes a growing share."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _as_run(saved: RunData | Journal, name: str) -> RunData:
    if not isinstance(saved, Journal):
        return saved
    if not saved.evaluations:
        raise ValueError(f"Cannot open {name}: its run has no evaluations yet.")
    return run_of(saved)


def _migrated(document: dict[str, Any]) -> dict[str, Any]:
    """Whatever is damaged is left for `run_from` to name."""
    document.setdefault("constraint_names", [])
    endings = document.get("endings")
    if document["version"] == 1 and isinstance(endings, dict):
        steps = endings.get("step")
        endings["doubt"] = [""] * len(steps) if isinstance(steps, list) else []
    return document


def _check_size(name: str, size: int, max_bytes: int) -> None:
    if size > max_bytes:
        raise ValueError(
            f"Cannot open {name}: it is too large, at {size / 1e6:,.4g} MB; the limit is "
            f"{max_bytes / 1e6:,.4g} MB. In Python, gbnm.load(path, max_bytes=...) raises it."
        )


def _text(raw: bytes) -> str:
    try:
        text = decode(raw).strip()
    except ValueError as error:
        raise ValueError(
            str(error) if "truncated" in str(error) else f"{_FOREIGN}: {error}"
        ) from None
    if not text:
        raise ValueError("it is empty")
    return text


def _document(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except RecursionError:
        raise ValueError(f"{_FOREIGN}: it is nested too deeply") from None
    except json.JSONDecodeError as error:
        if not text.startswith("{"):
            raise ValueError(f"{_FOREIGN}: it is not JSON") from None
        if text.count("{") > text.count("}"):
            raise ValueError("it is truncated: the JSON ends before it is complete") from None
        raise ValueError(
            f"its JSON is damaged at line {error.lineno}, column {error.colno}"
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{_FOREIGN}: it is JSON, but lacks "format": "{FORMAT}"')
    check_version(document, VERSION)
    return document
