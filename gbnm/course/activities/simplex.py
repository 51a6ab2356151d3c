"""The activity "Be the simplex": a student predicts the move that follows from a triangle."""

from typing import NamedTuple

import numpy as np

from ...engine.optimizer import Optimizer
from ...engine.options import Options
from ...engine.space.box import Box
from ...engine.step import Step
from ...engine.types import Array
from ...formatting import brief
from ...player.records.answers import SimplexAnswer, Trial, Vertex
from ...settings.settings import Settings
from .guesses import TRIAL_NAMES, Values, stages

MOVES = ("reflect", "expand", "contract_outside", "contract_inside", "shrink")
_VERTICES = 3
_KEPT_OPTIONS = (
    *("reflection", "expansion", "contraction", "shrinkage"),
    *("small_tol", "flat_tol", "edge_ratio_tol", "shape_tol"),
)
_LOOKS_THIN = 0.1  # a triangle looks thin if either ratio of the degeneracy test (9) is below this
_MOST_TRIES = 200  # at drawing a triangle that calls for a given move
_RADIUS_RANGE = (0.09, 0.2)  # of a random triangle, as shares of the box
_MOST_SKEW = 0.3  # radians, by which a vertex may leave its place in a regular triangle


class OneMove(NamedTuple):
    """An optimizer after one move, with its steps before and after that move."""

    optimizer: Optimizer
    start: Step
    move: Step


def take_one_move(settings: Settings, triangle: Array) -> OneMove:
    """Let the engine take one move from `triangle`.

    Only the coefficients and tolerances are kept from the settings, since other options could put
    another kind of step in the place of the five moves.
    """
    problem = settings.problem
    optimizer = Optimizer(
        problem.fun,
        problem.bounds,
        initial_simplex=Box(problem.bounds).from_unit(triangle),
        seed=settings.seed,
        options=Options(**{name: settings.value(name) for name in _KEPT_OPTIONS}),
    )
    optimizer.advance()
    start = optimizer.snapshot()
    optimizer.advance()
    return OneMove(optimizer, start, optimizer.snapshot())


def draw_triangle(rng: np.random.Generator) -> Array:
    """Return a roughly regular triangle, of a random size, somewhere in the unit square."""
    radius = rng.uniform(*_RADIUS_RANGE)
    angles = 2 * np.pi * (rng.random() + np.arange(_VERTICES) / _VERTICES)
    angles += rng.uniform(-_MOST_SKEW, _MOST_SKEW, _VERTICES)
    centre = rng.uniform(radius, 1 - radius, 2)
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def random_triangle(settings: Settings, attempt: int) -> Array:
    """Return a random triangle for the student's next attempt.

    Each five attempts call for all five moves, in a random order, if the landscape allows.
    """
    cycle, place = divmod(attempt, len(MOVES))
    order = np.random.default_rng([settings.seed, cycle]).permutation(MOVES)
    rng = np.random.default_rng([settings.seed, cycle, place + 1])
    for _ in range(_MOST_TRIES):
        triangle = draw_triangle(rng)
        move = take_one_move(settings, triangle).move
        if move.kind == order[place] and not meets_bound(move):
            break
    return triangle


def respond(settings: Settings, triangle: Array) -> SimplexAnswer:
    """Return the move that the engine takes from `triangle`, and the questions on it."""
    if len(triangle) != _VERTICES:
        raise ValueError(f"A triangle has {_VERTICES} vertices, not {len(triangle)}.")
    optimizer, start, move = take_one_move(settings, triangle)
    problem, box = settings.problem, optimizer.work.box
    sign = -1 if problem.maximise else 1
    ranked = [start.trials[index] for index in start.vertex_evaluations]
    base, texts = brief(*(sign * trial.fun for trial in (*ranked, *move.trials)))
    values = Values(*texts[: _VERTICES + 2])
    assert move.centroid is not None
    return SimplexAnswer(
        triangle=triangle.tolist(),
        vertices=[
            Vertex(index, name, text)
            for index, name, text in zip(
                start.vertex_evaluations, ("best", "second", "worst"), texts, strict=False
            )
        ],
        centroid=box.to_unit(move.centroid).tolist(),
        trials=[
            Trial(
                role=trial.role,
                name=TRIAL_NAMES[trial.role],
                value=text,
                at=box.to_unit(trial.x).tolist(),
                aim=box.to_unit(trial.unprojected).tolist(),
                accepted=trial.accepted,
            )
            for trial, text in zip(move.trials, texts[_VERTICES:], strict=True)
        ],
        next=box.to_unit(move.simplex).tolist(),
        stages=stages(move, values),
        note=_note(start, move, base),
    )


def meets_bound(move: Step) -> bool:
    """Return whether any trial point of a move had to be projected back into the box."""
    return any((trial.x != trial.unprojected).any() for trial in move.trials)


def _note(start: Step, move: Step, base: str) -> str:
    """Return sentences on anything unusual about the triangle, without giving the move away."""
    tests, reflected = start.tests, move.trials[0]
    thinness = min(tests.shape, tests.edge_ratio)
    notes = []
    if tests.small:
        notes.append("The triangle has shrunk to a point, which ends a search. Try a new one.")
    elif tests.flat:
        notes.append("The three values are as good as equal: such a flat simplex ends a search.")
    elif tests.degenerate:
        notes.append(
            "The triangle has collapsed to a line, which no move can leave. GBNM ends such a "
            "degenerate search. Drag a vertex off the line."
        )
    elif thinness < _LOOKS_THIN:
        notes.append("The triangle is thin or a line, so every trial falls on or near that line.")
        if tests.touches_bound:
            notes.append("On a bound, GBNM lets it go on.")
    if not (tests.small or tests.flat):
        if len(set(start.values)) < _VERTICES:
            notes.append("Two vertices tie; the one evaluated later counts as the worse.")
        if reflected.value in start.values:
            notes.append("The reflected point ties with a vertex, and a tie does not beat it.")
    if (reflected.x != reflected.unprojected).any():
        notes.append("The mirror image is outside the box, so it is pulled back onto the bound.")
    if np.inf in (*start.values, reflected.value):
        notes.append("An undefined value counts as worse than any number.")
    if base:
        notes.append(f"Values are differences from the best vertex's, {base}.")
    return " ".join(notes)
