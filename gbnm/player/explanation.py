"""Why a search ended, what the method made of it, and what would have prevented it."""

from typing import NamedTuple

from ..engine.beyond.shortcuts import SPREADS_OF_HOPE
from ..engine.convergence import Tests
from ..engine.options import Options
from ..engine.troubles import DOUBTS
from ..runs.ledger import Ending, Search
from ..runs.numbers import apart, number, point
from ..runs.run import RunData
from .style import MARKS


class Explanation(NamedTuple):
    trigger: str
    verdict: str
    prevention: str


def explain(run: RunData, search: Search) -> Explanation:
    ending = search.ending
    assert ending
    steps = run.tables["steps"]
    tests = Tests(*(steps[name][ending.step].item() for name in Tests._fields))
    where = point(run.tables["evaluations"]["x"][steps["vertices"][ending.step, 0]], 4)
    if ending.rule in ("abandoned", "outclassed"):
        trigger, prevention = _shortcut(run, ending, tests)
    elif ending.cause == "stagnant" or search.first == search.last:
        trigger, prevention = _stagnation(run, search)
    else:
        trigger, prevention = _convergence(tests, run.options)
    if ending.rule == "T6":
        prevention += " With that bound further out, no small test would be needed."
    return Explanation(trigger, f"{_verdict(search, where)}{_sequel(ending.next)}", prevention)


def _convergence(tests: Tests, options: Options) -> tuple[str, str]:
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
        return "The search ended.", ""
    symbol, word, what, value, limit = below[0]
    shown, threshold = apart(value, limit)
    trigger = f"The simplex became {word}: {what}, {shown}, fell below {symbol} = {threshold}."
    needs = " and ".join(
        f"{symbol} under {apart(value, limit)[0]}" if value > 0 else f"{symbol} = 0"
        for symbol, _, _, value, limit in below
    )
    return trigger, f"With {needs}, this search would have gone on."


def _shortcut(run: RunData, ending: Ending, tests: Tests) -> tuple[str, str]:
    size, steps = number(tests.size), run.tables["steps"]
    if ending.rule == "abandoned":
        limit = number(run.options.abandon_tol)
        return (
            f"Its size, {size}, and its distance from a known optimum are both under εa = {limit}.",
            "With εa = 0, no search is given up in this way.",
        )
    record = run.tables["evaluations"]["fun"][steps["best"][ending.step]]
    gap = steps["values"][ending.step, 0] - record
    return (
        f"At size {size}, under εx = {number(run.options.explore_tol)}, it trails the best point "
        "by "
        f"{number(gap)}: over {SPREADS_OF_HOPE} times its own spread, {number(tests.spread)}.",
        f"With εx under {size}, this search would have gone on.",
    )


def _stagnation(run: RunData, search: Search) -> tuple[str, str]:
    prevention = "Without the oriented restart, the search would have gone on unchecked."
    if search.first == search.last:
        return "Three oriented restarts did not restore sufficient decrease.", prevention
    steps = run.tables["steps"]
    achieved, required = steps["decrease"][search.last], steps["required_decrease"][search.last]
    return (
        f"The mean value fell by only {number(achieved)}; on this slope Kelley's test asks for "
        f"{number(required)}.",
        prevention,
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
        return f"{rule}: {where} is saved as {name}, and not confirmed: {DOUBTS[ending.doubt]}."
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
        "abandoned": f"An earlier search ended there, as number {(search.optimum or 0) + 1}.",
        "outclassed": (
            f"{where} is noted, unchecked, as {name}; on a long, gentle slope it may be none."
        ),
        "single": f"Restarts are off, so {where} is the answer.",
        "stagnation": "The simplex is sliding along a level line rather than down the slope.",
        "failure": f"The remedy reports failure at {where}, where f may not be smooth.",
    }[ending.rule]


def _sequel(following: str) -> str:
    if following == "stop":
        return ""
    name = MARKS[following].name
    return f" {'An' if name[0] in 'aeiou' else 'A'} {name} follows."
