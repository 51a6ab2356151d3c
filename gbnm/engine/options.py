"""The method's parameters."""

import math
import sys
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import InitVar, asdict, dataclass, fields
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple, get_args, get_origin


@dataclass(frozen=True, kw_only=True)
class Options:
    """Parameters of the method. The defaults are the papers' GBNM.

    Lengths are shares of the box, so they do not depend on the variables' units.

    >>> Options(n_candidates=1).alpha
    0.01
    """

    # Probabilistic restart
    n_candidates: int = 10  # Nr, the random points among which a restart chooses
    alpha: float = 0.01  # α in (4): the width of the Gaussian around each remembered point
    memory: Literal["starts", "starts_and_optima", "all"] = "starts_and_optima"
    min_start_size: float = 0.02  # a new simplex's size a is drawn between these two
    max_start_size: float = 0.10
    restarts: bool = True  # False gives one plain Nelder-Mead search

    # Convergence tests
    small_tol: float = 1e-5  # εs1 in (7)
    flat_tol: float = 1e-12  # εs2 in (8)
    edge_ratio_tol: float = 1e-5  # εs3 in (9)
    shape_tol: float = 1e-5  # εs4 in (9)
    same_point_tol: float = 1e-3  # points this close are one optimum; at least 10 εs1 is used
    small_test_size: float = 1e-3  # a_s, the small test's simplex; at least 20 εs1 is used
    large_test_size: float = 0.1  # a_l, the large test's simplex

    # Moves. Expansion and outside contraction are multiples of the reflection.
    reflection: float = 1.0
    expansion: float = 2.0
    contraction: float = 0.5
    shrinkage: float = 0.5

    # Constraints
    penalties: float | tuple[float, ...] = 0.0  # λ0: one for all constraints, or one each
    penalty_step: float = 0.001  # s in (12)
    feasibility_tol: float = 1e-6  # a point is feasible if no g exceeds this

    # Kelley's remedy for stagnation
    oriented_restart: bool = False
    decrease_test: Literal["auto", "printed", "scaled"] = "auto"

    # Beyond the papers: the ingredients of `tuned`, explained in docs/tuned.md
    first_size: float = 0.0  # of the very first simplex; 0 draws it like the others
    nearby_restarts: bool = False
    model_steps: bool = False
    explore_tol: float = 0.0
    abandon_tol: float = 0.0
    auto_penalty: bool = False
    gradient_steps: bool = False
    cloud_steps: bool = False
    scaled_restarts: bool = False

    # Retired options are accepted and can be read, but do nothing and are not fields. To retire
    # an option, move its line here in this form.
    survey_steps: InitVar[bool | None] = None
    scouts: InitVar[int | None] = None
    bound_checks: InitVar[bool | None] = None
    # The retired values that need no warning. `dataclasses.replace` passes every old value back,
    # this one included, so a copy warns only of a value that it changes.
    _inherited: InitVar[Mapping[str, Any] | None] = None

    @classmethod
    def tuned(cls, **changes: Any) -> "Options":
        """Return the tuned preset, which docs/tuned.md describes, with any `changes` to it."""
        return cls(**_TUNED | changes)

    def __post_init__(self, *init_only: Any) -> None:
        """Check every option, store it as a plain Python value, and warn of retired ones."""
        for field in fields(self):
            checked = _checked(field.name, field.type, getattr(self, field.name))
            object.__setattr__(self, field.name, checked)
        if self.min_start_size > self.max_start_size:
            raise ValueError(
                f"min_start_size ({self.min_start_size:g}) must not exceed "
                f"max_start_size ({self.max_start_size:g})"
            )
        *values, inherited = init_only
        given = {
            name: _checked(name, RETIRED[name], value)
            for name, value in zip(RETIRED, values, strict=True)
            if value is not None
        }
        retired = {name: given.get(name, kind()) for name, kind in RETIRED.items()}
        vars(self).update(retired, _inherited=retired)
        warn_of_retired([name for name in given if given[name] != (inherited or {}).get(name)])


# The type of each retired option. One that is not given reads as that type's False or 0.
RETIRED: dict[str, type] = {
    name: get_args(annotation.type)[0]
    for name, annotation in Options.__annotations__.items()
    if isinstance(annotation, InitVar) and name != "_inherited"
}

_TUNED: dict[str, Any] = {
    "first_size": 0.5,
    "model_steps": True,
    "explore_tol": 0.03,
    "abandon_tol": 0.02,
    "nearby_restarts": True,
    "auto_penalty": True,
    "gradient_steps": True,
    "cloud_steps": True,
    "scaled_restarts": True,
    "small_tol": 1e-11,
    # A simplex in a narrow valley is rightly thin, and the model needs no rescue from it.
    "edge_ratio_tol": 0.0,
    "shape_tol": 0.0,
    "feasibility_tol": 0.0,  # any other value would depend on the units of g
}


def has_ingredients(options: Options) -> bool:
    """Whether any of the tuned preset's ingredients is on. Their arithmetic varies by machine."""
    switches = [name for name, value in _TUNED.items() if value is True]
    return any(getattr(options, name) for name in (*switches, "explore_tol", "abandon_tol"))


def retired_in_use(options: Options) -> dict[str, Any]:
    """Return the retired options that are switched on, as in a file from an earlier release."""
    return {name: value for name in RETIRED if (value := getattr(options, name))}


def options_to_dict(options: Options) -> dict[str, Any]:
    """Return every option by name, with any retired ones that are switched on."""
    return asdict(options) | retired_in_use(options)


def options_from_dict(values: dict[str, Any]) -> Options:
    """Return the options that a file holds. Retired ones are kept, and give no warning."""
    if unknown := values.keys() - {field.name for field in fields(Options)} - RETIRED.keys():
        raise ValueError(f"this gbnm has no option called {min(unknown)!r}")
    return Options(**values, _inherited=values)


def warn_of_retired(names: Collection[str]) -> None:
    """Issue one DeprecationWarning for these retired options, if any, at the caller's own line."""
    if not names:
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _GO_BETWEENS:
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"Retired options have no effect, and can be left out: {', '.join(names)}. "
        "Options.tuned() has every ingredient of the tuned preset.",
        DeprecationWarning,
        stacklevel=level,
    )


# The packages through which a caller's options can pass on their way here.
_GO_BETWEENS = ("gbnm", "dataclasses", "copy", "scipy")


class _Range(NamedTuple):
    """The values that a numeric option may take, as an error message puts it and as a test."""

    words: str
    contains: Callable[[Any], bool]


_NOT_NEGATIVE = _Range("of at least 0", lambda value: value >= 0)
_SHARE = _Range("from 0 to 1", lambda value: 0 <= value <= 1)
_POSITIVE_SHARE = _Range("above 0 and at most 1", lambda value: 0 < value <= 1)
_PROPER_FRACTION = _Range("above 0 and below 1", lambda value: 0 < value < 1)

# A numeric option that is not listed here may be any number that is not negative.
_RANGES = {
    "alpha": _Range("of at least 1e-100", lambda value: value >= 1e-100),
    "min_start_size": _POSITIVE_SHARE,
    "max_start_size": _POSITIVE_SHARE,
    "first_size": _SHARE,
    "explore_tol": _SHARE,
    "abandon_tol": _SHARE,
    "small_tol": _SHARE,
    "edge_ratio_tol": _SHARE,
    "shape_tol": _SHARE,
    "same_point_tol": _SHARE,
    "small_test_size": _POSITIVE_SHARE,
    "large_test_size": _POSITIVE_SHARE,
    "reflection": _Range("above 0 and at most 100", lambda value: 0 < value <= 100),
    "expansion": _Range("above 1 and at most 100", lambda value: 1 < value <= 100),
    "contraction": _PROPER_FRACTION,
    "shrinkage": _PROPER_FRACTION,
}


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """Return the argument `name` as an int of at least `least`. A float such as 1e4 will do."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number: Any = value
        if (isinstance(value, Integral) or float(number).is_integer()) and number >= least:
            return int(number)
    raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")


def _number(name: str, value: Any) -> float:
    """Return the option `name` as a float, if it is finite and within its range."""
    allowed = _RANGES.get(name, _NOT_NEGATIVE)
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and math.isfinite(value) and allowed.contains(value):
        return float(value)
    raise ValueError(f"{name} must be a finite number {allowed.words}, not {value!r}")


def _checked(name: str, annotation: Any, value: Any) -> Any:
    """Return an option's value, checked and converted according to its type annotation."""
    if annotation is bool:
        if not isinstance(value, bool) and getattr(value, "dtype", None) != "bool":
            raise ValueError(f"{name} must be True or False, not {value!r}")
        return bool(value)
    if annotation is int:
        return whole_number(name, value, least=0 if name in RETIRED else 1)
    if get_origin(annotation) is Literal:
        if not isinstance(value, str) or value not in get_args(annotation):
            choices = ", ".join(map(repr, get_args(annotation)))
            raise ValueError(f"{name} must be one of {choices}, not {value!r}")
        return value
    if name == "penalties" and (
        isinstance(value, list | tuple) or getattr(value, "shape", ()) != ()
    ):
        return tuple(_number(name, each) for each in value)
    return _number(name, value)
