"""A run's steps as columns: compact, quick to send, and the shape of the run file."""

from collections.abc import Iterable
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from ..engine.kinds import KINDS, ROLES, RULES, STARTS
from ..engine.search.convergence import Tests
from ..engine.step import Step
from ..engine.types import Doubt, Saved

Table = dict[str, NDArray[Any]]


class Column(NamedTuple):
    """The type and shape of one column, by which tables are built and run files are checked."""

    type: type  # float, int, bool or str
    width: str | None = None  # for a column of lists: "variables", "vertices" or "constraints"
    words: tuple[str, ...] = ()  # the values that a str column may hold
    index_of: str | None = None  # the table whose rows an int column refers to


_NUMBER, _FLAG = Column(float), Column(bool)
_POINT = Column(float, "variables")
_STEP, _EVALUATION = Column(int, index_of="steps"), Column(int, index_of="evaluations")

SCHEMA: dict[str, dict[str, Column]] = {
    "evaluations": {
        "role": Column(str, words=ROLES),
        "x": _POINT,
        "unprojected": _POINT,
        "fun": _NUMBER,
        "constraints": Column(float, "constraints"),
        "value": _NUMBER,
        "accepted": _FLAG,
    },
    "steps": {
        "kind": Column(str, words=tuple(KINDS)),
        "nfev": Column(int),
        "vertices": Column(int, "vertices", index_of="evaluations"),
        "values": Column(float, "vertices"),
        "centroid": _POINT,
        "penalties": Column(float, "constraints"),
        "memory": Column(int),
        "best": _EVALUATION,
        "predicted": _NUMBER,
        "decrease": _NUMBER,
        "required_decrease": _NUMBER,
        **{name: Column(kind) for name, kind in Tests.__annotations__.items()},
    },
    "endings": {
        "step": _STEP,
        "rule": Column(str, words=tuple(RULES)),
        "saved": Column(str, words=get_args(Saved)),
        "next": Column(str, words=(*STARTS, "stop")),
        **dict.fromkeys(("small", "flat", "known", "back", "on_bound"), _FLAG),
        "doubt": Column(str, words=("", *get_args(Doubt))),
    },
    "optima": {  # a row each time that an optimum is saved or met again
        "step": _STEP,
        "number": Column(int, index_of="optima"),
        "evaluation": _EVALUATION,
        "feasible": _FLAG,
        "confirmed": _FLAG,
    },
    "candidates": {"step": _STEP, "x": _POINT, "log_density": _NUMBER, "winner": _FLAG},
    "memory": {"x": _POINT},
}


def tabulate(steps: list[Step], first: int) -> dict[str, Table]:
    """Return the rows that these steps add to each table except "memory".

    `first` is the index, in the whole run, of the first of these steps.
    """
    last = steps[-1]
    vertices, variables = last.simplex.shape
    widths = {"variables": variables, "vertices": vertices, "constraints": len(last.penalties)}
    no_centroid, no_decrease = np.full(variables, np.nan), (np.nan, np.nan)
    rows: dict[str, list[tuple[Any, ...]]] = {"steps": [], "endings": [], "optima": []}
    rows["evaluations"] = [trial for step in steps for trial in step.trials]
    for at, step in enumerate(steps, first):
        rows["steps"].append(
            (
                step.kind,
                step.nfev + step.reused,
                step.vertex_evaluations,
                step.values,
                no_centroid if step.centroid is None else step.centroid,
                step.penalties,
                len(step.memory),
                step.best_evaluation,
                np.nan if step.predicted is None else step.predicted,
                *(step.decrease or no_decrease),
                *step.tests,
            )
        )
        if at == 0 and vertices > 1:  # these optima come from an earlier run
            rows["optima"] += [
                (at, number, each.evaluation, each.feasible, each.confirmed)
                for number, each in enumerate(step.optima)
            ]
        if step.decision:
            rule, saved, next_kind, facts, number, doubt = step.decision
            rows["endings"].append((at, rule, saved, next_kind or "stop", *facts[1:], doubt or ""))
            if number is not None:
                optimum = step.optima[number]
                rows["optima"].append(
                    (at, number, optimum.evaluation, optimum.feasible, optimum.confirmed)
                )
    columns: dict[str, Iterable[Any]] = {
        name: zip(*table, strict=True) for name, table in rows.items()
    }
    columns["candidates"] = _candidate_columns(steps, first)
    return {name: _table(SCHEMA[name], list(columns[name]), widths) for name in columns}


def _candidate_columns(steps: list[Step], first: int) -> Iterable[Any]:
    """Return the columns of the "candidates" table, which has a row for each candidate drawn."""
    draws = [
        (
            np.full(len(drawn.x), at),
            drawn.x,
            drawn.log_density,
            np.arange(len(drawn.x)) == drawn.winner,
        )
        for at, step in enumerate(steps, first)
        if (drawn := step.candidates)
    ]
    return map(np.concatenate, zip(*draws, strict=True))


def _table(schema: dict[str, Column], columns: list[Any], widths: dict[str, int]) -> Table:
    """Turn columns of values into named arrays of the schema's types and shapes, even if empty."""
    table: Table = {}
    for (name, column), values in zip(schema.items(), columns or [()] * len(schema), strict=True):
        shape = (len(values), widths[column.width]) if column.width else (len(values),)
        table[name] = np.array(values, dtype=column.type).reshape(shape)
    return table
