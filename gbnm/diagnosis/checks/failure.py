"""Checks on why `result.success` is false, or why the answer cannot be trusted all the same."""

from dataclasses import replace

from .. import remedies, termination
from ..finding import Finding
from ..measurements import Measurements


def interruption(measured: Measurements) -> Finding | None:
    """Did an exception end the run, or was it still under way when its file was read?"""
    run = measured.run
    if run.termination not in ("error", "unfinished"):
        return None
    # A file keeps the exception only as the run's message, so the finding quotes that.
    failed_at = None if run.failed_at is None else run.failed_at.tolist()
    evidence = {"message": run.result.message, "max_evals": run.max_evals, "failed_at": failed_at}
    return Finding(
        "interrupted", evidence, {}, run.options, serious=True, fails=True, step=measured.last_step
    )


def unusable_answer(measured: Measurements) -> Finding | None:
    """Is the answer unusable? This is the finding of `result.message`, with a step to look at."""
    finding = termination.unusable_answer(measured.summary)
    if not finding:
        return None
    if finding.kind == "unbounded":
        finding = replace(finding, evidence={"maximise": measured.run.labels.maximise})
    is_about_best = finding.kind in ("unbounded", "infeasible")
    step = measured.best_step if is_about_best else measured.last_step
    return replace(finding, step=step)


def unconfirmed(measured: Measurements) -> Finding:
    """Report an answer that nothing supports, when no other finding explains why."""
    optimum, best = measured.best_optimum, measured.best
    is_saved = optimum is not None and optimum.point.f <= best.f + measured.value_tol
    is_under_way = not measured.chains or measured.best_step > measured.chains[-1].last
    summary = measured.summary
    return measured.finding(
        "unconfirmed",
        step=measured.best_search_end if is_saved else measured.best_step,
        serious=True,
        remedy=remedies.further_progress(summary, restarts=True),
        value=measured.signed(best.f),
        is_earlier=summary.is_best_earlier,
        is_cut_short=is_under_way and not is_saved,
        doubt=measured.best_doubt if is_saved else None,
    )
