"""How a recorded run terminated, and how to recover that from a file that does not say."""

from typing import Literal, get_args

from ..engine.result import Result
from ..engine.types import Termination
from .tables import Table

# Besides the engine's own ways: an exception or Ctrl-C, or a journal that has not reached its end.
RunTermination = Termination | Literal["error", "unfinished"]
TERMINATIONS = tuple(word for part in get_args(RunTermination) for word in get_args(part))

# Run files of versions 1 and 2 have no field for the termination. Their tables do not show what
# ended a run from outside, so these openings of the message are in effect part of those formats.
_STORED_OPENINGS: dict[RunTermination, str] = {
    "error": "The run was interrupted",
    "unfinished": "The run is not finished.",
    "callback": "The callback stopped the run.",
}


def recovered_termination(
    tables: dict[str, Table], result: Result, max_evals: int
) -> RunTermination:
    """Work out how a run in version 1 or 2 terminated. Nothing else may read a run's message."""
    for termination, opening in _STORED_OPENINGS.items():
        if not result.success and result.message.startswith(opening):
            return termination
    endings = tables["endings"]
    if tables["steps"]["vertices"].shape[1] == 1:
        return "fixed"
    if "stop" in endings["next"]:
        return "stagnated" if "failure" in endings["rule"] else "converged"
    if result.nfev == max_evals:
        return "budget"
    return "callback" if result.success else "error"
