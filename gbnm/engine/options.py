"""The method's parameters."""

import math
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any, Literal, get_args, get_origin


@dataclass(frozen=True, kw_only=True)
class Options:
    """Parameters of the method. The defaults are the papers' GBNM.

    Lengths are shares of the box, so they do not depend on the variables' units.

    >>> Options(n_candidates=1).alpha
    0.01
    """

    # Probabilistic restart
    n_candidates: int = 10  # Nr
    alpha: float = 0.01  # α in (4)
    memory: Literal["starts", "starts_and_optima", "all"] = "starts_and_optima"
    min_start_size: float = 0.02
    max_start_size: float = 0.10
    restarts: bool = True

    # Convergence tests
    small_tol: float = 1e-5  # εs1 in (7)
    flat_tol: float = 1e-12  # εs2 in (8)
    edge_ratio_tol: float = 1e-5  # εs3 in (9)
    shape_tol: float = 1e-5  # εs4 in (9)
    same_point_tol: float = 1e-3  # never under 10 εs1
    small_test_size: float = 1e-3  # as; never under 20 εs1
    large_test_size: float = 0.1  # al

    # Moves. Expansion and outside contraction are multiples of the reflection.
    reflection: float = 1.0
    expansion: float = 2.0
    contraction: float = 0.5
    shrinkage: float = 0.5

    # Constraints
    penalties: float | tuple[float, ...] = 0.0  # λ0: one for all constraints, or one each
    penalty_step: float = 0.001  # s in (12)
    feasibility_tol: float = 1e-6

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
    survey_steps: bool = False
    cloud_steps: bool = False
    scouts: int = 0
    scaled_restarts: bool = False
    bound_checks: bool = False

    @classmethod
    def tuned(cls, **changes: Any) -> "Options":
        """The project's best single setting, with any `changes` to it."""
        return cls(**_TUNED | changes)

    def __post_init__(self) -> None:
        for field in fields(self):
            checked = _checked(field.name, field.type, getattr(self, field.name))
            object.__setattr__(self, field.name, checked)
        if self.min_start_size > self.max_start_size:
            raise ValueError(
                f"min_start_size ({self.min_start_size:g}) must not exceed "
                f"max_start_size ({self.max_start_size:g})"
            )


_TUNED: dict[str, Any] = {
    "first_size": 0.5,
    "model_steps": True,
    "explore_tol": 0.03,
    "abandon_tol": 0.02,
    "nearby_restarts": True,
    "auto_penalty": True,
    "survey_steps": True,
    "cloud_steps": True,
    "scouts": 8,
    "scaled_restarts": True,
    "bound_checks": True,
    "small_tol": 1e-11,
    # A simplex in a narrow valley is rightly thin, and the model needs no rescue from it.
    "edge_ratio_tol": 0.0,
    "shape_tol": 0.0,
    "feasibility_tol": 0.0,  # any other value would depend on the units of g
}

_RANGES = {
    "of at least 1e-100": lambda value: value >= 1e-100,
    "of at least 0": lambda value: value >= 0,
    "above 0 and at most 100": lambda value: 0 < value <= 100,
    "above 1 and at most 100": lambda value: 1 < value <= 100,
    "above 0 and below 1": lambda value: 0 < value < 1,
    "above 0 and at most 1": lambda value: 0 < value <= 1,
    "from 0 to 1": lambda value: 0 <= value <= 1,
}
_RANGE_OF = {
    "alpha": "of at least 1e-100",
    "min_start_size": "above 0 and at most 1",
    "max_start_size": "above 0 and at most 1",
    "first_size": "from 0 to 1",
    "explore_tol": "from 0 to 1",
    "abandon_tol": "from 0 to 1",
    "small_tol": "from 0 to 1",
    "edge_ratio_tol": "from 0 to 1",
    "shape_tol": "from 0 to 1",
    "same_point_tol": "from 0 to 1",
    "small_test_size": "above 0 and at most 1",
    "large_test_size": "above 0 and at most 1",
    "reflection": "above 0 and at most 100",
    "expansion": "above 1 and at most 100",
    "contraction": "above 0 and below 1",
    "shrinkage": "above 0 and below 1",
}


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """`value` as an int; 1e4 counts as whole."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number: Any = value
        if (isinstance(value, Integral) or float(number).is_integer()) and number >= least:
            return int(number)
    raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")


def _number(name: str, value: Any) -> float:
    allowed = _RANGE_OF.get(name, "of at least 0")
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and math.isfinite(value) and _RANGES[allowed](value):
        return float(value)
    raise ValueError(f"{name} must be a finite number {allowed}, not {value!r}")


def _checked(name: str, annotation: Any, value: Any) -> Any:
    if annotation is bool:
        if not isinstance(value, bool) and getattr(value, "dtype", None) != "bool":
            raise ValueError(f"{name} must be True or False, not {value!r}")
        return bool(value)
    if annotation is int:
        return whole_number(name, value, least=0 if name == "scouts" else 1)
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
