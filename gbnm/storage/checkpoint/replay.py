"""The steps of a run, taken again from its evaluations without the function."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...diagnosis.wording import unfinished_message
from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ...runs.history import History
from ...runs.run import Evaluation, RunData, Setup
from ..recording import cut_short, finished
from .journal import Journal


class ReplayMismatch(Exception):
    """The method asks for a point that is not the next recorded one."""


class ReplayObjective:
    """Stands in for the function and the constraints, and gives what they once returned."""

    def __init__(
        self, evaluations: list[Evaluation], evaluate: Callable[[Array], Evaluation] | None = None
    ) -> None:
        """Replay `evaluations`. If given, `evaluate` makes later ones and appends them there."""
        self.evaluations = evaluations
        self.position = 0
        self._evaluate = evaluate

    @property
    def remaining(self) -> int:
        return len(self.evaluations) - self.position

    def optimizer(self, setup: Setup) -> Optimizer:
        """Return an optimiser with this setup, which calls the replay in place of the function."""
        assert setup.call
        count = Journal(setup, self.evaluations).constraint_count
        is_constrained = setup.call.constraint_functions if count is None else count
        return Optimizer(
            self._fun,
            setup.bounds,
            self._constraints if is_constrained else None,
            setup.call.x0,
            setup.call.initial_simplex,
            setup.max_evals,
            setup.seed,
            setup.options,
            setup.earlier,
        )

    def _fun(self, x: Array) -> float:
        """Return the next recorded value of f, which must be the one at `x`."""
        if self.remaining and self.evaluations[self.position].x == tuple(x.tolist()):
            evaluation = self.evaluations[self.position]
        elif self._evaluate and not self.remaining:
            evaluation = self._evaluate(x)
        else:
            raise ReplayMismatch
        self.position += 1
        return evaluation.fun

    def _constraints(self, x: Array) -> tuple[float, ...]:
        return self.evaluations[self.position - 1].constraints


def count_replayable(setup: Setup, evaluations: list[Evaluation]) -> int:
    """Return how many of the evaluations the method makes again, in the same order."""
    replay = ReplayObjective(evaluations)
    optimizer = replay.optimizer(setup)
    try:
        while optimizer.advance():
            pass
    except ReplayMismatch:
        pass
    return replay.position


def run_of(journal: Journal) -> RunData:
    """Return the recorded run that a journal holds, whether or not it reached its end."""
    setup, replay = _usable_setup(journal), ReplayObjective(journal.evaluations)
    optimizer = replay.optimizer(setup)
    history = History()
    try:
        while optimizer.advance():
            history.append(optimizer.snapshot())
    except ReplayMismatch:
        pass
    if optimizer.termination and not replay.remaining:
        return finished(optimizer, history, setup)
    message = unfinished_message(journal.spent, setup.max_evals, journal.spent - replay.remaining)
    if replay.remaining:
        _list_the_rest(replay, optimizer, history)
    return cut_short(optimizer, history, setup, "unfinished", message)


def _usable_setup(journal: Journal) -> Setup:
    """Return the journal's setup, without names or penalties that do not match the constraints."""
    setup, count = journal.setup, journal.constraint_count
    if len(setup.labels.constraint_names) != count:
        setup = setup._replace(labels=setup.labels._replace(constraint_names=()))
    penalties = setup.options.penalties
    if count and isinstance(penalties, tuple) and len(penalties) != count:
        setup = setup._replace(options=replace(setup.options, penalties=0.0))
    return setup


def _list_the_rest(replay: ReplayObjective, optimizer: Optimizer, history: History) -> None:
    """Add the evaluations that the method did not ask for again to `history`, as one last step."""
    objective = optimizer.objective

    def evaluate(count: int) -> None:
        for evaluation in replay.evaluations[replay.position : replay.position + count]:
            objective.evaluate("vertex", np.array(evaluation.x))

    if optimizer.termination:
        objective.trials = []  # they belong to the step that ended it
    if not history.nfev:  # a run needs a first simplex before any other step
        vertices = sum(role == "vertex" for role, *_ in objective.trials)
        evaluate(optimizer.work.box.dimension + 1 - vertices)
        optimizer.interrupt()
        history.append(optimizer.snapshot())
        objective.trials = []
    else:
        optimizer.interrupt()
    if replay.remaining:
        evaluate(replay.remaining)
        history.append(optimizer.snapshot())
