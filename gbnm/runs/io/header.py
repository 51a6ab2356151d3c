"""What a run file and a journal both begin with, and how both write numbers."""

import math
from dataclasses import asdict
from typing import Any

from ..run import Setup


def head(setup: Setup) -> dict[str, Any]:
    return {
        **setup.labels._asdict(),
        "bounds": setup.bounds.tolist(),
        "max_evals": setup.max_evals,
        "seed": setup.seed,
        "options": asdict(setup.options),
        "call": setup.call._asdict() if setup.call else None,
    }


def number(value: float) -> float | str:
    """JSON has no NaN or infinity, so they are written as "nan", "inf" and "-inf"."""
    return value if math.isfinite(value) else str(value)
