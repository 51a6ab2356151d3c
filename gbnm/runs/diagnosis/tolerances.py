"""Searches that ended too soon, or too late."""

import numpy as np

from ...engine.options import Options
from ...engine.remedies import sound_tolerances, suitable_small_tol
from ...engine.troubles import finer_run
from ..numbers import number, percent
from .finding import Finding
from .survey import Survey

_POLISHING_SHARE = 0.3  # of the budget
_FEW_DESCENTS = 8
_OFTEN = 3  # degenerate endings


def loose(survey: Survey) -> Finding | None:
    """Every search that reached the best optimum stopped while f still varied over its simplex."""
    if not survey.leader:
        return None
    steps, options = survey.steps, survey.options
    search = min(survey.leader_searches, key=lambda each: steps["size"][each.last])
    size, spread = steps["size"][search.last], steps["spread"][search.last]
    test = search.ending.cause if search.ending else None
    if test == "small" and options.small_tol > Options.small_tol:
        symbol, tolerance = "εs1", options.small_tol
    elif test == "flat" and options.flat_tol > Options.flat_tol:
        symbol, tolerance = "εs2", options.flat_tol
    else:
        return None
    if not spread > survey.margin or size < 10 * Options.small_tol:
        return None
    cause = (
        f"{symbol} is too loose. At {number(tolerance)}, it stopped the best search while its "
        f"simplex still spanned {percent(size)} of the box, and its values differed by "
        f"{number(spread, 2)}, at f = {survey.shown(survey.leader.point.f)}."
    )
    is_rough = size > 100 * Options.small_tol or not survey.is_repeated
    return survey.finding("loose", cause, search.last, is_rough, survey.account.further_run())


def polishing(survey: Survey) -> Finding | None:
    account, steps = survey.account, survey.steps
    sound = sound_tolerances(survey.options, account.box, survey.best.x)
    if sound.small_tol <= survey.options.small_tol or not survey.options.restarts:
        return None
    enough = suitable_small_tol(account.box, survey.best.x)
    is_polishing = steps["size"] < enough
    spent = int(np.diff(steps["nfev"], prepend=0)[is_polishing].sum())
    if spent < _POLISHING_SHARE * len(survey.values):
        return None
    cause = (
        f"Polishing ate the budget. With εs1 at {number(survey.options.small_tol)}, {spent:,} of "
        f"{len(survey.values):,} evaluations went to simplexes already smaller than "
        f"{number(enough)} of the box. Searches that had time to finish: {len(survey.descents)}."
    )
    serious = not survey.is_repeated and len(survey.descents) < _FEW_DESCENTS
    remedy = account.longer_run() if serious else account.remedy(sound)
    return survey.finding("polishing", cause, int(is_polishing.argmax()), serious, remedy)


def degeneracy(survey: Survey) -> Finding | None:
    ended = [search for search in survey.searches if search.ending]
    collapsed = [each for each in ended if each.ending and each.ending.cause == "degenerate"]
    if len(collapsed) < _OFTEN or 2 * len(collapsed) < len(ended):
        return None
    options = survey.options
    cause = (
        f"The simplex keeps degenerating. {len(collapsed)} of {len(ended)} searches ended too "
        f"thin for εs3 = {number(options.edge_ratio_tol)} or εs4 = {number(options.shape_tol)}, "
        f"after {sum(each.cost for each in collapsed):,} evaluations in all. In a narrow valley "
        "or along a constraint, a simplex is rightly thin."
    )
    remedy = survey.account.further_run(edge_ratio_tol=0.0, shape_tol=0.0)
    return survey.finding("degenerate", cause, collapsed[0].last, not survey.is_repeated, remedy)


def slope(survey: Survey) -> Finding | None:
    if not survey.leader or survey.leader.doubt != "slope" or survey.is_repeated:
        return None
    cause = (
        "The best search stopped on a slope. Its simplex had shrunk to "
        f"{number(survey.steps['size'][survey.leader_step], 2)} of the box at f = "
        f"{survey.shown(survey.leader.point.f)}, but the points around it do not show the ground "
        "rising on every side."
    )
    return survey.finding("slope", cause, survey.leader_step, True, finer_run(survey.account))
