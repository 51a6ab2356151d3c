"""Writes records as JSON for the browser, with arrays packed as columns.

assets/player/types/columns.d.ts describes the format.
"""

import base64
import json
from dataclasses import fields, is_dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..runs.tables import SCHEMA

_RUN_FILE_COLUMNS = {name for table in SCHEMA.values() for name in table}
_NUMBER_TYPES = {"b": "uint8", "i": "int32"}  # by NumPy's kind; any other keeps its type


class Written:
    """JSON text that is already written. It can stand in a field of the outermost record."""

    def __init__(self, text: str) -> None:
        self.text = text


def to_json(value: object) -> str:
    """Return a record as JSON text. Lists and dictionaries that hold records will do too."""
    if not is_dataclass(value):
        return _ENCODER.encode(value)
    members = (
        f'"{key}":{each.text if isinstance(each, Written) else _ENCODER.encode(each)}'
        for key, each in _members(value).items()
    )
    return f"{{{','.join(members)}}}"


def to_plain(value: object) -> object:
    """Return a record as lists and dictionaries, for a library that writes the JSON itself."""
    return json.loads(to_json(value))


def _members(value: object) -> dict[str, object]:
    """Return the members of the JSON object that stands for an array or a record."""
    if isinstance(value, np.ndarray):
        return _column(value)
    record_type: type = type(value)
    return {key: getattr(value, name) for name, key in keys_of(record_type).items()}


@cache
def keys_of(record_type: type) -> dict[str, str]:
    """Return the key in JSON of each of a record's fields."""
    if not is_dataclass(record_type):
        raise TypeError(f"The browser cannot be sent a {record_type.__name__}.")
    return {field.name: _key(field.name) for field in fields(record_type)}


def _key(name: str) -> str:
    """Return a field's name in camelCase, unless it is also a column of the run file."""
    first, *others = name.split("_")
    return name if name in _RUN_FILE_COLUMNS else first + "".join(map(str.capitalize, others))


def _column(array: NDArray[np.generic]) -> dict[str, object]:
    """Return an array as a column: its type, and its bytes in base64, row after row.

    Floats keep their size, integers take 32 bits and truth values 8. Text is packed as one byte for
    each item, which indexes a list of the distinct words.
    """
    if array.dtype.kind == "U":
        words, codes = np.unique(array, return_inverse=True)
        return _column(codes.astype(np.uint8)) | {"words": words.tolist()}
    number_type = np.dtype(_NUMBER_TYPES.get(array.dtype.kind, array.dtype.name))
    raw = array.astype(number_type.newbyteorder("<"), copy=False).tobytes()
    return {"packed": number_type.name, "data": base64.b64encode(raw).decode("ascii")}


_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_members)
