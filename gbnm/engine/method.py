"""The Globalized Bounded Nelder-Mead method. Read it beside the flow chart in docs/method.md.

Both generators yield after every step. Neither counts evaluations: the objective raises
`BudgetSpent` when the budget runs out, even in the middle of a move. With the default options
`extension` does nothing, and what remains is the papers' method.
"""

from collections.abc import Generator, Iterator

from .extensions.hooks import Extension
from .kinds import FRESH_STARTS
from .optimality.evidence import check_minimum
from .restarts.decision import Decision, Facts, decide, decide_alone, decide_early
from .search.events import Event, SearchEnd, SearchStart
from .space.simplex import Simplex
from .workspace import Workspace

# Small and large tests draw nothing at random, so they can go round in a circle of earlier points,
# which costs no budget. After this many earlier points in a row, a restart breaks the circle.
LONGEST_RETRACING = 1000


def gbnm(work: Workspace, extension: Extension) -> Iterator[Event]:
    """Yield every step of a run: search, decide, save, and start the next search."""
    start: SearchStart | None = extension.choose_start(None) or work.starts.first()
    while start:
        start = extension.complete_start(start)
        end = yield from local_search(start, work, extension)
        facts, known = classify_end(start, end, work)
        decision = decide(facts) if work.options.restarts else decide_alone(facts)  # Fig. 2
        if end.rule:
            decision = decide_early(end.rule, facts, work.options.restarts)
        decision = check_minimum(decision._replace(optimum=known), end, work)
        decision = save(decision, end.event.simplex, work)
        extension.observe_ending(decision, end.event.simplex)
        start = choose_next_start(decision, start, end.event.simplex, work, extension)
        yield end.event.with_decision(decision, start)


def local_search(
    start: SearchStart, work: Workspace, extension: Extension
) -> Generator[Event, None, SearchEnd]:
    """Yield the steps of one Nelder-Mead search, until (7), (8) or (9) holds.

    The last step is returned instead of yielded, so that the caller can add the decision to it.
    """
    extension.begin_search(start)
    event = Event(start.kind, first_simplex(start, work), start=start)
    while True:
        yield event
        simplex = event.simplex
        event = extension.propose(simplex) or work.nelder_mead.move(simplex)
        extension.review(event, simplex)
        event.simplex = work.objective.make_current(event.simplex)  # (12) may have moved λ
        if end := extension.end_search(event, work.tests.converged(event)):
            return end


def first_simplex(start: SearchStart, work: Workspace) -> Simplex:
    """Evaluate a search's first simplex. A fresh start also joins the memory of (1)."""
    is_fresh = start.kind in FRESH_STARTS
    work.trail.clear()
    if is_fresh:
        work.fresh_start = work.objective.nfev
        work.objective.penalty.begin_fresh_search()
        if work.options.memory != "all":
            work.memory.add(start.reused.x if start.reused else start.vertices[0])
    if start.kind == "start" and work.box.dimension:
        list_earlier_optima(work)
    simplex = work.objective.simplex(start.vertices, start.reused)
    if is_fresh:
        work.tests.record_magnitudes(simplex)
    return work.objective.make_current(simplex)


def list_earlier_optima(work: Workspace) -> None:
    """Put an earlier run's optima on the list, at no cost.

    This comes after the extensions have seen the first search begin. It often starts at one of
    these optima, and would otherwise be given up before it could improve on it.
    """
    if work.earlier:
        for row, confirmed in work.earlier.optima.items():
            point, _ = work.objective.evaluate("earlier", work.earlier.x[row])
            work.optima.append(point, confirmed)
        work.trail.clear()


def classify_end(start: SearchStart, end: SearchEnd, work: Workspace) -> tuple[Facts, int | None]:
    """Return the facts that `decide` needs, and the saved optimum that the search met, if any."""
    best, optima = end.event.simplex.points[0], work.optima
    optimum = optima.find(best.x) if end.optimum is None else end.optimum
    facts = Facts(
        began_as=start.kind,
        small=end.small,
        flat=end.flat,
        known=optimum is not None and optimum != start.tested_optimum,
        back=start.reused is not None and optima.are_same(best.x, start.reused.x),
        on_bound=work.box.touches(best.x),
    )
    return facts, optimum


def save(decision: Decision, simplex: Simplex, work: Workspace) -> Decision:
    """Update the list of optima, and return the decision with the optimum's index."""
    best = simplex.points[0]
    if decision.optimum is not None:
        work.optima.revisit(decision.optimum, best, decision)
    elif decision.saved != "nothing":
        decision = decision._replace(optimum=work.optima.add(best, decision))
        if work.options.memory == "starts_and_optima":
            work.memory.add(best.x)
    return decision


def choose_next_start(
    decision: Decision, last: SearchStart, simplex: Simplex, work: Workspace, extension: Extension
) -> SearchStart | None:
    """Return the start that the decision calls for, or None if the run is over."""
    if decision.next and work.objective.reused_in_a_row > LONGEST_RETRACING:
        return work.starts.probabilistic(work.memory)
    match decision.next:
        case "probabilistic_restart":
            return extension.choose_start(last) or work.starts.probabilistic(work.memory)  # (1-6)
        case "small_test":
            return work.starts.small_test(simplex.points[0])
        case "large_test":
            tested_optimum = decision.optimum if decision.rule == "T7" else None
            return work.starts.large_test(simplex.points[0], tested_optimum)
    return None
