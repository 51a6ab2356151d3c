"""The `Result` of a run, whose `success` and `message` come from its findings."""

from collections.abc import Sequence

import numpy as np

from ..engine.optimizer import Optimizer
from ..engine.result import PrintableText, Result
from .summary import summary_of_optimizer
from .termination import summary_findings
from .wording import TERMINATIONS


def result_of(
    optimizer: Optimizer, constraint_names: Sequence[str] = (), variable_names: Sequence[str] = ()
) -> Result:
    """Return the optimiser's answer, with whether it can be used and what to tell the user."""
    summary = summary_of_optimizer(optimizer, constraint_names, variable_names)
    findings = summary_findings(summary)
    success = summary.termination != "unfinished" and not any(each.fails for each in findings)
    sentences = [finding.text for finding in findings]
    # A failure speaks for itself, unless the run was also ended from outside.
    if success or summary.termination in ("callback", "unfinished"):
        sentences.insert(0, TERMINATIONS[summary.termination])
    optima = optimizer.work.optima.best_first()
    return Result(
        x=summary.best.x.copy(),
        fun=summary.best.f,
        feasible=summary.is_feasible(summary.best),
        success=success,
        message=PrintableText(" ".join(sentences)),
        nfev=optimizer.objective.nfev,
        penalties=np.array(summary.penalties),
        optima=tuple(each for each in optima if not summary.is_disowned(each.x)),
    )
