"""Searches that ended too soon, or too late."""

import numpy as np

from ..engine.options import Options
from ..formatting import number, percent
from .finding import Finding
from .measurements import Survey
from .remedies import sound_tolerances, suitable_small_tol
from .termination import finer_run, too_coarse

_POLISHING_SHARE = 0.3  # of the budget
_FEW_DESCENTS = 8
_FAR_TOO_COARSE = 2000  # times the εs1 that suits the box
_EAGER = 0.01  # εs3 or εs4
_OFTEN = 3  # degenerate endings


def loose(survey: Survey) -> Finding | None:
    """The search that found the best optimum stopped while f still varied over its simplex."""
    if not survey.leader or not survey.leader_search:
        return None
    steps, options = survey.steps, survey.options
    search = survey.leader_search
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
    differed = f"by {number(spread, 2)}" if spread < np.inf else "without limit"
    cause = (
        f"{symbol} is too loose. At {number(tolerance)}, it stopped the best search while its "
        f"simplex still spanned {percent(size)} of the box, and its values differed "
        f"{differed}, at f = {survey.shown(survey.leader.point.f)}."
    )
    is_rough = size > 100 * Options.small_tol or not survey.is_repeated
    return survey.finding("loose", cause, search.last, is_rough, survey.account.further_run())


def wide(survey: Survey) -> Finding | None:
    """Searches in too wide a box can also end degenerate, which raises no doubt."""
    is_box_at_fault = survey.options.small_tol <= Options.small_tol
    if survey.coarseness < _FAR_TOO_COARSE or not is_box_at_fault or survey.is_repeated:
        return None
    trouble = too_coarse(survey.account, survey.best)._replace(fails=False)
    return Finding.of(trouble, survey.options, survey.leader_step, True)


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
    is_eager = max(options.edge_ratio_tol, options.shape_tol) > _EAGER
    # A large test that comes back to its point is a check, though not along a constraint.
    is_tested = bool(survey.leader) and not survey.account.is_crawling
    serious = is_eager or not (survey.is_repeated or is_tested)
    return survey.finding("degenerate", cause, collapsed[0].last, serious, remedy)


def lone_collapse(survey: Survey) -> Finding | None:
    """With restarts off, nothing tests a simplex that has collapsed, as McKinnon's does."""
    steps, last = survey.steps, survey.run.step_count - 1
    shape, least = steps["shape"][last], steps["shape_tol"][last]
    if (
        survey.account.termination != "converged"
        or steps["touches_bound"][last]
        or not shape < least
    ):
        return None
    cause = (
        f"The only search ended degenerate. Its simplex's shape was {number(shape, 2)}, where εs4 "
        f"asks for {number(least, 2)}. So thin a simplex can stall on a slope, and with restarts "
        f"off nothing tested f = {survey.shown(survey.best.f)}."
    )
    remedy = survey.account.longer_run(restarts=True)
    return survey.finding("degenerate", cause, last, True, remedy)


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
