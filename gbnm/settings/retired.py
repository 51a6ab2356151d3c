"""What an address or a lesson file asks for when it names retired options."""

from typing import Any

from ..engine.options import Options

# The retired options whose work gradient steps do.
_DONE_BY_GRADIENT_STEPS = ("survey_steps", "bound_checks")

# The tuned preset as an address spelt it out while these options were part of it.
_EARLIER_MARKS = {"survey_steps": True, "scouts": 8, "bound_checks": True}
_EARLIER_TUNED = {
    "first_size": 0.5,
    "model_steps": True,
    "explore_tol": 0.03,
    "abandon_tol": 0.02,
    "nearby_restarts": True,
    "auto_penalty": True,
    "cloud_steps": True,
    "scaled_restarts": True,
    "small_tol": 1e-11,
    "edge_ratio_tol": 0.0,
    "shape_tol": 0.0,
    "feasibility_tol": 0.0,
}


def successors(values: dict[str, Any], retired: dict[str, Any]) -> dict[str, Any]:
    """Return the changes to an address's `values` that its `retired` options stand for.

    A link to the earlier tuned preset becomes one to the present preset, and keeps any value in
    which it departed from the preset.
    """
    changes = {}
    if _EARLIER_MARKS.items() <= retired.items():
        tuned = Options.tuned()
        changes = {
            name: getattr(tuned, name)
            for name, value in values.items()
            if name in _EARLIER_TUNED and value == _EARLIER_TUNED[name]
        }
    if asked := [retired[name] for name in _DONE_BY_GRADIENT_STEPS if name in retired]:
        changes["gradient_steps"] = any(asked)
    return changes
