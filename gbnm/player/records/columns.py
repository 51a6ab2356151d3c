"""The columns that records hold. An array's own type decides how it is packed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Float64Array = NDArray[np.float64]
Float32Array = NDArray[np.float32]
Int32Array = NDArray[np.signedinteger[Any]]  # packing narrows them to 32 bits
Flags = NDArray[np.bool_]
Words = NDArray[np.str_]
Points = Float64Array  # a row for each point

Markup = list[Any]  # a tag, its attributes, and then its children: elements or text
