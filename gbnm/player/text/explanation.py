"""Why a search ended, whether that was in time, and what the method made of it."""

from typing import NamedTuple

from ...diagnosis.search_review import Reviewer, SearchReview
from ...diagnosis.summary import summary_of
from ...diagnosis.wording import DOUBTS, listed_violations
from ...engine.kinds import KINDS, SHORTCUTS
from ...engine.options import Options
from ...engine.search.convergence import Tests
from ...formatting import apart, from_to, number, percent
from ...runs.run import RunData
from ...runs.searches import Ending, Search
from ...runs.stops import SavedStop, extremum, stops_by_step
from ..records import scene as records
from .naming import named_point
from .rule_words import RULE_WORDS, kind_of


class Explanation(NamedTuple):
    """Two sentences of the Why panel, about one search that has ended."""

    trigger: str  # why the search ended
    conclusion: str  # what the method concluded, and which start follows


def search_records(run: RunData, searches: list[Search]) -> list[records.Search]:
    """Return each search with the sentences about it, as the player receives them."""
    reviewed = zip(searches, Reviewer(run).reviews(searches), strict=True)
    stops = stops_by_step(run)
    return [
        records.Search(
            kind=search.kind,
            first=search.first,
            last=search.last,
            cost=search.cost,
            ending=_ending_record(run, search, stops.get(search.last), review, count)
            if review
            else None,
            unfinished="" if search.ending else _unfinished(run, search),
            optimum=search.optimum,
            new=search.new,
        )
        for count, (search, review) in enumerate(reviewed, 1)
    ]


def _ending_record(
    run: RunData, search: Search, stop: SavedStop | None, review: SearchReview, count: int
) -> records.Ending:
    """Return the ending of a search, which is the run's `count`th, with its sentences."""
    ending = search.ending
    assert ending
    return records.Ending(
        **ending._asdict(),
        **explain(run, search, stop)._asdict(),
        cause=RULE_WORDS[ending.rule].cause.format(kind=kind_of(stop)) or ending.cause,
        judgement=judgement(run, search, count, review),
    )


def judgement(run: RunData, search: Search, count: int, review: SearchReview) -> str:
    """Say whether a search, which is the run's `count`th, ended well or too early."""
    return f"Search {count} {_conclusion_of_review(run, search, review)}."


def _conclusion_of_review(run: RunData, search: Search, review: SearchReview) -> str:
    assert search.ending
    follows, goal = search.ending.next, extremum(run.labels.maximise)
    check = KINDS[follows].name if follows in KINDS else ""
    if review.conclusion in ("overtaken", "early"):
        went = from_to(run.sign * review.before, run.sign * review.after)
        if review.conclusion == "early":
            return f"ended too early: it would have gone on {went}"
        return f"stopped short: the {check} that followed went on {went}"
    if review.goal:
        return f"ended in time: it was on its way to {review.goal.label}, which was already known"
    if review.doubt == "level":
        return "had nowhere to go: f is the same all around it"
    return {
        "minimum": f"ended well: it converged on a new {goal}",
        "known": f"ended well: it converged, on a {goal} that was already known",
        "upheld": f"ended well: the {check} that followed found nothing better",
        "doubted": f"may have ended too early: {DOUBTS.get(review.doubt)}",
        "outside": "ended outside the constraints: λ was too low to hold it in",
        "spared": "was cut short on purpose: that saves budget for other searches",
        "behind": "was cut short on purpose: going on would not have beaten the best point",
        "unknown": "may have ended too early: the record cannot tell",
        "in_time": f"ended in time: it had no more to gain, though that proves no {goal}",
    }[review.conclusion]


def _unfinished(run: RunData, search: Search) -> str:
    """Say why a search has no ending, and how far it was from one."""
    summary, steps = summary_of(run), run.tables["steps"]
    if summary.termination == "fixed":
        return "The bounds fix every variable, so there is nothing to search."
    size, limit = apart(steps["size"][search.last], run.options.small_tol)
    end = "The budget ran out" if summary.termination == "budget" else "The record stops"
    share = search.cost / max(run.result.nfev, 1)  # a journal may hold only earlier points
    text = (
        f"{end} after {search.cost:,} of its evaluations, {percent(share)} "
        f"of the run. No test had ended it: its size was {size}, against εs1 = {limit}."
    )
    if not summary.is_feasible(summary.last):
        violations = listed_violations(summary.violations(summary.last))
        text += f" Its best vertex still violated {violations}."
    return text


def explain(run: RunData, search: Search, stop: SavedStop | None) -> Explanation:
    """Say why a search ended, what was saved, and what follows. `stop` is what it saved or met."""
    ending = search.ending
    assert ending
    steps = run.tables["steps"]
    tests = Tests(*(steps[name][ending.step].item() for name in Tests._fields))
    where = named_point(run, run.tables["evaluations"]["x"][steps["vertices"][ending.step, 0]], 4)
    if ending.rule in SHORTCUTS:
        trigger = _shortcut(run, ending, stop)
    elif ending.cause == "stagnant" or search.first == search.last:
        trigger = _stagnation(run, search)
    else:
        trigger = _convergence(tests, run.options)
    parts = (_conclusion(search, where, stop), _star(ending, stop), _what_follows(ending))
    return Explanation(trigger, " ".join(filter(None, parts)))


def _convergence(tests: Tests, options: Options) -> str:
    """Say which of the tests (7-9) held, with its value and its threshold."""
    flat_symbol = "εs2" if tests.flat_tol == options.flat_tol else "εs2 × |f|"
    readings = [
        ("εs1", "small", "its size", tests.size, tests.small_tol),
        (flat_symbol, "flat", "the spread of its values", tests.spread, tests.flat_tol),
    ]
    # Degeneracy can end a search only with restarts on, and away from the bounds. It is listed
    # last because a simplex that is small never counts as degenerate.
    if options.restarts and not tests.touches_bound:
        readings += [
            ("εs3", "degenerate", "its edge ratio", tests.edge_ratio, tests.edge_ratio_tol),
            ("εs4", "degenerate", "its shape", tests.shape, tests.shape_tol),
        ]
    for symbol, word, what, value, limit in readings:
        if value < limit:
            shown, threshold = apart(value, limit)
            return f"The simplex became {word}: {what}, {shown}, fell below {symbol} = {threshold}."
    return "The search ended."


def _shortcut(run: RunData, ending: Ending, stop: SavedStop | None) -> str:
    """Say why a shortcut ended the search before any of the papers' tests held."""
    steps = run.tables["steps"]
    best_value = run.tables["evaluations"]["fun"][steps["best"][ending.step]]
    gap = steps["values"][ending.step, 0] - best_value
    return RULE_WORDS[ending.rule].trigger.format(
        gap=number(gap), abandon_tol=number(run.options.abandon_tol), kind=kind_of(stop)
    )


def _stagnation(run: RunData, search: Search) -> str:
    """Say how the search failed Kelley's test of sufficient decrease."""
    if search.first == search.last:
        return "Three oriented restarts did not restore sufficient decrease."
    steps = run.tables["steps"]
    achieved, required = steps["decrease"][search.last], steps["required_decrease"][search.last]
    return (
        f"The mean value improved by only {number(achieved)}; on this slope Kelley's test asks for "
        f"{number(required)}."
    )


def _conclusion(search: Search, where: str, stop: SavedStop | None) -> str:
    """Say what the method made of a search whose best vertex was at `where`."""
    ending = search.ending
    assert ending
    name = stop.label if stop else "nothing, as it has no finite value"
    if ending.doubt == "level" and not search.new and search.optimum is not None:
        return f"{where} lies on the same level ground as {name}, so it adds nothing."
    # A shortcut that ends at a known optimum is, in effect, abandoned there.
    words = RULE_WORDS["abandoned" if ending.rule in SHORTCUTS and ending.known else ending.rule]
    template = (
        (ending.saved == "nothing" and words.if_unsaved)
        or (ending.back and words.if_back)
        or words.conclusion
    )
    return template.format(where=where, name=name)


def _star(ending: Ending, stop: SavedStop | None) -> str:
    """Say that the search earned its optimum a star, or why there is none. It may be empty."""
    if stop is None:
        return ""
    if not stop.feasible:
        star = "" if stop.confirmed else ", and its star is hollow"
        return f"It violates a constraint, so it is no optimum of the problem{star}."
    if stop.confirmed:
        return "The evidence there earns it a filled star." if ending.saved == "confirmed" else ""
    if ending.doubt:  # the judgement and the list of optima name it
        return "It is not confirmed, so its star is hollow."
    return "Its star stays hollow until there is evidence for every feasible direction."


def _what_follows(ending: Ending) -> str:
    """Name the start that comes next, in a sentence. It is empty if the run stops."""
    if ending.next == "stop":
        return ""
    name = KINDS[ending.next].name
    return f"{'An' if name[0] in 'aeiou' else 'A'} {name} follows."
