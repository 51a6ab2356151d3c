"""Every sentence of the diagnosis. Nothing here judges a run: it only words the findings.

Each kind of finding has one function, whose parameters are that kind's evidence.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..formatting import number, percent
from ..runs.stops import extremum

Violations = Sequence[tuple[str, float]]  # each constraint's name and excess, worst first
Terms = Sequence[tuple[str, float]]  # variables by name, each with its factor or its exponent

_MOST_NAMED = 3  # a list of constraints or variables names this many, and counts the rest

TERMINATIONS = {
    "budget": "Finished: the whole budget was used.",
    "converged": "The search converged.",
    "stagnated": "The search stagnated.",
    "fixed": "The bounds fix every variable.",
    "callback": "The callback stopped the run.",
    "unfinished": "The run is not finished.",
}

# Why an optimum is only possible, for each doubt that the engine can raise.
DOUBTS: dict[str, str] = {
    "undefined": "the search ended against undefined ground, where a simplex can stick",
    "jump": "the search ended against a jump in f, where a simplex can stick",
    "level": "f is level there",
    "noisy": "f is noisy: it varies nearly as much close by as further out",
    "wide": "the box is too wide for εs1, so the simplex counted as small too soon",
    "slope": "the points around it do not show f getting worse on every side",
}
_NOISE_HINT = "Average f over repeats, or fix its random seed."


class Names(NamedTuple):
    """What the reader calls the settings that a hint can mention."""

    start: str
    penalty_step: str


PYTHON_NAMES = Names(start="x0", penalty_step="penalty_step")
APP_NAMES = Names(start="the start", penalty_step="the penalty step")


class Sentences(NamedTuple):
    """A finding in words."""

    headline: str
    evidence: str = ""
    hint: str = ""  # what to do that no remedy can express; it may use the fields of `Names`

    @property
    def statement(self) -> str:
        """The headline, followed by the evidence."""
        return f"{self.headline} {self.evidence}".rstrip()


def sentences(kind: str, evidence: dict[str, Any], names: Names) -> Sentences:
    """Word a finding of this kind, calling the run's settings by `names`."""
    words = _WORDINGS[kind](**evidence)
    return words._replace(hint=words.hint.format(**names._asdict()))


def error_message(nfev: int, error: BaseException) -> str:
    """Return the `result.message` of a run that an exception or Ctrl-C interrupted."""
    cause = "Ctrl-C" if isinstance(error, KeyboardInterrupt) else f"{type(error).__name__}: {error}"
    return f"The run was interrupted after {nfev:,} evaluations by {cause}."


def unfinished_message(nfev: int, max_evals: int, replayed: int) -> str:
    """Return the `result.message` of a journal, of whose evaluations `replayed` were made again."""
    message = f"{TERMINATIONS['unfinished']} It has made {nfev:,} of {max_evals:,} evaluations."
    if replayed < nfev:
        message += (
            f" This gbnm, on this machine, takes other steps after {replayed:,} of them, "
            "so the rest are listed in one last step."
        )
    return message


def follow_up_words(has_file: bool) -> tuple[str, str]:
    """Return the words before and after the arguments that go on from a recorded run."""
    lead = "To go on from the evaluations already made, call gbnm.record again with"
    if has_file:
        return lead, ""
    return lead, "Here, run is this recorded run. If your call has a path, give a new one."


def listed_violations(violations: Violations) -> str:
    """Return a phrase such as "g2 by 0.3 and g1 by 0.01"."""
    parts = [
        f"{name} by {excess:.3g}" if excess < math.inf else f"{name} (undefined)"
        for name, excess in violations[:_MOST_NAMED]
    ]
    if len(violations) > _MOST_NAMED:
        parts.append(f"{len(violations) - _MOST_NAMED} more")
    return _listed(parts)


def _value(f: float) -> str:
    return number(f, digits=5)


def _budget_ran_out(max_evals: int) -> str:
    return (
        f"The budget of {max_evals:,} evaluations ran out before any search had converged on an "
        "optimum."
    )


def _penalty_reached(violations: Violations, penalty: float) -> str:
    return f"λ of {violations[0][0]} reached {penalty:.3g}."


def _wall_hint(is_constrained: bool) -> str:
    """Advise a constraint, unless the run has some, of which the wall may well be one."""
    return "" if is_constrained else "If you can, state where the wall is as a constraint."


def _evaluations(includes_earlier: bool) -> str:
    return "evaluations and earlier points" if includes_earlier else "evaluations"


# How the run terminated


def _interrupted(message: str, max_evals: int, failed_at: list[float] | None) -> Sentences:
    words = Sentences("The run did not finish.", f"{message} Its budget was {max_evals:,}.")
    if failed_at is None:
        return words
    # Every digit is given, so that the user can call the function at that very point.
    return words._replace(
        evidence=f"{words.evidence} The evaluation that failed was at x = {failed_at}.",
        hint="If the function cannot be computed there, catch the error and return NaN, which "
        "counts as worse than any value. Then go on with resume=True if the run has a path, or "
        "else pass the run as earlier=.",
    )


def _contradicted(x: list[float], name: str, stored: float, measured: float) -> Sentences:
    is_opposite = math.isclose(stored, -measured, rel_tol=0.05)
    if not is_opposite:
        cause = "Check the order of their columns, their signs and their units."
    elif name == "f":
        cause = "The sign is opposite. If they come from a method that maximises, negate them."
    else:
        cause = "The sign is opposite. Here a constraint is ≤ 0 where it is met."
    return Sentences(
        "The new evaluations contradict the earlier points.",
        f"Those give {name} = {_value(stored)} at x = [{', '.join(map(_value, x))}], but right "
        f"beside that point it is {_value(measured)}, so they cannot serve as the answer.",
        f"{cause} Then run again with the corrected points, or without any.",
    )


def _no_value() -> Sentences:
    return Sentences(
        "No finite value was found.",
        "f was NaN or inf everywhere that it was tried.",
        "Narrow the bounds to where it is defined, or give such a point as {start}.",
    )


def _unbounded(maximise: bool = False) -> Sentences:
    return Sentences(
        f"f reached {'inf' if maximise else '-inf'}, so it has no finite {extremum(maximise)}.",
        hint="Exclude that point with the bounds.",
    )


def _stagnated() -> Sentences:
    return Sentences(
        "The search stagnated.",
        "Three oriented restarts did not restore sufficient decrease. "
        "f may not be smooth here, or merely steep.",
    )


def _stopped() -> Sentences:
    return Sentences("The run was stopped before any search had converged on an optimum.")


def _doubted(doubt: str, count: int, includes_best: bool, is_constrained: bool) -> Sentences:
    if includes_best:
        many, one = f"The best optimum and {count - 1} more are", "The best optimum is"
    else:
        many, one = f"{count} optima are", "One optimum is"
    headline = f"{many if count > 1 else one} only possible: {DOUBTS[doubt]}."
    hints = {"noisy": _NOISE_HINT, "undefined": _wall_hint(is_constrained)}
    return Sentences(headline, hint=hints.get(doubt, ""))


def _unconfirmed(
    value: float, is_earlier: bool, is_cut_short: bool, doubt: str | None
) -> Sentences:
    if is_earlier and not doubt:
        reason = "It is the best of the earlier points, and no search has improved on it."
    elif is_cut_short:
        reason = "The search that found it was still under way when the run ended."
    elif doubt:
        reason = f"It is only possible: {DOUBTS[doubt]}."
    else:
        reason = "A simplex can stall at a kink, in a narrow valley or against a bound."
    return Sentences(
        "Nothing confirms the answer.",
        f"The evaluations do not show that f = {_value(value)} is an optimum. {reason}",
    )


# The constraints and the bounds


def _infeasible(
    obstacle: str, violations: Violations, penalty: float, auto_penalty: bool
) -> Sentences:
    evidence = f"The nearest violates {listed_violations(violations)}."
    hint = {
        "fixed": TERMINATIONS["fixed"],
        "no_room": "The constraints may leave no room, as two that make an equality do.",
        "penalty": "Check too that the bounds include feasible points.",
    }[obstacle]
    if obstacle == "penalty" and not auto_penalty:
        evidence += f" {_penalty_reached(violations, penalty)}"
        hint += " To stay with the papers' method, raise {penalty_step}."
    return Sentences("No feasible point was found.", evidence, hint)


def _low_penalty(
    is_earlier: bool,
    has_converged: bool,
    max_evals: int,
    violations: Violations,
    penalty: float,
    auto_penalty: bool,
) -> Sentences:
    worst, violated = violations[0][0], listed_violations(violations)
    if auto_penalty:
        headline = f"The searches did not settle inside {worst}."
    else:
        headline = f"λ is too low for {worst}."
    if has_converged:
        best = "the best of the earlier ones" if is_earlier else "a feasible one that they passed"
        evidence = (
            f"The searches ended infeasible, violating {violated}, so the best point is merely "
            f"{best}."
        )
    else:
        evidence = f"{_budget_ran_out(max_evals)} The search was still violating {violated}."
    return Sentences(headline, f"{evidence} {_penalty_reached(violations, penalty)}")


def _rising_penalty(constraint: str, before: float, after: float) -> Sentences:
    return Sentences(
        f"λ of {constraint} was still rising.",
        f"It went from {number(before)} to {number(after)} in the last quarter of the run, so "
        f"points that violate {constraint} were still taking the lead.",
    )


def _bound(variables: Sequence[tuple[str, bool, float]], projected: int) -> Sentences:
    places = [
        f"{name} is at its {'lower' if is_low else 'upper'} bound, {number(value, 6)}"
        for name, is_low, value in variables[:_MOST_NAMED]
    ]
    if len(variables) > _MOST_NAMED:
        places.append(f"{len(variables)} variables in all are at one")
    return Sentences(
        "The best point is pressed against a bound.",
        f"There, {'; '.join(places)}. "
        f"Trial points that went beyond and were pulled back: {projected:,}.",
        "If the bound is a real limit, this is the answer. If not, better points may lie beyond.",
    )


# The tolerances


def _wide(
    small_tol: float, is_tolerance_loose: bool, distance: float, coordinate: float
) -> Sentences:
    return Sentences(
        "εs1 is too loose, or the box too wide for it."
        if is_tolerance_loose
        else "The box is too wide for εs1.",
        f"A simplex counts as small at {small_tol:g} of the box, which is {distance:.3g} in a "
        f"variable whose best value is {coordinate:.3g}, so a search can stop far from any "
        "optimum.",
        "Narrower bounds help too, if you know where to look.",
    )


def _loose(
    option: str,
    tolerance: float,
    is_best: bool,
    stopped: int,
    finished: int,
    size: float,
    spread: float,
    value: float,
) -> Sentences:
    which = "the best search" if is_best else "one search"
    others = f" It stopped {stopped} of {finished} searches like that." if stopped > 1 else ""
    symbol = {"small_tol": "εs1", "flat_tol": "εs2"}[option]
    differed = f"by {number(spread, 2)}" if spread < math.inf else "without limit"
    return Sentences(
        f"{symbol} is too loose.",
        f"At {number(tolerance)}, it stopped {which} while its simplex still spanned "
        f"{percent(size)} of the box, and its values differed {differed}, at f = {_value(value)}."
        f"{others}",
    )


def _polishing(
    small_tol: float, suitable: float, spent: int, nfev: int, finished: int
) -> Sentences:
    return Sentences(
        "Polishing ate the budget.",
        f"With εs1 at {number(small_tol)}, {spent:,} of {nfev:,} evaluations went to simplexes "
        f"already smaller than {number(suitable)} of the box. "
        f"Searches that had time to finish: {finished}.",
    )


def _degenerate(is_only_search: bool, **evidence: Any) -> Sentences:
    return _degenerate_once(**evidence) if is_only_search else _degenerate_often(**evidence)


def _degenerate_once(shape: float, shape_tol: float, value: float) -> Sentences:
    return Sentences(
        "The only search ended degenerate.",
        f"Its simplex's shape was {number(shape, 2)}, where εs4 asks for {number(shape_tol, 2)}. "
        "So thin a simplex can stall on a slope, and with restarts off nothing tested "
        f"f = {_value(value)}.",
    )


def _degenerate_often(
    degenerate: int, ended: int, spent: int, edge_ratio_tol: float, shape_tol: float
) -> Sentences:
    return Sentences(
        "The simplex keeps degenerating.",
        f"{degenerate} of {ended} searches ended too thin for εs3 = {number(edge_ratio_tol)} or "
        f"εs4 = {number(shape_tol)}, after {spent:,} evaluations in all. In a narrow valley or "
        "along a constraint, a simplex is rightly thin.",
    )


# The landscape


def _noisy(scatter: float, stopped: int, searches: int) -> Sentences:
    return Sentences(
        "f is noisy.",
        f"It varies by about {number(scatter, 2)} between points that are all but the same, and "
        f"that stopped {stopped} of {searches} searches.",
        _NOISE_HINT,
    )


def _level(
    includes_best: bool,
    value: float,
    equal: int,
    nfev: int,
    includes_earlier: bool,
    stopped: int,
    searches: int,
) -> Sentences:
    return Sentences(
        f"{'The best point is' if includes_best else 'Most searches began'} on level ground.",
        f"f was exactly {_value(value)} at {equal:,} of {nfev:,} "
        f"{_evaluations(includes_earlier)}, and {stopped} of {searches} searches stopped where "
        "they had no slope to follow.",
        "If f is rounded or clipped, return it as it was before." if includes_best else "",
    )


def _undetermined(
    idle: Sequence[str], combinations: Sequence[Terms], is_product: bool
) -> Sentences:
    clauses = [f"{_listed(idle)} {'have' if idle[1:] else 'has'} no effect on f"] if idle else []
    if combinations:
        names = list(dict.fromkeys(name for terms in combinations for name, _ in terms))
        formulas = [(_product if is_product else _sum)(terms) for terms in combinations]
        clauses.append(f"f depends on {_listed(names)} only through {_listed(formulas)}")
    return Sentences(
        "f does not determine every variable.",
        f"Around the best point, {', and '.join(clauses)}, so other values may be just as good.",
        "If that is as it should be, fix a variable by giving it equal bounds.",
    )


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))


def _sum(terms: Terms) -> str:
    """Write a sum such as "a − 0.5 b", whose first factor is positive."""
    parts = []
    for name, factor in terms:
        size = number(abs(factor), 3)
        parts += ["+" if factor > 0 else "−", name if size == "1" else f"{size} {name}"]
    return " ".join(parts[1:])


def _product(terms: Terms) -> str:
    """Write a product such as "a × b^2 / c", whose first exponent is positive."""
    parts = []
    for name, exponent in terms:
        size = number(abs(exponent), 3)
        parts += ["×" if exponent > 0 else "/", name if size == "1" else f"{name}^{size}"]
    return " ".join(parts[1:])


def _undefined(
    includes_best: bool, undefined: int, nfev: int, includes_earlier: bool, **wall: Any
) -> Sentences:
    share = percent(undefined / nfev)
    extent = f"f was undefined at {undefined:,} {_evaluations(includes_earlier)} ({share})."
    if not includes_best:
        hint = "Narrow the bounds to where f is defined."
        subject = "Many points" if includes_earlier else "Much of the budget"
        return Sentences(f"{subject} fell on undefined ground.", extent, hint)
    words = _wall("undefined ground", **wall)
    return words._replace(evidence=f"{words.evidence} {extent}") if undefined else words


def _jump(**wall: Any) -> Sentences:
    return _wall("a jump in f", **wall)


def _wall(
    obstacle: str, stopped: int, searches: int, agreeing: int, value: float, is_constrained: bool
) -> Sentences:
    return Sentences(
        f"The best search ended against {obstacle}.",
        f"A simplex can stick anywhere along such a wall: {stopped} of {searches} searches ended "
        f"at one, and {agreeing} reached {_value(value)}.",
        _wall_hint(is_constrained),
    )


# The budget


def _budget(max_evals: int) -> Sentences:
    return Sentences("The budget ran out too soon.", _budget_ran_out(max_evals))


def _new_optima(
    lone: int,
    kinds: str,
    finished: int,
    latest_nfev: int,
    nfev: int,
    differ_widely: bool,
    value: float,
    median: float,
) -> Sentences:
    evidence = (
        f"{lone} of {finished} searches ended where no other did, the latest after "
        f"{latest_nfev:,} of {nfev:,} evaluations, so there are probably more."
    )
    if differ_widely:
        evidence += (
            f" They differ widely: the best is {_value(value)} and the median {_value(median)}."
        )
    return Sentences(f"New {kinds} were still arriving.", evidence)


def _few_searches(finished: int, nfev: int, value: float) -> Sentences:
    searches = f"{finished} searches" if finished > 1 else "one search"
    return Sentences(
        "Few searches looked for a better optimum.",
        f"In {nfev:,} evaluations only {searches} finished, and no two reached {_value(value)}.",
    )


def _known_optima(kinds: str, repeats: int, spent: int, nfev: int, latest_nfev: int) -> Sentences:
    latest = "no new optimum was found"
    if latest_nfev:
        latest = f"the last new one came after {latest_nfev:,}"
    return Sentences(
        f"Most of the budget went on {kinds} already known.",
        f"{repeats} searches and {spent:,} evaluations ({percent(spent / nfev)}) led back to one, "
        f"and {latest}.",
        "Finding them again supports the answer, and matters only if evaluations are costly.",
    )


_WORDINGS: dict[str, Callable[..., Sentences]] = {
    "interrupted": _interrupted,
    "contradicted": _contradicted,
    "no_value": _no_value,
    "unbounded": _unbounded,
    "stagnated": _stagnated,
    "stopped": _stopped,
    "doubted": _doubted,
    "unconfirmed": _unconfirmed,
    "infeasible": _infeasible,
    "low_penalty": _low_penalty,
    "rising_penalty": _rising_penalty,
    "bound": _bound,
    "wide": _wide,
    "loose": _loose,
    "polishing": _polishing,
    "degenerate": _degenerate,
    "noisy": _noisy,
    "level": _level,
    "undefined": _undefined,
    "jump": _jump,
    "undetermined": _undetermined,
    "budget": _budget,
    "new_optima": _new_optima,
    "few_searches": _few_searches,
    "known_optima": _known_optima,
}
