"""What went wrong in a recorded run, and what to try. See docs/diagnosis.md.

Each check asks one question of a run and answers with at most one `Finding`. A finding is data;
`wording.py` turns it into sentences. `support.py` decides whether the answer can be trusted, and so
which findings are serious. The checks in `termination.py` need only a `RunSummary`, so `minimize`
runs them too, for `success` and `message`. Those in `checks/` read the whole history.
"""

import os
from dataclasses import replace

import numpy as np

from ..runs.run import RunData
from .checks import budget, constraints, failure, landscape, tolerances
from .finding import Finding
from .measurements import Measurements
from .support import is_supported
from .version_1 import with_doubts

__all__ = ["Finding", "diagnose"]

# These are asked of every run.
_FAILURES = (failure.interruption, failure.unusable_answer)
# These say what got in the searches' way. They need an answer with a finite value, and a variable
# that is free to move.
_CAUSES = (
    landscape.noise,
    tolerances.early_stop,
    tolerances.polishing,
    constraints.rising_penalty,
    tolerances.degeneracy,
    landscape.level,
    landscape.wall,
    landscape.without_effect,
)
# These take the answer to be a local minimum, and ask whether there may be a better one.
_BEYOND_THE_ANSWER = (budget.coverage, constraints.active_bound)


def diagnose(run: RunData) -> list[Finding]:
    """Return what is wrong with a run from `gbnm.record` or `gbnm.load`, worst first.

    >>> import gbnm
    >>> run = gbnm.record(lambda x: x @ x, [(-1, 2), (-1, 2)], max_evals=20, seed=1)
    >>> finding = diagnose(run)[0]
    >>> finding.kind, finding.remedy
    ('budget', {'max_evals': 600})
    """
    _check_is_run(run)
    with np.errstate(all="ignore"):  # a run may hold any float
        findings = _findings(Measurements(with_doubts(run)))
    return sorted(findings, key=lambda finding: (not finding.fails, not finding.serious))


def _findings(measured: Measurements) -> list[Finding]:
    """Run the checks. Every cause is serious if nothing supports the answer."""
    failures = [finding for check in _FAILURES if (finding := check(measured))]
    if not measured.has_answer or not measured.nfev:  # earlier points alone show no search
        return failures
    if measured.summary.contradiction:  # a false value looks like noise, or like a jump
        return failures
    causes = [finding for check in _CAUSES if (finding := check(measured))]
    has_failed = any(finding.fails for finding in (*failures, *causes))
    if not has_failed and is_supported(measured):
        return causes + [finding for check in _BEYOND_THE_ANSWER if (finding := check(measured))]
    # A cause with no remedy is only a remark, which does not explain the answer.
    causes = [replace(cause, serious=cause.fails or bool(cause.remedy)) for cause in causes]
    is_explained = has_failed or any(cause.serious for cause in causes)
    return failures + causes + ([] if is_explained else [failure.unconfirmed(measured)])


def _check_is_run(given: object) -> None:
    """Raise a ValueError that says how to get a recorded run, unless `given` is one."""
    if isinstance(given, RunData):
        return
    if isinstance(given, str | bytes | os.PathLike):
        what, advice = "a path", "Open the file first: gbnm.diagnose(gbnm.load(path))."
    else:
        what = f"an object of type {type(given).__name__}"
        advice = (
            "Only gbnm.record keeps the steps that it reads. "
            "Call that in place of minimize, with the same arguments."
        )
    raise ValueError(f"diagnose needs a recorded run, not {what}. {advice}")
