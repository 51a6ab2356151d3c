"""When an option cannot change a run, and why."""

from typing import NamedTuple

from .parameters import PARAMETERS
from .settings import Settings

_NEED_CONSTRAINTS = ("penalty_step", "feasibility_tol", "auto_penalty")
_NEED_CANDIDATES = ("alpha", "memory")  # they choose between a restart's candidates
_DEGENERACY_TOLS = ("edge_ratio_tol", "shape_tol")
_NEED_RESTARTS = (
    *("n_candidates", "same_point_tol", "small_test_size", "large_test_size"),
    *("explore_tol", "abandon_tol", "nearby_restarts", "cloud_steps"),
    *_NEED_CANDIDATES,
    *_DEGENERACY_TOLS,
)


class _Reason(NamedTuple):
    """One reason why some options may be idle."""

    options: tuple[str, ...]
    holds: bool
    brief: str  # fits beside a control's label
    clause: str = ""  # ends a sentence, where the brief words would not do


def why_idle(settings: Settings, name: str) -> str:
    """Return a few words on why no value of this option would change the run; "" if one might."""
    reason = _reason(settings, name)
    return reason.brief if reason else ""


def idle_clause(settings: Settings, name: str) -> str:
    """Return the same as `why_idle`, as a clause that can end a sentence."""
    reason = _reason(settings, name)
    return (reason.clause or reason.brief) if reason else ""


def idle_sentence(settings: Settings, name: str) -> str:
    """Return the same as `why_idle`, as a whole sentence that names the option."""
    clause = idle_clause(settings, name)
    return clause and f"{PARAMETERS[name].short} cannot matter here: {clause}."


def _reason(settings: Settings, name: str) -> _Reason | None:
    """Return the first reason that holds under these settings and concerns this option."""
    problem, options = settings.problem, settings.options
    reasons = (
        _Reason(
            _NEED_CONSTRAINTS,
            not problem.constraints,
            "no constraints",
            "this problem has no constraints",
        ),
        _Reason(
            ("penalty_step",),
            options.auto_penalty,
            "λ scales itself",
            "the self-scaling penalty needs no step",
        ),
        _Reason(_NEED_RESTARTS, not options.restarts, "restarts are off"),
        _Reason(
            _NEED_CANDIDATES,
            options.n_candidates == 1,
            "Nr is 1",
            "with Nr = 1 a restart has no candidates to choose between",
        ),
        _Reason(
            _DEGENERACY_TOLS,
            len(problem.bounds) == 1,
            "one variable",
            "in one variable a simplex cannot collapse",
        ),
        _Reason(
            ("cloud_steps",),
            bool(problem.constraints),
            "not with constraints",
            "clouds are not used on a problem with constraints",
        ),
        _Reason(("decrease_test",), not options.oriented_restart, "oriented restart is off"),
    )
    return next((reason for reason in reasons if reason.holds and name in reason.options), None)
