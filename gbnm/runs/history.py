"""The steps of a run as they arrive."""

import numpy as np

from ..engine.step import Step
from .tables import SCHEMA, Table, tabulate

# Steps kept as objects for longer make each pass of Python's garbage collector slower.
_BATCH = 256


class History:
    def __init__(self) -> None:
        # One attribute, so that Ctrl-C cannot leave a step in both lists, or in neither.
        self._batches_and_recent: tuple[list[dict[str, Table]], list[Step]] = ([], [])

    @property
    def nfev(self) -> int:
        _, recent = self._batches_and_recent
        return recent[-1].nfev if recent else 0

    def append(self, step: Step) -> None:
        _, recent = self._batches_and_recent
        if len(recent) < _BATCH:
            recent.append(step)
        else:
            self._batches_and_recent = (self._all_batches(), [step])

    def tables(self) -> dict[str, Table]:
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
        batches, recent = self._batches_and_recent
        return [*batches, tabulate(recent, first=_BATCH * len(batches))]
