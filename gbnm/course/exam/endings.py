"""Questions on the end of a search: which restart follows and why, and which tolerance to ask."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...engine.kinds import FRESH_STARTS
from ...engine.optimizer import Optimizer
from ...engine.space.box import Box
from ...engine.step import Step
from ...player.records.answers import ExamPicture
from ...settings.settings import Settings
from .question import (
    Question,
    deal,
    first_clear,
    fresh,
    landscape,
    mark,
    pick,
    places,
    turning_points,
)


class _Restart(NamedTuple):
    """The words for one kind of restart."""

    name: str
    lesson: str
    cause: str
    explanation: str


_RESTARTS = {
    "probabilistic_restart": _Restart(
        "A probabilistic restart",
        "flow-chart",
        "It closed in on a point inside the box",
        "A simplex that became small inside the box leaves nothing to check. So GBNM goes "
        "elsewhere, with a probabilistic restart.",
    ),
    "small_test": _Restart(
        "A small test",
        "bound",
        "It came to rest on a bound of the box",
        "A bound presses a simplex into a line, which cannot look back into the box. So a fresh, "
        "small simplex checks that point: the small test.",
    ),
    "large_test": _Restart(
        "A large test",
        "degenerate",
        "It collapsed to a needle inside the box",
        "A needle cannot look sideways, so it may have stalled on a slope. A fresh, large simplex "
        "takes over from its best vertex: the large test.",
    ),
}
_PROBLEMS = ("f1", "branin")  # both give all three endings, so the landscape is no clue
_THIN = 0.1  # εs3 and εs4; at their defaults, hardly any search of these problems degenerates
_CLEAR_OF_BOUND = 0.05  # as a share of the box; any nearer, and a picture seems to show it on one
_GRID_SIZE = 49
_SEARCHES = 8  # at each tolerance
_MOST_LUCKY = 2  # of those, that may meet the aim at a tolerance which counts as too loose


def questions(rng: Generator) -> Iterator[Question]:
    """Yield two questions on which restart follows, one on why, and one on the tolerance."""
    *asked, explained = deal(rng, list(_RESTARTS), 3)
    for kind in asked:
        yield first_clear(_which_restart, rng, kind)
    yield first_clear(_why_that_restart, rng, explained)
    yield first_clear(_which_tolerance, rng, int(rng.integers(3)))


def _ending(rng: Generator, kind: str) -> tuple[Settings, list[Step]] | None:
    """Return a new run, and the steps of an ordinary search of it that `kind` follows, if any.

    Endings at which two rules compete are passed over, since the course does not rank the rules.
    """
    settings = fresh(
        rng, pick(rng, _PROBLEMS), max_evals=400, shape_tol=_THIN, edge_ratio_tol=_THIN
    )
    optimizer, begun = Optimizer(**settings.arguments()), 0
    for index, _ in enumerate(iter(optimizer.advance, False)):
        if not (decision := optimizer.decision):
            continue
        facts = decision.facts
        is_plain = not (facts.known or facts.flat) and (facts.small or not facts.on_bound)
        if decision.next == kind and facts.began_as in FRESH_STARTS and is_plain:
            # Snapshots are dear, so only the run that is asked about is repeated with them.
            again = Optimizer(**settings.arguments())
            steps = [again.snapshot() for _ in range(index + 1) if again.advance()]
            end = Box(settings.problem.bounds).to_unit(steps[-1].simplex[0])
            is_clear = facts.on_bound or min(*end, *(1 - end)) > _CLEAR_OF_BOUND
            return (settings, steps[begun:]) if is_clear else None
        begun = index + 1
    return None


def _picture(settings: Settings, search: list[Step]) -> ExamPicture:
    box = Box(settings.problem.bounds)
    simplices = [box.to_unit(step.simplex) for step in search]
    return ExamPicture(
        grid=landscape(settings.problem, _GRID_SIZE),
        simplices=places(simplices),
        marks=[mark(simplices[-1][0], "trial", "end")],
    )


def _which_restart(rng: Generator, kind: str) -> Question | None:
    if not (found := _ending(rng, kind)):
        return None
    decision = found[1][-1].decision
    assert decision
    shape = "small" if decision.facts.small else "degenerate"
    where = "on a bound" if decision.facts.on_bound else "inside the box"
    return Question(
        _RESTARTS[kind].lesson,
        "Which restart follows",
        f"A search from a random start has ended, at a point that is not yet saved. Its simplex is "
        f"{shape}, and its best vertex is {where}.",
        "What follows?",
        {key: each.name for key, each in _RESTARTS.items()},
        decision.next,
        _RESTARTS[kind].explanation,
        _picture(*found),
    )


def _why_that_restart(rng: Generator, kind: str) -> Question | None:
    if not (found := _ending(rng, kind)):
        return None
    restart, steps = _RESTARTS[kind], len(found[1]) - 1
    return Question(
        restart.lesson,
        "Why that restart",
        f"A search from a random start ended after {steps} moves, at a point that was not yet "
        f"saved. {restart.name} followed.",
        "Why? What had the simplex done?",
        {key: each.cause for key, each in _RESTARTS.items()},
        kind,
        restart.explanation,
    )


def _which_tolerance(rng: Generator, wanted: int) -> Question | None:
    """Ask for the cheapest of three tolerances that meets an aim, if it is clearly `wanted`."""
    loosest = int(rng.integers(2, 4))
    tolerances = [10.0 ** -(loosest + 2 * i) for i in range(3)]
    aim = int(rng.integers(2, 6)) * tolerances[wanted]
    starts = [fresh(rng, "himmelblau", restarts=False) for _ in range(_SEARCHES)]
    box = Box(starts[0].problem.bounds)
    minima = box.to_unit(np.array(starts[0].problem.minima))
    met, costs = [], []
    for tolerance in tolerances:
        ends = [next(turning_points(each.changed(small_tol=tolerance))) for each in starts]
        errors = [np.linalg.norm(minima - box.to_unit(end.simplex[0]), axis=1) for end in ends]
        met.append(sum(error.min() <= aim for error in errors))
        costs.append(round(np.mean([end.nfev for end in ends])))
    enough = [i for i, count in enumerate(met) if count == _SEARCHES]
    is_clear = all(count <= _MOST_LUCKY for count in met[:wanted])
    if not is_clear or min(enough, key=costs.__getitem__, default=None) != wanted:
        return None
    names = [f"εs1 = {_decimal(each)}" for each in tolerances]
    results = " ".join(
        f"With {name}, {count} met the aim, in {cost} evaluations on average."
        for name, count, cost in zip(names, met, costs, strict=True)
    )
    return Question(
        "tolerance",
        "Choosing a tolerance",
        f"Evaluations are dear, and it is enough if each search ends within {_decimal(aim)} of a "
        "minimum. That distance and εs1 are both shares of the box.",
        "Which tolerance meets that aim with the fewest evaluations?",
        dict(enumerate(names)),
        wanted,
        f"A search ends about εs1 from its minimum. We ran {_SEARCHES} at each. {results}",
    )


def _decimal(value: float) -> str:
    """Return a small round number with all its zeros, so that two can be compared by eye."""
    return np.format_float_positional(float(f"{value:.0e}"))
