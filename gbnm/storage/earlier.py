"""Reading the `earlier` argument of `gbnm.record`: a recorded run, or a table of evaluations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..diagnosis.summary import doubts, point_of
from ..diagnosis.version_1 import with_doubts
from ..engine.evaluation import checks
from ..engine.evaluation.earlier import Earlier, key_of
from ..engine.types import Array
from ..runs.run import RunData, Setup
from .columns import column_order, in_order_of

_RECIPE = (
    'From a pandas table, pass {"x": table[["width", "height"]], "fun": table["mass"]} with your '
    'own column names, and "constraints" likewise if there are any'
)


def with_earlier(setup: Setup, given: Any, has_names: bool) -> Setup:
    """Return the setup with the points of `given`, a run or a table, as its earlier points.

    If the caller has named the variables, labelled columns are matched to those names. Points
    outside the bounds are left out, with a warning. Raises a ValueError if `given` does not fit the
    setup.
    """
    variables, names = len(setup.bounds), setup.labels.variables if has_names else ()
    if isinstance(given, RunData):
        if len(given.bounds) != variables:
            raise ValueError(
                f"earlier is a run of {len(given.bounds)} variables, but bounds has {variables}"
            )
        earlier = _from_run_by_name(given, setup, names)
        if given.labels.maximise:
            checks.warn_caller(
                "earlier is a run that maximised, and holds the negatives of the values that it "
                "shows. fun is minimised, so it must return those negatives too."
            )
            setup = setup._replace(labels=setup.labels._replace(maximise=True))
    else:
        earlier = _from_table(given, variables, names, setup.labels.constraint_names)
    if len(earlier.x):
        _check_constraints(earlier.constraints.shape[1], setup)
    return setup._replace(earlier=_inside(earlier, setup.bounds))


def _from_run_by_name(run: RunData, setup: Setup, names: Sequence[str]) -> Earlier:
    """Return all that a run knows, with its variables and constraints in the setup's order."""
    axes = column_order(names, run.labels.variables, "earlier") or list(range(len(run.bounds)))
    earlier = earlier_from_run(run, setup._replace(bounds=setup.bounds[np.argsort(axes)]))
    order = column_order(setup.labels.constraint_names, run.labels.constraint_names, "earlier")
    return replace(
        earlier, x=earlier.x[:, axes], constraints=earlier.constraints[:, order or slice(None)]
    )


def earlier_from_run(run: RunData, setup: Setup) -> Earlier:
    """Return all that a run knows, its own earlier points included, for a run with this setup."""
    table, is_new = run.tables["evaluations"], ~run.reused
    columns = [table[name][is_new] for name in ("x", "fun", "constraints")]
    if old := run.earlier:
        pairs = zip((old.x, old.fun, old.constraints), columns, strict=True)
        columns = [np.concatenate(pair) for pair in pairs]
    x, fun, constraints = columns
    row_of = {key_of(point): row for row, point in enumerate(x)}
    optima = {row_of[key_of(point)]: star for point, star in _optima_that_hold(run, setup)}
    return Earlier(x, fun, constraints, optima)


def _optima_that_hold(run: RunData, setup: Setup) -> list[tuple[Array, bool]]:
    """Return the place of each optimum that is still one under `setup`, and if it is confirmed.

    It must be feasible, and not rest on a bound that has moved. One that is not confirmed holds
    only if there was no doubt against it and the options are the same, since other options are
    often the cure for searches that ended too soon.
    """
    run = with_doubts(run)  # the stars of a file of version 1 were given without evidence
    table = run.tables["optima"]
    columns = (table["evaluation"].tolist(), table["confirmed"].tolist(), doubts(run))
    # An optimum has a row for each search that met it, and its last row is the one that counts.
    latest = dict(zip(table["number"].tolist(), zip(*columns, strict=True), strict=True))
    has_moved = run.bounds != setup.bounds
    reach = run.options.small_tol * np.ptp(run.bounds, axis=1, keepdims=True)
    holding = []
    for evaluation, confirmed, doubt in latest.values():
        point = point_of(run, evaluation)
        is_freed = (has_moved & (abs(run.bounds - point.x[:, None]) <= reach)).any()
        is_trusted = confirmed or (run.options == setup.options and not doubt)
        if is_trusted and not is_freed and point.is_feasible(setup.options.feasibility_tol):
            holding.append((point.x, confirmed))
    return holding


def _from_table(
    table: Any, variables: int, names: Sequence[str], constraint_names: Sequence[str]
) -> Earlier:
    """Return the points of anything that has the columns "x", "fun" and perhaps "constraints"."""
    if isinstance(table, np.ndarray) and table.dtype.names:
        table = {name: table[name] for name in table.dtype.names}
    if not hasattr(table, "keys"):
        raise ValueError(
            'earlier must be a run, the path of a run file, or a table such as {"x": points, '
            f'"fun": values}}, not a {type(table).__name__}. {_RECIPE}'
        )
    if missing := [name for name in ("x", "fun") if name not in table]:
        raise ValueError(f'earlier has no "{missing[0]}"; it has {list(table.keys())}. {_RECIPE}')
    fun = _numbers("fun", table["fun"])
    if fun.shape[1:] not in ((), (1,)):
        raise ValueError(
            f'earlier["fun"] must have one number for each point, but has shape {fun.shape}'
        )
    count = fun.size
    x = _rows("x", in_order_of(names, table["x"], 'earlier["x"]'), count)
    if count and x.shape[1] != variables:
        raise ValueError(
            f'earlier["x"] must have a column for each of the {variables} bounds, not {x.shape[1]}'
        )
    g = in_order_of(constraint_names, table.get("constraints"), 'earlier["constraints"]')
    constraints = np.empty((count, 0)) if g is None else _rows("constraints", g, count)
    if checks.has_truth_value(g):
        raise ValueError(
            'earlier["constraints"] must be numbers that are <= 0 where feasible, not True or False'
        )
    return Earlier(x.reshape(count, variables), fun.ravel(), constraints)


def _rows(name: str, column: Any, count: int) -> Array:
    """Return a column as an array of `count` rows. A flat list is one row, or one number a row."""
    array = _numbers(name, column)
    if not array.size and (name == "constraints" or not count):
        return np.empty((count, 0))
    if array.ndim < 2 and count in (1, array.size):
        return array.reshape(count, -1)
    if array.ndim != 2 or len(array) != count:
        hint = ". Transpose it" if array.ndim == 2 and array.shape[1] == count else ""
        raise ValueError(
            f'earlier["{name}"] must have a row for each of the {count:,} values of '
            f'earlier["fun"], but has shape {array.shape}{hint}'
        )
    return array


def _numbers(name: str, column: Any) -> Array:
    """Return a copy of a column as floats, with NaN for whatever is missing or masked."""
    try:
        array = np.asarray(checks.unmasked(column))
        if array.dtype.kind == "O":  # its cells may be lists, or pandas' own mark for "missing"
            cells = np.where(column.isna(), np.nan, array) if hasattr(column, "isna") else array
            return np.array(cells.tolist(), dtype=float)
        if array.dtype.kind in "biufU":
            return array.astype(float)
        cause = f"it holds {array.dtype}"
    except (TypeError, ValueError, OverflowError) as error:
        cause = str(error)
    raise ValueError(f'earlier["{name}"] must be real numbers, in rows of equal length: {cause}')


def _check_constraints(count: int, setup: Setup) -> None:
    """Raise a ValueError if the setup's constraints cannot be those that gave `count` values.

    A function may return several values, so the exact check waits for the first evaluation.
    """
    assert setup.call
    functions, names = setup.call.constraint_functions, setup.labels.constraint_names
    known = f'earlier has {count} values of "constraints" for each point'
    if functions > count or (count and not functions):
        raise ValueError(f"{known}, but {functions} functions are given as constraints")
    if names and len(names) != count:
        raise ValueError(f"{known}, but constraint_names has {len(names)}")


def _inside(earlier: Earlier, bounds: Array) -> Earlier | None:
    """Return the points that lie within the bounds, or None if none does. Warn of the others."""
    low, high = bounds.T
    is_inside = ((low <= earlier.x) & (earlier.x <= high)).all(axis=1)
    if not is_inside.all():
        checks.warn_caller(
            f"{np.count_nonzero(~is_inside):,} of the {len(is_inside):,} earlier points lie "
            f"outside the bounds and are left out, such as {earlier.x[~is_inside][0].tolist()}."
        )
    if not is_inside.any():
        return None
    new_rows = np.cumsum(is_inside) - 1
    return replace(
        earlier,
        x=earlier.x[is_inside],
        fun=earlier.fun[is_inside],
        constraints=earlier.constraints[is_inside],
        optima={int(new_rows[row]): star for row, star in earlier.optima.items() if is_inside[row]},
    )
