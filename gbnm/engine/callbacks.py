"""Taking a run's steps one by one, and handing each to the caller's callback."""

from collections.abc import Callable, Generator
from typing import Any

import numpy as np

from .optimizer import Optimizer
from .step import Step

Callback = Callable[[Step], Any]


def snapshots(optimizer: Optimizer, callback: Callback | None) -> Generator[Step, None, None]:
    """Return a generator of the run's steps, which shows each to `callback` before yielding it."""
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be callable, not {callback!r}")

    def generate() -> Generator[Step, None, None]:
        while optimizer.advance():
            step = optimizer.snapshot()
            if callback is not None and _asks_to_stop(callback, step) and not optimizer.termination:
                optimizer.termination = "callback"
            yield step

    return generate()  # a separate function, so that a bad callback is refused at once


def _asks_to_stop(callback: Callback, step: Step) -> bool:
    """Call the callback, and return whether it returned True or raised StopIteration."""
    try:
        answer = callback(step)
    except StopIteration:
        return True
    # Only a real True: the count that `file.write` returns, say, is no request to stop.
    return answer is True or answer is np.True_
