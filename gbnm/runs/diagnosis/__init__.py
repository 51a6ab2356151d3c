"""What went wrong in a run, and what to try, from its record alone."""

from ...engine.troubles import troubles
from ..account import account_of
from ..run import RunData
from .finding import Finding

__all__ = ["Finding", "diagnose"]


def diagnose(run: RunData) -> list[Finding]:
    """Worst first."""
    last = run.step_count - 1
    return [Finding.of(each, run.options, last, each.fails) for each in troubles(account_of(run))]
