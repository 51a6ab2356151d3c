"""What went wrong in a recorded run, and what to try. See docs/diagnosis.md.

Each check asks one question of a run and answers with at most one `Finding`. A finding is data;
`wording.py` turns it into sentences. The checks in `termination.py` need only a `RunSummary`, so
`minimize` runs them too, for `success` and `message`. Those in `checks/` read the whole history.
"""

import os

import numpy as np

from ..runs.run import RunData
from .checks import budget, constraints, failure, landscape, tolerances
from .finding import Finding
from .measurements import Measurements
from .version_1 import with_doubts

__all__ = ["Finding", "diagnose"]

# These are asked of every run.
_FAILURES = (failure.interruption, failure.unusable_answer)
# These need an answer with a finite value, and a variable that is free to move.
_CAUSES = (
    landscape.noise,
    tolerances.early_stop,
    tolerances.polishing,
    constraints.rising_penalty,
    tolerances.degeneracy,
    landscape.level,
    landscape.wall,
    constraints.active_bound,
)
# Almost any cause also produces these, so they are reported only while nothing explains them.
_SYMPTOMS = (
    tolerances.slope,
    budget.cut_short,
    budget.new_optima,
    budget.few_searches,
    budget.known_optima,
)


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
        measured = Measurements(with_doubts(run))
        causes, symptoms = (_CAUSES, _SYMPTOMS) if measured.has_answer else ((), ())
        findings = [finding for check in (*_FAILURES, *causes) if (finding := check(measured))]
        for check in symptoms:
            if any(map(_explains_symptoms, findings)):
                break
            if finding := check(measured):
                findings.append(finding)
    return sorted(findings, key=lambda finding: (not finding.fails, not finding.serious))


def _explains_symptoms(finding: Finding) -> bool:
    """Whether this finding ends the search for symptoms.

    Noise does so even when it is harmless, because it makes every search end somewhere new.
    """
    return finding.serious or finding.kind == "noisy"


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
