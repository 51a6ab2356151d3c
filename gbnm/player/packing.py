"""Packs arrays as JSON that the browser turns into typed arrays (assets/player/core/packing.js)."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike


def pack(values: ArrayLike, dtype: DTypeLike | None = None) -> dict[str, Any]:
    """Return an array as a column: its type, and its bytes in base64, row after row.

    Without a `dtype`, floats take 64 bits, integers 32 and truth values 8. Text is packed as one
    byte for each item, which indexes a list of the distinct words.
    """
    array = np.asarray(values)
    if array.dtype.kind == "U":
        words, codes = np.unique(array, return_inverse=True)
        return pack(codes, np.uint8) | {"words": words.tolist()}
    by_kind: dict[str, DTypeLike] = {"f": np.float64, "b": np.uint8, "i": np.int32}
    chosen = np.dtype(dtype or by_kind[array.dtype.kind])
    raw = array.astype(chosen.newbyteorder("<")).tobytes()
    return {"packed": chosen.name, "data": base64.b64encode(raw).decode("ascii")}
