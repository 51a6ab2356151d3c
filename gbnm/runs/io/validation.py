"""From a run file's JSON to a `RunData` that the player can trust."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...engine.box import Box
from ...engine.checks import first_vertices
from ...engine.optima import Optimum
from ...engine.options import Options
from ...engine.result import Result
from ...engine.types import frozen
from ..run import Call, Labels, RunData, Setup
from ..tables import MOVES, SCHEMA, Column, Table


def check_version(document: dict[str, Any], newest: int) -> None:
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise ValueError("it is damaged: its version is not a whole number of at least 1")
    if version > newest:
        raise ValueError(
            f"it has the newer format version {version}, and this gbnm reads up to version "
            f"{newest}. Upgrade gbnm to open it"
        )


def run_from(document: dict[str, Any]) -> RunData:
    with _as_damage():
        setup = _setup(document)
        tables = _tables(document, Box(setup.bounds))
        count = tables["evaluations"]["constraints"].shape[1]
        is_counted = len(setup.labels.constraint_names) in (0, count)
        _require(is_counted, "constraint_names does not match the constraints")
        result = _result(_field(document, "result", dict), tables, setup.options)
    return RunData(**setup._asdict(), result=result, tables=tables)


def setup_from(document: dict[str, Any]) -> Setup:
    """That of a journal, which must have all that it takes to run again."""
    with _as_damage():
        setup = _setup(document)
        _require(setup.call, "call is missing")
        _require(_field(document, "seed", int) >= 0, "seed is negative")
    return setup


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"it is damaged: {error}") from None


def _setup(document: dict[str, Any]) -> Setup:
    box = Box(_field(document, "bounds", list))
    labels = Labels(
        _field(document, "title", str),
        tuple(map(str, _field(document, "variables", list))),
        _field(document, "maximise", bool),
        tuple(map(str, _field(document, "constraint_names", list))),
    )
    _require(len(labels.variables) == len(box.low), "variables does not match bounds")
    return Setup(
        labels,
        np.column_stack([box.low, box.high]),
        Options(**_field(document, "options", dict)),
        _field(document, "max_evals", int),
        None if document.get("seed") is None else _field(document, "seed", int),
        None if document.get("call") is None else _call(_field(document, "call", dict), box),
    )


def _call(saved: dict[str, Any], box: Box) -> Call:
    functions = _field(saved, "constraint_functions", int)
    call = Call(saved.get("x0"), saved.get("initial_simplex"), functions)
    first_vertices(call.x0, call.initial_simplex, box)
    return call


def _require(condition: Any, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _field(parent: Any, name: str, kind: type) -> Any:
    _require(isinstance(parent, dict) and name in parent, f"{name} is missing")
    _require(type(parent[name]) is kind, f"{name} should be a {kind.__name__}")
    return parent[name]


def _tables(document: dict[str, Any], box: Box) -> dict[str, Table]:
    constraints = _field(_field(document, "evaluations", dict), "constraints", list)
    _require(constraints and isinstance(constraints[0], list), "it has no evaluations")
    widths = {
        "variables": len(box.low),
        "vertices": box.dimension + 1,
        "constraints": len(constraints[0]),
    }
    listed = {
        name: {column: _field(_field(document, name, dict), column, list) for column in schema}
        for name, schema in SCHEMA.items()
    }
    lengths = {name: len(next(iter(table.values()))) for name, table in listed.items()}
    tables = {
        name: {
            column: _column(
                f"{name}.{column}", values, SCHEMA[name][column], lengths[name], widths | lengths
            )
            for column, values in table.items()
        }
        for name, table in listed.items()
    }
    _check_story(tables, box)
    return tables


def _column(
    name: str, values: list[Any], column: Column, rows: int, sizes: dict[str, int]
) -> NDArray[Any]:
    shape = (rows, sizes[column.width]) if column.width else (rows,)
    try:
        array: NDArray[Any] = np.array(values, dtype=column.type)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} is not a regular list of {column.type.__name__}") from None
    _require(array.shape == shape or len(values) == rows == 0, f"{name} should have shape {shape}")
    _require(not column.words or np.isin(array, column.words).all(), f"{name} has an unknown word")
    if column.index_of:
        in_range = (array >= 0) & (array < sizes[column.index_of])
        _require(in_range.all(), f"{name} points outside {column.index_of}")
    return array.reshape(shape)


def _check_story(tables: dict[str, Table], box: Box) -> None:
    steps, x = tables["steps"], tables["evaluations"]["x"]
    spent = np.diff(steps["nfev"], prepend=0)
    _require(
        (spent > 0).all() and spent.sum() == len(x), "steps.nfev does not count the evaluations"
    )
    _require(steps["kind"][0] in ("start", "interrupted"), "the first step is not a start")
    _require("start" not in steps["kind"][1:], "a later step is a start")
    _require(((box.low <= x) & (x <= box.high)).all(), "an evaluation lies outside the bounds")
    remembered = (steps["memory"] >= 0) & (steps["memory"] <= len(tables["memory"]["x"]))
    _require(remembered.all(), "steps.memory points outside memory")
    _require(box.dimension or not np.isin(steps["kind"], MOVES).any(), "a fixed point moves")
    for name in ("endings", "optima", "candidates"):
        _require((np.diff(tables[name]["step"]) >= 0).all(), f"{name} is out of order")


def _result(saved: dict[str, Any], tables: dict[str, Table], options: Options) -> Result:
    evaluations, steps = tables["evaluations"], tables["steps"]

    def point(index: int, confirmed: bool) -> Optimum:
        _require(0 <= index < len(evaluations["x"]), "result.optima points outside evaluations")
        g = evaluations["constraints"][index]
        feasible = bool((g <= options.feasibility_tol).all())
        x, fun = frozen(evaluations["x"][index].copy()), float(evaluations["fun"][index])
        return Optimum(x, fun, tuple(g.tolist()), feasible, confirmed, index)

    best = point(int(steps["best"][-1]), False)
    return Result(
        x=best.x.copy(),
        fun=best.fun,
        feasible=best.feasible,
        success=_field(saved, "success", bool),
        message=_field(saved, "message", str),
        nfev=len(evaluations["x"]),
        penalties=steps["penalties"][-1].copy(),
        optima=tuple(
            point(_field(each, "evaluation", int), _field(each, "confirmed", bool))
            for each in _field(saved, "optima", list)
        ),
    )
