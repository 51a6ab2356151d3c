"""When an option cannot matter, and why."""

from .parameters import PARAMETERS
from .settings import Settings

_NEED_CONSTRAINTS = ("penalty_step", "feasibility_tol", "auto_penalty")
_NEED_A_CHOICE = ("alpha", "memory")
_OF_DEGENERACY = ("edge_ratio_tol", "shape_tol")
_NEED_RESTARTS = (
    *("n_candidates", "same_point_tol", "small_test_size", "large_test_size"),
    *("explore_tol", "abandon_tol", "nearby_restarts", "scouts", "bound_checks", "cloud_steps"),
    *_NEED_A_CHOICE,
    *_OF_DEGENERACY,
)


def why_idle(settings: Settings, name: str) -> str:
    """A few words on why no value of this option would change the run; empty if one might."""
    problem, options = settings.problem, settings.options
    reasons = (
        (name in _NEED_CONSTRAINTS and not problem.constraints, "no constraints"),
        (name == "penalty_step" and options.auto_penalty, "λ scales itself"),
        (name in _NEED_RESTARTS and not options.restarts, "restarts are off"),
        (name in _NEED_A_CHOICE and options.n_candidates == 1, "Nr is 1"),
        (name in _OF_DEGENERACY and len(problem.bounds) == 1, "one variable"),
        (name == "survey_steps" and not options.model_steps, "model steps are off"),
        (name == "cloud_steps" and bool(problem.constraints), "not with constraints"),
        (name == "decrease_test" and not options.oriented_restart, "oriented restart is off"),
    )
    return next((reason for applies, reason in reasons if applies), "")


_EXPLAINED = {
    "no constraints": "this problem has no constraints",
    "not with constraints": "clouds are not used on a problem with constraints",
    "λ scales itself": "the self-scaling penalty needs no step",
    "Nr is 1": "with Nr = 1 a restart has no candidates to choose between",
    "one variable": "in one variable a simplex cannot collapse",
}


def idle_sentence(settings: Settings, name: str) -> str:
    reason = why_idle(settings, name)
    explained = _EXPLAINED.get(reason, reason)
    return f"{PARAMETERS[name].short} cannot matter here: {explained}." if reason else ""
