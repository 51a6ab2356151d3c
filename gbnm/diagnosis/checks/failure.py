"""Checks on why `result.success` is false."""

from dataclasses import replace

from .. import termination
from ..finding import Finding
from ..measurements import Measurements


def interruption(measured: Measurements) -> Finding | None:
    """Did an exception end the run, or was it still under way when its file was read?"""
    run = measured.run
    if run.termination not in ("error", "unfinished"):
        return None
    # A file keeps the exception only as the run's message, so the finding quotes that.
    evidence = {"message": run.result.message, "max_evals": run.max_evals}
    return Finding(
        "interrupted", evidence, {}, run.options, serious=True, fails=True, step=measured.last_step
    )


def unusable_answer(measured: Measurements) -> Finding | None:
    """Is the answer unusable? This is the finding of `result.message`, with a step to look at."""
    finding = termination.unusable_answer(measured.summary)
    if not finding:
        return None
    step = measured.best_step if finding.kind == "unbounded" else measured.last_step
    return replace(finding, step=step)
