"""GBNM as a `method` for `scipy.optimize.minimize`. SciPy is imported only when it is called."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

import numpy as np

from .engine.box import Box
from .engine.optimizer import Optimizer
from .engine.options import Options, whole_number
from .engine.types import Array, Function

_NO_EQUALITIES = (
    "constraints: GBNM handles inequalities only. Solve the equality for one variable and "
    "substitute, or allow a narrow band around it"
)


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    maxfev: int | None = None,
    maxiter: int | None = None,
    seed: Any = None,
    initial_simplex: Any = None,
    tol: float | None = None,
    disp: bool = False,
    options: Options | None = None,
    **more: Any,
) -> Any:
    """Use as `scipy.optimize.minimize(f, x0, method=gbnm.scipy_method, bounds=...)`.

    SciPy's `options` may hold `maxfev`, `maxiter`, `seed`, `initial_simplex`, `disp`, any field of
    `gbnm.Options`, or a whole one as "options". `tol` sets `small_tol`. Derivatives are ignored.
    Unless a penalty is set, it scales itself (`auto_penalty`).
    The `OptimizeResult` also has `optima`, `penalties`, `feasible` and `maxcv`.
    """
    from scipy.optimize import OptimizeResult

    x0 = np.atleast_1d(np.asarray(x0, dtype=float))
    box = _box(bounds, len(x0))
    optimizer = Optimizer(
        lambda x: fun(x, *args),
        box,
        [_inequality(each) for each in _listed(constraints)],
        _inside(x0, box) if initial_simplex is None else None,
        initial_simplex,
        1000 if maxfev is None else whole_number("maxfev", maxfev),
        seed,
        _options(options, tol, more),
    )
    most_steps = np.inf if maxiter is None else whole_number("maxiter", maxiter)
    steps, stopped = 0, False
    while not stopped and steps < most_steps and optimizer.advance():
        steps += 1
        stopped = callback is not None and _report(callback, optimizer)

    result, best = optimizer.result(), optimizer.objective.best
    assert best
    answer = OptimizeResult(vars(result), nit=steps, maxcv=max(best.violations, default=0.0))
    answer.status = 0 if result.success else 1
    if stopped:
        answer.update(success=False, status=99, message="`callback` raised `StopIteration`.")
    elif not optimizer.ending:
        answer.update(success=False, status=2, message="maxiter was reached before maxfev.")
    if disp:
        print(f"{answer.message} Best value {answer.fun:g} after {answer.nfev} evaluations.")
    return answer


def _warn(message: str) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=5)


def _options(base: Options | None, tol: float | None, more: dict[str, Any]) -> Options:
    names = {field.name for field in fields(Options)}
    if unknown := sorted(set(more) - names - {"jac", "hess", "hessp"}):
        _warn(f"Unknown solver options: {', '.join(unknown)}")
    chosen = {name: value for name, value in more.items() if name in names}
    if tol is not None:
        chosen.setdefault("small_tol", tol)
    if base is None and not {"penalties", "penalty_step"} & set(chosen):
        chosen.setdefault("auto_penalty", True)  # SciPy's users expect constraints to just work
    return replace(base or Options(), **chosen)


def _box(bounds: Any, n: int) -> Any:
    if bounds is None:
        raise ValueError("bounds are required: GBNM restarts across a finite box")
    if not hasattr(bounds, "lb"):
        return bounds
    if not {np.size(bounds.lb), np.size(bounds.ub)} <= {1, n}:
        raise ValueError(f"bounds must have one limit, or one for each of the {n} values of x0")
    return np.column_stack([np.broadcast_to(bounds.lb, n), np.broadcast_to(bounds.ub, n)])


def _inside(x0: Array, bounds: Any) -> Array:
    """As SciPy's own Nelder-Mead does: warn, and clip."""
    box = Box(bounds)
    if x0.shape != box.low.shape or (box.project(x0) == x0).all():
        return x0
    _warn("Initial guess is not within the specified bounds")
    return box.project(x0)


def _listed(constraints: Any) -> list[Any]:
    if constraints is None:
        return []
    return list(constraints) if isinstance(constraints, list | tuple) else [constraints]


def _inequality(constraint: Any) -> Function:
    """In GBNM's convention: feasible where <= 0."""
    if isinstance(constraint, dict):
        kind, fun = str(constraint.get("type")).lower(), constraint.get("fun")
        if kind == "eq":
            raise ValueError(_NO_EQUALITIES)
        if kind != "ineq" or not callable(fun):
            raise ValueError("constraints: a dict needs 'type': 'ineq' and a callable 'fun'")
        return lambda x: np.negative(fun(x, *constraint.get("args", ())))
    if not hasattr(constraint, "lb"):
        raise ValueError(
            "constraints must be dicts, NonlinearConstraint or LinearConstraint, "
            f"not {constraint!r}"
        )
    if np.any(np.equal(constraint.lb, constraint.ub)):
        raise ValueError(_NO_EQUALITIES)

    def excess(x: Array) -> Array:
        value = constraint.A @ x if hasattr(constraint, "A") else constraint.fun(x)
        value, low, high = np.broadcast_arrays(np.ravel(value), constraint.lb, constraint.ub)
        has_low, has_high = np.isfinite(low), np.isfinite(high)
        return np.concatenate([low[has_low] - value[has_low], value[has_high] - high[has_high]])

    return excess


def _report(callback: Callable[..., Any], optimizer: Optimizer) -> bool:
    """Calls back in either of SciPy's two styles. True if it asked to stop."""
    from scipy.optimize import OptimizeResult

    best = optimizer.objective.best
    assert best
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-ins have no signature
        wants_result = False
    try:
        if wants_result:
            callback(intermediate_result=OptimizeResult(x=best.x.copy(), fun=best.f))
        else:
            callback(best.x.copy())
    except StopIteration:
        return True
    return False
