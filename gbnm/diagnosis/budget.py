"""Whether the budget was too small for the landscape, or more than it needed."""

from collections import Counter

import numpy as np

from ..formatting import percent
from ..runs.searches import spent_on_known_optima
from .finding import Finding
from .measurements import Survey
from .message import ENDINGS
from .termination import Trouble

_CLEAR_GAIN = 10  # margins
_SEVERAL = 5  # descents
_MOSTLY_UNSEEN = 0.6  # the chance that one more search ends somewhere new
_UNEQUAL = 0.2  # of the relief
_SCANT_BUDGET = 80  # for each variable
_MOSTLY_KNOWN = 0.8  # of the evaluations
_ABANDON_TOL = 0.02


def interruption(survey: Survey) -> Finding | None:
    """An exception or a kill, of which only the run's message knows."""
    run, message = survey.run, survey.run.result.message
    is_early = survey.account.termination == "callback"
    if run.result.success or not is_early or message.startswith(ENDINGS["callback"]):
        return None
    cause = f"The run did not finish. {message} Its budget was {run.max_evals:,}."
    return Finding.of(Trouble("stopped", cause, True), run.options, run.step_count - 1, True)


def cut_short(survey: Survey) -> Finding | None:
    """The answer comes from a search that was still under way."""
    if not survey.leader or not survey.descents or survey.best_step <= survey.descents[-1].step:
        return None
    gain = survey.leader.point.f - survey.best.f
    distance = survey.account.box.distance(survey.leader.point.x, survey.best.x)
    if gain <= _CLEAR_GAIN * survey.margin or distance <= survey.options.same_point_tol:
        return None
    cause = (
        f"The best search was cut short. It had reached {survey.shown(survey.best.f)} when the run "
        f"ended, while the best that had converged was {survey.shown(survey.leader.point.f)}."
    )
    return survey.finding("cut_short", cause, survey.best_step, True, survey.account.further_run())


def new_optima(survey: Survey) -> Finding | None:
    """The share of searches that ended where no other did estimates the chance of a new optimum."""
    descents = [each for each in survey.descents if each.optimum is not None]
    visits = Counter(each.optimum for each in descents)
    once = sum(count == 1 for count in visits.values())
    if len(descents) < _SEVERAL or once < _MOSTLY_UNSEEN * len(descents):
        return None
    latest = max((each.step for each in descents if each.new), default=descents[-1].step)
    cause = (
        f"New optima were still arriving. {once} of {len(descents)} searches ended where no other "
        f"did, the latest after {survey.steps['nfev'][latest]:,} of {len(survey.values):,} "
        "evaluations, so there are probably more."
    )
    typical = float(np.median([each.value for each in descents]))
    # Mirror images have the same value, so only a return to the same place counts here.
    is_alone = len(survey.leader_searches) < 2 or not survey.is_repeated
    serious = is_alone and typical - survey.best.f > _UNEQUAL * survey.relief
    if serious:
        cause += (
            f" They differ widely: the best is {survey.shown(survey.best.f)} and the median "
            f"{survey.shown(typical)}."
        )
    remedy = survey.account.longer_run()
    if serious:
        remedy |= survey.account.tuned_run() | {"max_evals": remedy["max_evals"]}
    return survey.finding("new_optima", cause, latest, serious, remedy)


def few_searches(survey: Survey) -> Finding | None:
    count = len(survey.descents)
    if not survey.leader or survey.is_repeated or count >= _SEVERAL or not survey.options.restarts:
        return None
    finished = f"{count} searches" if count > 1 else "one search"
    cause = (
        f"The budget left the answer unchecked. In {len(survey.values):,} evaluations only "
        f"{finished} finished, and no two reached {survey.shown(survey.best.f)}."
    )
    is_scant = len(survey.values) < _SCANT_BUDGET * survey.account.box.dimension
    serious = count > 1 or is_scant or survey.account.is_crawling
    return survey.finding(
        "few_searches", cause, survey.leader_step, serious, survey.account.further_run()
    )


def known_optima(survey: Survey) -> Finding | None:
    spent, total = spent_on_known_optima(survey.searches), len(survey.values)
    repeats = [each for each in survey.searches if each.ending and each.ending.known]
    if spent < _MOSTLY_KNOWN * total or not survey.is_repeated:
        return None
    latest = max((each.last for each in survey.searches if each.new), default=0)
    needed = int(survey.steps["nfev"][latest])
    cause = (
        f"Most of the budget went on optima already known. {len(repeats)} searches and {spent:,} "
        f"evaluations ({percent(spent / total)}) led back to one, and the last new optimum came "
        f"after {needed:,}."
    )
    # The same seed repeats the run, so a budget that still holds every discovery loses none.
    remedy = {"max_evals": max(2 * needed, total // 4)} if 3 * needed <= total else {}
    if not remedy and not survey.options.abandon_tol:
        remedy = survey.account.with_options(abandon_tol=_ABANDON_TOL)
    if not remedy:
        return None
    hint = "That supports the answer, and matters only if evaluations are costly."
    return survey.finding("known_optima", cause, repeats[0].last, False, remedy, hint)
