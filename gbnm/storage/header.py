"""Writing and reading the header, which holds the `Setup` in both a run file and a journal.

The helpers for JSON numbers and fields that both formats use are here too. An error's text is a
clause such as "it is damaged: seed is missing", which `files.parse` puts after the file's name.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.evaluation.checks import first_vertices
from ..engine.evaluation.earlier import Earlier
from ..engine.options import options_from_dict, options_to_dict
from ..engine.space.box import Box
from ..runs.run import Call, Labels, Setup


def header_of(setup: Setup) -> dict[str, Any]:
    """The keys of the header, from `title` to `earlier`, ready for JSON."""
    return {
        **setup.labels._asdict(),
        "bounds": setup.bounds.tolist(),
        "max_evals": setup.max_evals,
        "seed": setup.seed,
        "options": options_to_dict(setup.options),
        "call": setup.call._asdict() if setup.call else None,
        "earlier": _earlier_for_json(setup.earlier) if setup.earlier else None,
    }


def _earlier_for_json(earlier: Earlier) -> dict[str, Any]:
    return {
        "spent": earlier.spent,
        "optima": [{"row": row, "confirmed": star} for row, star in earlier.optima.items()],
        **{name: json_values(getattr(earlier, name)) for name in ("x", "fun", "constraints")},
    }


def json_values(array: NDArray[Any]) -> Any:
    """The array as nested lists, with strings in place of NaN and the infinities."""
    if array.dtype.kind != "f":
        return array.tolist()
    cells, not_finite = array.astype(object), ~np.isfinite(array)
    cells[not_finite] = list(map(json_number, array[not_finite].tolist()))
    return cells.tolist()


def json_number(value: float) -> float | str:
    """The value, or "nan", "inf" or "-inf" for the three that JSON has no number for."""
    return value if math.isfinite(value) else str(value)


def check_version(document: dict[str, Any], newest: int) -> None:
    """Raise a ValueError unless the format version is a whole number from 1 to `newest`."""
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise ValueError("it is damaged: its version is not a whole number of at least 1")
    if version > newest:
        raise ValueError(
            f"it has the newer format version {version}, and this gbnm reads up to version "
            f"{newest}. Upgrade gbnm to open it"
        )


@contextmanager
def reported_as_damage() -> Iterator[None]:
    """Turn an error from reading bad data into a ValueError that calls the file damaged."""
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"it is damaged: {error}") from None


def setup_from(document: dict[str, Any]) -> Setup:
    """The `Setup` in a document's header. Call it within `reported_as_damage`."""
    box = Box(field(document, "bounds", list))
    labels = Labels(
        field(document, "title", str),
        tuple(map(str, field(document, "variables", list))),
        field(document, "maximise", bool),
        tuple(map(str, field(document, "constraint_names", list))),
    )
    require(len(labels.variables) == len(box.low), "variables does not match bounds")
    return Setup(
        labels,
        np.column_stack([box.low, box.high]),
        options_from_dict(field(document, "options", dict)),
        field(document, "max_evals", int),
        None if document.get("seed") is None else field(document, "seed", int),
        None if document.get("call") is None else _call(field(document, "call", dict), box),
        None if document.get("earlier") is None else _earlier(document, box),
    )


def _earlier(document: dict[str, Any], box: Box) -> Earlier:
    """The header's `earlier`, after checking that it fits the box and the budget."""
    saved = field(document, "earlier", dict)
    x, fun, g = (
        np.array(field(saved, name, list), dtype=float) for name in ("x", "fun", "constraints")
    )
    is_table = fun.ndim == 1 and g.ndim == 2 and len(g) == len(fun)
    require(is_table and x.shape == (len(fun), len(box.low)), "earlier has the wrong shape")
    require(((box.low <= x) & (x <= box.high)).all(), "an earlier point lies outside the bounds")
    optima = {
        field(each, "row", int): field(each, "confirmed", bool)
        for each in field(saved, "optima", list)
    }
    require(all(0 <= row < len(x) for row in optima), "earlier.optima points outside earlier")
    spent = field(saved, "spent", int)
    require(0 <= spent < document["max_evals"], "earlier.spent does not fit max_evals")
    return Earlier(x, fun, g, optima, spent)


def _call(saved: dict[str, Any], box: Box) -> Call:
    """The header's `call`, after checking that its start fits the box."""
    functions = field(saved, "constraint_functions", int)
    call = Call(saved.get("x0"), saved.get("initial_simplex"), functions)
    first_vertices(call.x0, call.initial_simplex, box)
    return call


def require(condition: Any, fault: str) -> None:
    """Raise a ValueError that says `fault`, unless the condition holds."""
    if not condition:
        raise ValueError(fault)


def field(parent: Any, name: str, kind: type) -> Any:
    """`parent[name]`, which must exist and be exactly of type `kind` (True is not an int)."""
    require(isinstance(parent, dict) and name in parent, f"{name} is missing")
    require(type(parent[name]) is kind, f"{name} should be a {kind.__name__}")
    return parent[name]
