"""The steps of a run, taken again from its evaluations without the function."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...diagnosis.message import ENDINGS
from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ..history import History
from ..recording import cut_short, finished
from ..run import Evaluation, RunData, Setup
from .journal import Journal


class ReplayMismatch(Exception):
    """The method asks for a point that is not the next one in the record."""


class ReplayObjective:
    """Stands in for the function and the constraints, and gives what they once returned."""

    def __init__(
        self, paid: list[Evaluation], pay: Callable[[Array], Evaluation] | None = None
    ) -> None:
        """`pay` makes the evaluations that come after those in `paid`, and adds them to it."""
        self.evaluations = paid
        self.position = 0
        self._pay = pay

    @property
    def remaining(self) -> int:
        return len(self.evaluations) - self.position

    def optimizer(self, setup: Setup) -> Optimizer:
        assert setup.call
        is_constrained = (
            self.evaluations[0].constraints if self.evaluations else setup.call.constraint_functions
        )
        return Optimizer(
            self._fun,
            setup.bounds,
            self._constraints if is_constrained else None,
            setup.call.x0,
            setup.call.initial_simplex,
            setup.max_evals,
            setup.seed,
            setup.options,
        )

    def _fun(self, x: Array) -> float:
        if self.remaining and self.evaluations[self.position].x == tuple(x.tolist()):
            paid = self.evaluations[self.position]
        elif self._pay and not self.remaining:
            paid = self._pay(x)
        else:
            raise ReplayMismatch
        self.position += 1
        return paid.fun

    def _constraints(self, x: Array) -> tuple[float, ...]:
        return self.evaluations[self.position - 1].constraints


def retraced(setup: Setup, paid: list[Evaluation]) -> int:
    """How many of the evaluations the method makes again, in their order."""
    tape = ReplayObjective(paid)
    optimizer = tape.optimizer(setup)
    try:
        while optimizer.advance():
            pass
    except ReplayMismatch:
        pass
    return tape.position


def run_of(journal: Journal) -> RunData:
    setup, tape = _fitted(journal), ReplayObjective(journal.evaluations)
    optimizer = tape.optimizer(setup)
    history = History()
    try:
        while optimizer.advance():
            history.append(optimizer.snapshot())
    except ReplayMismatch:
        pass
    if optimizer.termination and not tape.remaining:
        return finished(optimizer, history, setup)
    message = (
        f"{ENDINGS[None]} It has made {len(tape.evaluations):,} of {setup.max_evals:,} evaluations."
    )
    if tape.remaining:
        message += (
            f" This gbnm, on this machine, takes other steps after {tape.position:,} of them, "
            "so the rest are listed in one last step."
        )
        _list_the_rest(tape, optimizer, history)
    return cut_short(optimizer, history, setup, message)


def _fitted(journal: Journal) -> Setup:
    """Without names or penalties that the first evaluation showed to be miscounted."""
    setup, count = journal.setup, len(journal.evaluations[0].constraints)
    if len(setup.labels.constraint_names) != count:
        setup = setup._replace(labels=setup.labels._replace(constraint_names=()))
    penalties = setup.options.penalties
    if count and isinstance(penalties, tuple) and len(penalties) != count:
        setup = setup._replace(options=replace(setup.options, penalties=0.0))
    return setup


def _list_the_rest(tape: ReplayObjective, optimizer: Optimizer, history: History) -> None:
    objective = optimizer.objective

    def evaluate(count: int) -> None:
        for paid in tape.evaluations[tape.position : tape.position + count]:
            objective.evaluate("vertex", np.array(paid.x))

    if optimizer.termination:
        objective.trials = []  # they belong to the step that ended it
    if not history.nfev:
        evaluate(optimizer.work.box.dimension + 1 - tape.position)
        optimizer.interrupt()
        history.append(optimizer.snapshot())
        objective.trials = []
    else:
        optimizer.interrupt()
    if tape.remaining:
        evaluate(tape.remaining)
        history.append(optimizer.snapshot())
