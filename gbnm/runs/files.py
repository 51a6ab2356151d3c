"""The run file: versioned JSON, described in docs/run-files.md."""

import json
import os
import secrets
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .decoding import decode
from .file_checks import run_from
from .run import RunData

FORMAT = "gbnm-run"
VERSION = 2
MAX_BYTES = 200_000_000


def save(run: RunData, path: str | os.PathLike[str]) -> None:
    write_atomically(Path(path), dumps(run).encode("utf-8"))


def write_atomically(path: Path, content: bytes) -> None:
    target = path.expanduser().resolve()
    draft = target.with_name(f".gbnm-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None  # not the draft's name
    finally:
        draft.unlink(missing_ok=True)


def dumps(run: RunData) -> str:
    result = run.result
    document = {
        "format": FORMAT,
        "version": VERSION,
        **run.labels._asdict(),
        "bounds": run.bounds.tolist(),
        "max_evals": run.max_evals,
        "seed": run.seed,
        "options": asdict(run.options),
        "result": {
            "success": result.success,
            "message": result.message,
            "optima": [
                {"evaluation": each.evaluation, "confirmed": each.confirmed}
                for each in result.optima
            ],
        },
    }
    for name, table in run.tables.items():
        document[name] = {column: _listed(values) for column, values in table.items()}
    # A line for each key, so that the head of the file can be read.
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, allow_nan=False, separators=(',', ':'))}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _listed(values: ArrayLike) -> Any:
    """JSON has no NaN or infinity, so they are written as "nan", "inf" and "-inf"."""
    array = np.asarray(values)
    if array.dtype.kind != "f":
        return array.tolist()
    cells, special = array.astype(object), ~np.isfinite(array)
    cells[special] = array[special].astype(str)
    return cells.tolist()


def load(path: str | os.PathLike[str], *, max_bytes: int = MAX_BYTES) -> RunData:
    file = Path(path).expanduser()
    _check_size(file.name, file.stat().st_size, max_bytes)
    with file.open("rb") as stream:
        return loads(stream.read(max_bytes + 1), file.name, max_bytes)


def loads(raw: bytes, name: str, max_bytes: int = MAX_BYTES) -> RunData:
    _check_size(name, len(raw), max_bytes)
    try:
        return run_from(_migrated(_document(raw)))
    except ValueError as error:
        raise ValueError(f"Cannot open {name}: {error}.") from None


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


def _document(raw: bytes) -> dict[str, Any]:
    foreign = "it is not a GBNM run file"
    try:
        text = decode(raw).strip()
    except ValueError as error:
        raise ValueError(
            str(error) if "truncated" in str(error) else f"{foreign}: {error}"
        ) from None
    if not text:
        raise ValueError("it is empty")
    try:
        document = json.loads(text)
    except RecursionError:
        raise ValueError(f"{foreign}: it is nested too deeply") from None
    except json.JSONDecodeError as error:
        if not text.startswith("{"):
            raise ValueError(f"{foreign}: it is not JSON") from None
        if text.count("{") > text.count("}"):
            raise ValueError("it is truncated: the JSON ends before it is complete") from None
        raise ValueError(
            f"its JSON is damaged at line {error.lineno}, column {error.colno}"
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{foreign}: it is JSON, but lacks "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise ValueError("it is damaged: its version is not a whole number of at least 1")
    if version > VERSION:
        raise ValueError(
            f"it has the newer format version {version}, and this gbnm reads up to version "
            f"{VERSION}. Upgrade gbnm to open it"
        )
    return document
