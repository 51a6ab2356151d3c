"""Building a `RunData` from a run file's JSON, with every check that the player relies on."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.kinds import MOVES
from ..engine.optima import Optimum
from ..engine.options import Options
from ..engine.result import PrintableText, Result
from ..engine.space.box import Box
from ..engine.types import Array, frozen
from ..runs.run import RunData
from ..runs.tables import SCHEMA, Column, Table
from ..runs.termination import TERMINATIONS, RunTermination, recovered_termination
from .header import field, reported_as_damage, require, setup_from

_FIRST_WITH_TERMINATION = 3  # the first version of the format that stores it


def run_from(document: dict[str, Any]) -> RunData:
    """The run in a document of any supported version. Raises a ValueError if it is damaged."""
    _migrate(document)
    with reported_as_damage():
        setup = setup_from(document)
        tables = _tables(document, Box(setup.bounds))
        count = tables["evaluations"]["constraints"].shape[1]
        names_match = len(setup.labels.constraint_names) in (0, count)
        require(names_match, "constraint_names does not match the constraints")
        fits_earlier = not setup.earlier or setup.earlier.constraints.shape[1] == count
        require(fits_earlier, "earlier does not match the constraints")
        failed_at = _failed_at(document, len(setup.bounds))
        result = _result(field(document, "result", dict), tables, setup.options)
        if document["version"] < _FIRST_WITH_TERMINATION:
            termination = recovered_termination(tables, result, setup.max_evals)
        else:
            termination = _termination(document, Box(setup.bounds))
    run = RunData(**setup._asdict(), result=result, tables=tables, termination=termination)
    nfev = int(np.count_nonzero(~run.reused))
    return replace(run, result=replace(result, nfev=nfev), failed_at=failed_at)


def _failed_at(document: dict[str, Any], variables: int) -> Array | None:
    """The point at which the function raised an exception, if the file has one."""
    if document.get("failed_at") is None:
        return None
    x = np.array(field(document, "failed_at", list), dtype=float)
    require(x.shape == (variables,) and np.isfinite(x).all(), "failed_at is not a point")
    return x


def _migrate(document: dict[str, Any]) -> None:
    """Add the keys that version 1 lacks. Anything damaged is left for the checks to name."""
    document.setdefault("constraint_names", [])
    endings = document.get("endings")
    if document["version"] == 1 and isinstance(endings, dict):
        steps = endings.get("step")
        endings["doubt"] = [""] * len(steps) if isinstance(steps, list) else []


def _termination(document: dict[str, Any], box: Box) -> RunTermination:
    """How the file says that its run terminated."""
    termination: RunTermination = field(document, "termination", str)
    require(termination in TERMINATIONS, "termination is an unknown word")
    require(termination != "fixed" or not box.dimension, "termination does not match bounds")
    return termination


def _tables(document: dict[str, Any], box: Box) -> dict[str, Table]:
    """Every table of `SCHEMA` as arrays, checked column by column and then against each other."""
    constraints = field(field(document, "evaluations", dict), "constraints", list)
    require(constraints and isinstance(constraints[0], list), "it has no evaluations")
    widths = {
        "variables": len(box.low),
        "vertices": box.dimension + 1,
        "constraints": len(constraints[0]),
    }
    listed = {
        name: {column: field(field(document, name, dict), column, list) for column in schema}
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
    _check_consistency(tables, box)
    return tables


def _column(
    name: str, values: list[Any], column: Column, rows: int, sizes: dict[str, int]
) -> NDArray[Any]:
    """One column as an array, checked for its type, shape, allowed words and index range.

    `sizes` has the width of each kind of vector, and the number of rows of each table.
    """
    shape = (rows, sizes[column.width]) if column.width else (rows,)
    if column.words:  # first, since in an array every word takes as much room as the longest
        require(all(each in column.words for each in values), f"{name} has an unknown word")
    try:
        array: NDArray[Any] = np.array(values, dtype=column.type)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} is not a regular list of {column.type.__name__}") from None
    require(array.shape == shape or len(values) == rows == 0, f"{name} should have shape {shape}")
    if column.index_of:
        in_range = (array >= 0) & (array < sizes[column.index_of])
        require(in_range.all(), f"{name} points outside {column.index_of}")
    return array.reshape(shape)


def _check_consistency(tables: dict[str, Table], box: Box) -> None:
    """Raise a ValueError unless the tables together describe a run that could have happened."""
    steps, x = tables["steps"], tables["evaluations"]["x"]
    evaluations_per_step = np.diff(steps["nfev"], prepend=0)
    require(
        (evaluations_per_step > 0).all() and evaluations_per_step.sum() == len(x),
        "steps.nfev does not count the evaluations",
    )
    require(steps["kind"][0] in ("start", "interrupted"), "the first step is not a start")
    require("start" not in steps["kind"][1:], "a later step is a start")
    require(((box.low <= x) & (x <= box.high)).all(), "an evaluation lies outside the bounds")
    remembered = (steps["memory"] >= 0) & (steps["memory"] <= len(tables["memory"]["x"]))
    require(remembered.all(), "steps.memory points outside memory")
    require(box.dimension or not np.isin(steps["kind"], MOVES).any(), "a fixed point moves")
    for name in ("endings", "optima", "candidates"):
        require((np.diff(tables[name]["step"]) >= 0).all(), f"{name} is out of order")


def _result(saved: dict[str, Any], tables: dict[str, Table], options: Options) -> Result:
    """The `Result`, rebuilt from the tables and the few of its fields that the file stores."""
    evaluations, steps = tables["evaluations"], tables["steps"]

    def optimum_at(index: int, confirmed: bool) -> Optimum:
        require(0 <= index < len(evaluations["x"]), "result.optima points outside evaluations")
        g = evaluations["constraints"][index]
        feasible = bool((g <= options.feasibility_tol).all())
        x, fun = frozen(evaluations["x"][index].copy()), float(evaluations["fun"][index])
        return Optimum(x, fun, tuple(g.tolist()), feasible, confirmed, index)

    best = optimum_at(int(steps["best"][-1]), False)
    return Result(
        x=best.x.copy(),
        fun=best.fun,
        feasible=best.feasible,
        success=field(saved, "success", bool),
        message=PrintableText(field(saved, "message", str)),
        nfev=len(evaluations["x"]),
        penalties=steps["penalties"][-1].copy(),
        optima=tuple(
            optimum_at(field(each, "evaluation", int), field(each, "confirmed", bool))
            for each in field(saved, "optima", list)
        ),
    )
