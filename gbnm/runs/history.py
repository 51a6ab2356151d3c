"""Collecting the steps of a run as they arrive."""

import numpy as np

from ..engine.step import Step
from .tables import SCHEMA, Table, tabulate

# How many steps are held as objects before they are turned into arrays. Holding more would slow
# down each pass of Python's garbage collector.
_BATCH = 256


class History:
    """The steps of a run so far. Older steps are stored as arrays, a batch at a time."""

    def __init__(self) -> None:
        # The tables of each full batch, and the steps since. They are one attribute, assigned at
        # once, so that Ctrl-C cannot leave a step in both lists or in neither.
        self._batches_and_recent: tuple[list[dict[str, Table]], list[Step]] = ([], [])

    @property
    def nfev(self) -> int:
        """The number of evaluations up to the latest step, reused ones included."""
        _, recent = self._batches_and_recent
        return recent[-1].nfev + recent[-1].reused if recent else 0

    def append(self, step: Step) -> None:
        """Add a step. If the current batch is full, it is first turned into tables."""
        _, recent = self._batches_and_recent
        if len(recent) < _BATCH:
            recent.append(step)
        else:
            self._batches_and_recent = (self._all_batches(), [step])

    def tables(self) -> dict[str, Table]:
        """All the steps as the tables of a `RunData`. There must be at least one step."""
        batches = self._all_batches()
        joined = {
            name: {
                column: np.concatenate([batch[name][column] for batch in batches])
                for column in columns
            }
            for name, columns in SCHEMA.items()
            if name != "memory"
        }
        _, recent = self._batches_and_recent
        return joined | {"memory": {"x": recent[-1].memory.copy()}}

    def _all_batches(self) -> list[dict[str, Table]]:
        """The tables of every batch, including the one that is still being filled."""
        batches, recent = self._batches_and_recent
        return [*batches, tabulate(recent, first=_BATCH * len(batches))]
