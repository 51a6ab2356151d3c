"""What went wrong in a run, and what to try, from its record alone."""

import numpy as np

from ..runs.run import RunData
from . import budget, constraints, landscape, tolerances
from .finding import Finding
from .measurements import Survey
from .old_files import vetted
from .termination import troubles

__all__ = ["Finding", "diagnose"]

# Causes come before their symptoms: noise, say, also makes every search end somewhere new.
_CHECKS = (
    landscape.noise,
    tolerances.wide,
    tolerances.loose,
    tolerances.polishing,
    constraints.rising_penalty,
    tolerances.degeneracy,
    tolerances.lone_collapse,
    landscape.level,
    landscape.wall,
    tolerances.slope,
    budget.cut_short,
    budget.new_optima,
    budget.few_searches,
    constraints.pressed_bound,
    budget.known_optima,
)
_SYMPTOMS = ("slope", "cut_short", "new_optima", "few_searches", "known_optima")
_SAID_BY = {"rising_penalty": {"low_penalty", "infeasible"}, "loose": {"wide"}, "wide": {"wide"}}


def diagnose(run: RunData) -> list[Finding]:
    """What the record shows to be wrong with a run, worst first.

    >>> import gbnm
    >>> run = gbnm.record(lambda x: x @ x, [(-1, 2), (-1, 2)], max_evals=20, seed=1)
    >>> diagnose(run)[0].remedy
    {'max_evals': 600}
    """
    with np.errstate(all="ignore"):  # a record may hold any float
        survey = Survey(vetted(run))
        findings = _failures(survey)
        for check in _CHECKS if survey.has_answer else ():
            finding = check(survey)
            if finding and not _is_explained(finding, findings):
                findings.append(finding)
    return sorted(findings, key=lambda finding: not finding.serious)


def _failures(survey: Survey) -> list[Finding]:
    """Why `success` is false."""
    run = survey.run
    found = [trouble for trouble in troubles(survey.account) if trouble.fails]
    last = run.step_count - 1
    steps = {"wide": survey.leader_step, "unbounded": survey.best_step}
    findings = [Finding.of(each, run.options, steps.get(each.kind, last), True) for each in found]
    if interruption := budget.interruption(survey):
        return [interruption, *(each for each in findings if each.trouble.kind != "stopped")]
    return findings


def _is_explained(finding: Finding, earlier: list[Finding]) -> bool:
    kind = finding.trouble.kind
    causes = {each.trouble.kind for each in earlier if each.serious or each.trouble.kind == "noisy"}
    return bool(causes if kind in _SYMPTOMS else causes & _SAID_BY.get(kind, set()))
