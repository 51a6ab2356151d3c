"""Why a search ended, whether that was in time, and what the method made of it."""

from typing import Any, NamedTuple

from ...diagnosis.search_review import Hindsight, hindsights
from ...diagnosis.summary import summary_of
from ...diagnosis.termination import DOUBTS, violated
from ...engine.convergence import Tests
from ...engine.options import Options
from ...formatting import apart, number, percent
from ...runs.run import RunData
from ...runs.searches import SHORTCUTS, Ending, Search
from ..style import MARKS
from .naming import named_point


class Explanation(NamedTuple):
    trigger: str
    verdict: str


def told_searches(run: RunData, ledger: list[Search]) -> list[dict[str, Any]]:
    """The ledger with its words, as the player receives it."""
    rows = []
    for count, (search, hindsight) in enumerate(
        zip(ledger, hindsights(run, ledger), strict=True), 1
    ):
        row = search._asdict() | {"unfinished": "" if search.ending else _unfinished(run, search)}
        if search.ending and hindsight:
            judgement = f"Search {count} {_judgement(run, search.ending, hindsight)}."
            words = explain(run, search)._asdict() | {"judgement": judgement}
            row["ending"] = search.ending._asdict() | words | {"cause": search.ending.cause}
        rows.append(row)
    return rows


def _judgement(run: RunData, ending: Ending, hindsight: Hindsight) -> str:
    check = MARKS[ending.next].name if ending.next in MARKS else ""
    if hindsight.verdict == "overtaken":
        before, after = apart(run.sign * hindsight.before, run.sign * hindsight.after)
        gain = f"the {check} that followed went on from {before} to {after}"
        return f"ended too early, short of a minimum: {gain}"
    if hindsight.doubt == "level":
        return "had nowhere to go: f is the same all around it"
    return {
        "minimum": "ended well: it converged on a new minimum",
        "known": "ended well: it converged, on a minimum that was already known",
        "upheld": f"ended well: the {check} that followed found nothing better",
        "doubted": f"may have ended too early: {DOUBTS.get(hindsight.doubt)}",
        "outside": "ended outside the constraints: λ was too low to hold it in",
        "spared": "was cut short on purpose: that saves budget for other searches",
        "unknown": "may have ended too early: the record cannot tell",
    }[hindsight.verdict]


def _unfinished(run: RunData, search: Search) -> str:
    account, steps = summary_of(run), run.tables["steps"]
    if account.termination == "fixed":
        return "The bounds fix every variable, so there is nothing to search."
    size, limit = apart(steps["size"][search.last], run.options.small_tol)
    end = "The budget ran out" if account.termination == "budget" else "The record stops"
    text = (
        f"{end} after {search.cost:,} of its evaluations, {percent(search.cost / run.result.nfev)} "
        f"of the run. No test had ended it: its size was {size}, against εs1 = {limit}."
    )
    if not account.is_feasible(account.last):
        text += f" Its best vertex still violated {violated(account, account.last)}."
    return text


def explain(run: RunData, search: Search) -> Explanation:
    ending = search.ending
    assert ending
    steps = run.tables["steps"]
    tests = Tests(*(steps[name][ending.step].item() for name in Tests._fields))
    where = named_point(run, run.tables["evaluations"]["x"][steps["vertices"][ending.step, 0]], 4)
    if ending.rule in SHORTCUTS:
        trigger = _shortcut(run, ending)
    elif ending.cause == "stagnant" or search.first == search.last:
        trigger = _stagnation(run, search)
    else:
        trigger = _convergence(tests, run.options)
    return Explanation(trigger, f"{_verdict(search, where)}{_sequel(ending.next)}")


def _convergence(tests: Tests, options: Options) -> str:
    flat_symbol = "εs2" if tests.flat_tol == options.flat_tol else "εs2 × |f|"
    readings = [
        ("εs1", "small", "its size", tests.size, tests.small_tol),
        (flat_symbol, "flat", "the spread of its values", tests.spread, tests.flat_tol),
    ]
    # Thinness is masked while the simplex is small, but would end the search in its place.
    if options.restarts and not tests.touches_bound:
        readings += [
            ("εs3", "degenerate", "its edge ratio", tests.edge_ratio, tests.edge_ratio_tol),
            ("εs4", "degenerate", "its shape", tests.shape, tests.shape_tol),
        ]
    below = [reading for reading in readings if reading[3] < reading[4]]
    if not below:
        return "The search ended."
    symbol, word, what, value, limit = below[0]
    shown, threshold = apart(value, limit)
    return f"The simplex became {word}: {what}, {shown}, fell below {symbol} = {threshold}."


def _shortcut(run: RunData, ending: Ending) -> str:
    steps = run.tables["steps"]
    record = run.tables["evaluations"]["fun"][steps["best"][ending.step]]
    lag = number(steps["values"][ending.step, 0] - record)
    return {
        "abandoned": (
            f"It is within εa = {number(run.options.abandon_tol)} of a known optimum, or has the "
            "values that the bowl fitted there foretells."
        ),
        "outclassed": (
            f"It trails the best point by {lag}: far more than its own spread, or its model, "
            "leaves it to gain."
        ),
        "settled": "It does not lead, and its model, which has been right, sees nothing to gain.",
        "stalled": "Its best feasible point has long stood still, in value or in place.",
        "held": "A small step inwards from each bound that it rests on was worse.",
    }[ending.rule]


def _stagnation(run: RunData, search: Search) -> str:
    if search.first == search.last:
        return "Three oriented restarts did not restore sufficient decrease."
    steps = run.tables["steps"]
    achieved, required = steps["decrease"][search.last], steps["required_decrease"][search.last]
    return (
        f"The mean value fell by only {number(achieved)}; on this slope Kelley's test asks for "
        f"{number(required)}."
    )


def _verdict(search: Search, where: str) -> str:
    ending = search.ending
    assert ending
    name = "nothing, as it has no finite value"
    if search.optimum is not None:
        name = f"{'' if ending.saved == 'confirmed' else 'possible '}optimum {search.optimum + 1}"
    if ending.doubt == "level" and not search.new and search.optimum is not None:
        return (
            f"{ending.rule}: {where} lies on the same level ground as {name}, so it adds nothing."
        )
    if ending.doubt and (ending.doubt, ending.rule) != ("level", "T4"):
        rule = "Restarts are off" if ending.rule == "single" else ending.rule
        return f"{rule}: {where} is saved as {name}, and not confirmed."
    if ending.rule in SHORTCUTS and ending.known:
        return f"An earlier search ended there, as number {(search.optimum or 0) + 1}."
    if ending.rule == "outclassed" and ending.saved == "nothing":
        return f"It has not shown {where} to be a minimum, so nothing is saved."
    if ending.rule == "stalled" and ending.saved == "nothing":
        return f"It may merely be stuck against a constraint at {where}, so nothing is saved yet."
    if ending.rule == "T4" and ending.saved == "confirmed":
        return f"T4: it had already closed in on {where}, which is saved as {name}."
    if ending.rule == "T5":
        if not ending.back:
            return f"T5: it closed in on {where}, inside the box, which is saved as {name}."
        return f"T5: the test came back to {where}, where it began, which is saved as {name}."
    return {
        "T3": f"T3: {where} is optimum {(search.optimum or 0) + 1} again, so nothing is saved.",
        "T4": f"T4: level ground gives no direction, so {where} is saved as {name}.",
        "T6": f"T6: {where} is on a bound, where projection can flatten a simplex too early.",
        "T7": f"T7: the small test ended at {where} without confirming its start; that point is "
        f"saved as {name}.",
        "T8": f"T8: a collapsed simplex cannot leave its line, so {where} proves nothing.",
        "outclassed": f"It had closed in on {where}, which is saved unpolished as {name}.",
        **dict.fromkeys(("settled", "held"), f"{where} is saved as {name}."),
        "stalled": f"The test found nothing better than {where}, which is saved as {name}.",
        "single": f"Restarts are off, so {where} is the answer.",
        "stagnation": "The simplex is sliding along a level line rather than down the slope.",
        "failure": f"The remedy reports failure at {where}, where f may not be smooth.",
    }[ending.rule]


def _sequel(following: str) -> str:
    if following == "stop":
        return ""
    name = MARKS[following].name
    return f" {'An' if name[0] in 'aeiou' else 'A'} {name} follows."
