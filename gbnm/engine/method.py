"""The Globalized Bounded Nelder-Mead method, to be read beside the papers' Fig. 2.

Both generators yield after every step. Neither counts evaluations: the objective raises
`BudgetSpent`, even in the middle of a move. With the default options `additions` does nothing.
"""

from collections.abc import Generator, Iterator

from .additions import Additions
from .decision import Decision, Facts, decide, decide_alone
from .events import Event, Opening, SearchEnd
from .evidence import vetted
from .simplex import Simplex
from .workspace import Workspace


def gbnm(work: Workspace, additions: Additions) -> Iterator[Event]:
    opening: Opening | None = additions.choose_start(None) or work.starts.first()
    while opening:
        end = yield from local_search(opening, work, additions)
        facts, known = take_stock(opening, end, work)
        decision = decide(facts) if work.options.restarts else decide_alone(facts)  # Fig. 2
        decision = additions.amend(decision._replace(optimum=known), end)
        decision = save(vetted(decision, end.event.simplex, work), end.event.simplex, work)
        opening = next_start(decision, opening, end.event.simplex, work, additions)
        yield end.event.concluded(decision, opening)


def local_search(
    opening: Opening, work: Workspace, additions: Additions
) -> Generator[Event, None, SearchEnd]:
    """Nelder-Mead, until (7), (8) or (9) holds. The last step is returned, not yielded."""
    opening = additions.begin_search(opening)
    event = Event(opening.kind, first_simplex(opening, work), opening=opening)
    while True:
        yield event
        simplex = event.simplex
        event = additions.propose(simplex) or work.mover.move(simplex)
        additions.review(event, simplex)
        event.simplex = work.objective.adopt(event.simplex)  # (12) may have moved λ
        if end := work.examiner.converged(event) or additions.end_early(event):
            return end


def first_simplex(opening: Opening, work: Workspace) -> Simplex:
    is_fresh = opening.kind not in ("small_test", "large_test")
    work.trail.clear()
    if is_fresh:
        work.objective.penalty.forget()
        if work.options.memory != "all":
            work.memory.add(opening.kept.x if opening.kept else opening.vertices[0])
    simplex = work.objective.simplex(opening.vertices, opening.kept)
    if is_fresh:
        work.examiner.learn_scale(simplex)
    return work.objective.adopt(simplex)


def take_stock(opening: Opening, end: SearchEnd, work: Workspace) -> tuple[Facts, int | None]:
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
    decision: Decision, last: Opening, simplex: Simplex, work: Workspace, additions: Additions
) -> Opening | None:
    match decision.next:
        case "probabilistic_restart":
            return additions.choose_start(last) or work.starts.probabilistic(work.memory)  # (1-6)
        case "small_test":
            return work.starts.small_test(simplex.points[0])
        case "large_test":
            on_trial = decision.optimum if decision.rule == "T7" else None
            return work.starts.large_test(simplex.points[0], on_trial)
    return None
