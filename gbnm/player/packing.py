"""Arrays as JSON that the browser turns into typed arrays (assets/player/core/run.js)."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike


def pack(values: ArrayLike, dtype: DTypeLike | None = None) -> dict[str, Any]:
    array = np.asarray(values)
    if array.dtype.kind == "U":
        words, codes = np.unique(array, return_inverse=True)
        return pack(codes, np.uint8) | {"words": words.tolist()}
    by_kind: dict[str, DTypeLike] = {"f": np.float64, "b": np.uint8, "i": np.int32}
    chosen = np.dtype(dtype or by_kind[array.dtype.kind])
    raw = array.astype(chosen.newbyteorder("<")).tobytes()
    return {"packed": chosen.name, "data": base64.b64encode(raw).decode("ascii")}
