"""The Globalized Bounded Nelder-Mead method, to be read beside the papers' Fig. 2.

Both generators yield after every step. Neither counts evaluations: the objective raises
`BudgetSpent`, even in the middle of a move. With the default options `extension` does nothing.
"""

from collections.abc import Generator, Iterator

from .decision import Decision, Facts, decide, decide_alone
from .events import Event, SearchEnd, SearchStart
from .extensions.hooks import Extension
from .optimality.evidence import check_minimum
from .simplex import Simplex
from .workspace import Workspace


def gbnm(work: Workspace, extension: Extension) -> Iterator[Event]:
    opening: SearchStart | None = extension.choose_start(None) or work.starts.first()
    while opening:
        end = yield from local_search(opening, work, extension)
        facts, known = classify_end(opening, end, work)
        decision = decide(facts) if work.options.restarts else decide_alone(facts)  # Fig. 2
        decision = extension.amend(decision._replace(optimum=known), end)
        decision = save(check_minimum(decision, end.event.simplex, work), end.event.simplex, work)
        opening = next_start(decision, opening, end.event.simplex, work, extension)
        yield end.event.concluded(decision, opening)


def local_search(
    opening: SearchStart, work: Workspace, extension: Extension
) -> Generator[Event, None, SearchEnd]:
    """Nelder-Mead, until (7), (8) or (9) holds. The last step is returned, not yielded."""
    opening = extension.begin_search(opening)
    event = Event(opening.kind, first_simplex(opening, work), opening=opening)
    while True:
        yield event
        simplex = event.simplex
        event = extension.propose(simplex) or work.mover.move(simplex)
        extension.review(event, simplex)
        event.simplex = work.objective.adopt(event.simplex)  # (12) may have moved λ
        if end := work.tests.converged(event) or extension.end_early(event):
            return end


def first_simplex(opening: SearchStart, work: Workspace) -> Simplex:
    is_fresh = opening.kind not in ("small_test", "large_test")
    work.trail.clear()
    if is_fresh:
        work.objective.penalty.forget()
        if work.options.memory != "all":
            work.memory.add(opening.kept.x if opening.kept else opening.vertices[0])
    simplex = work.objective.simplex(opening.vertices, opening.kept)
    if is_fresh:
        work.tests.learn_scale(simplex)
    return work.objective.adopt(simplex)


def classify_end(opening: SearchStart, end: SearchEnd, work: Workspace) -> tuple[Facts, int | None]:
    """What Fig. 2 asks about a search that has ended, and the saved optimum that it is at."""
    best, optima = end.event.simplex.points[0], work.optima
    optimum = optima.find(best.x)
    facts = Facts(
        began_as=opening.kind,
        small=end.small,
        flat=end.flat,
        known=optimum is not None and optimum != opening.on_trial,
        back=opening.kept is not None and optima.are_same(best.x, opening.kept.x),
        on_bound=work.box.touches(best.x),
    )
    return facts, optimum


def save(decision: Decision, simplex: Simplex, work: Workspace) -> Decision:
    best = simplex.points[0]
    if decision.optimum is not None:
        work.optima.revisit(decision.optimum, best, decision)
    elif decision.saved != "nothing":
        decision = decision._replace(optimum=work.optima.add(best, decision))
        if work.options.memory == "starts_and_optima":
            work.memory.add(best.x)
    return decision


def next_start(
    decision: Decision, last: SearchStart, simplex: Simplex, work: Workspace, extension: Extension
) -> SearchStart | None:
    match decision.next:
        case "probabilistic_restart":
            return extension.choose_start(last) or work.starts.probabilistic(work.memory)  # (1-6)
        case "small_test":
            return work.starts.small_test(simplex.points[0])
        case "large_test":
            on_trial = decision.optimum if decision.rule == "T7" else None
            return work.starts.large_test(simplex.points[0], on_trial)
    return None
