"""GBNM as a `method` for `scipy.optimize.minimize`. SciPy is imported only when it is called."""

import inspect
import math
import sys
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

import numpy as np

from .diagnosis import Finding
from .diagnosis.message import result_of
from .diagnosis.summary import summary_of_optimizer
from .diagnosis.termination import summary_findings
from .diagnosis.wording import TERMINATIONS
from .engine.evaluation import checks
from .engine.optimizer import Optimizer
from .engine.options import RETIRED, Options, warn_of_retired, whole_number
from .engine.result import to_ascii
from .engine.space.box import Box, ambiguity_of
from .engine.types import Array, Function

_DEFAULT_MAXFEV = 1000
_DEFAULT_MAXITER_PER_VARIABLE = 200  # as in SciPy's Nelder-Mead
_UNLIMITED = sys.maxsize
_SUCCEEDED, _FAILED, _OUT_OF_ITERATIONS, _STOPPED = 0, 1, 2, 99  # SciPy's codes for `status`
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
    maxfev: float | None = None,
    maxiter: float | None = None,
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
    Unless a penalty or a preset is given, the penalty scales itself (`auto_penalty`).
    The `OptimizeResult` also has `optima`, `penalties`, `feasible` and `maxcv`.
    """
    from scipy.optimize import OptimizeResult

    x0 = np.atleast_1d(np.asarray(x0, dtype=float))
    box = _bounds_array(bounds, len(x0))
    most_evals, most_steps = _limits(maxfev, maxiter, len(x0))
    optimizer = Optimizer(
        lambda x: fun(x, *args),
        box,
        _inequalities(constraints),
        _clipped(x0, box) if initial_simplex is None else None,
        initial_simplex,
        most_evals,
        seed,
        _options(options, tol, more),
    )
    steps, stopped = 0, False
    while not stopped and steps < most_steps and optimizer.advance():
        steps += 1
        stopped = callback is not None and _callback_asks_to_stop(callback, optimizer)

    answer = OptimizeResult(_outcome(optimizer), nit=steps)
    if stopped:
        answer.update(success=False, status=_STOPPED, message="`callback` raised `StopIteration`.")
    if disp:
        print(f"{answer.message} Best value {answer.fun:g} after {answer.nfev} evaluations.")
    return answer


def _limits(maxfev: Any, maxiter: Any, n: int) -> tuple[int, int]:
    """Return the most evaluations and the most steps that the run may take.

    As in SciPy, giving one finite limit lifts the default of the other, and giving an infinite one
    does not.
    """
    evals, steps = _limit("maxfev", maxfev), _limit("maxiter", maxiter)
    if evals == steps == _UNLIMITED:
        raise ValueError("maxfev and maxiter cannot both be infinite: GBNM restarts without end")
    if evals is None:
        evals = _DEFAULT_MAXFEV if steps in (None, _UNLIMITED) else _UNLIMITED
    if steps is None:
        steps = _DEFAULT_MAXITER_PER_VARIABLE * n if evals == _UNLIMITED else _UNLIMITED
    return evals, steps


def _limit(name: str, given: Any) -> int | None:
    """Return one limit as an int, or None if it was not given."""
    if given is None:
        return None
    return _UNLIMITED if np.isscalar(given) and given == math.inf else whole_number(name, given)


def _outcome(optimizer: Optimizer) -> dict[str, Any]:
    """Return the fields of the `OptimizeResult`: the engine's result in SciPy's terms."""
    out_of_iterations = not optimizer.termination
    if out_of_iterations:  # judged as if the evaluations made had been the budget
        optimizer.termination = "budget"
        optimizer.objective.max_evals = optimizer.objective.nfev
    result, best = result_of(optimizer), optimizer.objective.best
    assert best
    success, status = result.success, _FAILED
    limit = "maxiter" if out_of_iterations else "maxfev"
    findings = summary_findings(summary_of_optimizer(optimizer))
    sentences = [_with_limit_named(limit, finding).text for finding in findings]
    if out_of_iterations:
        status = _OUT_OF_ITERATIONS
        if success and not any(optimum.confirmed for optimum in result.optima):
            success = False
            sentences.insert(0, f"No optimum was confirmed. Try {_remedy(optimizer.work.options)}.")
        sentences.insert(0, "maxiter was reached.")
    elif success or optimizer.termination == "callback":
        sentences.insert(0, TERMINATIONS[str(optimizer.termination)])
    message = " ".join(sentences)
    return vars(result) | {
        "success": success,
        "status": _SUCCEEDED if success else status,
        "message": to_ascii(message),  # SciPy prints it as it is, on any stream
        "maxcv": max(best.violations, default=0.0),
    }


def _with_limit_named(limit: str, finding: Finding) -> Finding:
    """Return the finding with SciPy's name for the budget in its remedy."""
    remedy = {limit if key == "max_evals" else key: value for key, value in finding.remedy.items()}
    return replace(finding, remedy=remedy)


def _remedy(options: Options) -> str:
    """Say what to try when `maxiter` was reached before any optimum was confirmed."""
    preset = "" if options.model_steps else ", or options={'options': gbnm.Options.tuned()}"
    return f"a larger maxiter{preset}"


def _warn(message: str) -> None:
    """Issue SciPy's `OptimizeWarning` at the user's own line."""
    from scipy.optimize import OptimizeWarning

    checks.warn_caller(message, OptimizeWarning)


def _options(base: Options | None, tol: float | None, more: dict[str, Any]) -> Options:
    """Return `base`, or the defaults, changed by `tol` and by the options named in `more`."""
    names = {field.name for field in fields(Options)}
    warn_of_retired([name for name in more if name in RETIRED])
    if unknown := sorted(set(more) - names - {"jac", "hess", "hessp", *RETIRED}):
        _warn(f"Unknown solver options: {', '.join(unknown)}")
    chosen = {name: value for name, value in more.items() if name in names}
    if tol is not None:
        chosen.setdefault("small_tol", tol)
    if base is None and not {"penalties", "penalty_step"} & set(chosen):
        chosen.setdefault("auto_penalty", True)  # SciPy's users expect constraints to just work
    return replace(base or Options(), **chosen)


def _bounds_array(bounds: Any, n: int) -> Array:
    """Return a row (low, high) for each of the n variables. A single pair serves them all."""
    if bounds is None:
        raise ValueError("bounds are required: GBNM restarts across a finite box")
    box = Box(bounds)
    if warning := ambiguity_of(bounds):
        _warn(warning)
    if len(box.low) not in (1, n):
        raise ValueError(f"bounds must have one limit, or one for each of the {n} values of x0")
    return np.broadcast_to(np.column_stack([box.low, box.high]), (n, 2))


def _clipped(x0: Array, bounds: Any) -> Array:
    """Return `x0` moved into the box, with a warning if it was outside, as SciPy's Nelder-Mead
    does.
    """
    box = Box(bounds)
    if x0.shape != box.low.shape or (box.project(x0) == x0).all():
        return x0
    _warn("Initial guess is not within the specified bounds")
    return box.project(x0)


def _inequalities(constraints: Any) -> list[Function]:
    """Turn SciPy's constraints, none, one or several, into a list of functions."""
    if constraints is None:
        return []
    is_several = np.iterable(constraints) and not isinstance(constraints, dict | str)
    listed = list(constraints) if is_several else [constraints]
    if any(np.any(getattr(each, "keep_feasible", False)) for each in listed):
        _warn("Constraint option `keep_feasible` is ignored: GBNM evaluates infeasible points too")
    return [_inequality(each) for each in listed]


def _inequality(constraint: Any) -> Function:
    """Turn one of SciPy's constraints into a function that is <= 0 where feasible."""
    if isinstance(constraint, dict):
        kind, fun = str(constraint.get("type")).lower(), constraint.get("fun")
        if kind == "eq":
            raise ValueError(_NO_EQUALITIES)
        if kind != "ineq" or not callable(fun):
            raise ValueError("constraints: a dict needs 'type': 'ineq' and a callable 'fun'")
        return lambda x: _shortfall(fun(x, *constraint.get("args", ())))
    if not hasattr(constraint, "lb"):
        raise ValueError(
            "constraints must be dicts, NonlinearConstraint or LinearConstraint, "
            f"not {constraint!r}"
        )
    if np.any(np.equal(constraint.lb, constraint.ub)):
        raise ValueError(_NO_EQUALITIES)

    def excess(x: Array) -> Array:
        value = constraint.A @ x if hasattr(constraint, "A") else constraint.fun(x)
        value = checks.numbers("constraints", value)
        value, low, high = np.broadcast_arrays(value, constraint.lb, constraint.ub)
        has_low, has_high = np.isfinite(low), np.isfinite(high)
        return np.concatenate([low[has_low] - value[has_low], value[has_high] - high[has_high]])

    return excess


def _shortfall(returned: Any) -> Array:
    """Negate what a dict constraint returned, since SciPy's are feasible where >= 0."""
    if checks.has_truth_value(returned):  # False would count as 0, which is feasible
        raise ValueError(
            "constraints must return numbers that are >= 0 where feasible, not True or False: "
            "write a - b in place of a >= b"
        )
    return np.negative(checks.numbers("constraints", returned))


def _callback_asks_to_stop(callback: Callable[..., Any], optimizer: Optimizer) -> bool:
    """Call the callback, in either of SciPy's two styles, and return whether it asked to stop."""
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
