"""Does the advice of `gbnm.diagnose` work on runs that were set up badly?

The known answer of each problem is the judge. `benchmarks.advice` asks the same of default runs.

python -m benchmarks.faults [held-out | tuning]
"""

import sys
from collections import Counter
from typing import Any

import numpy as np

import gbnm

from .advice_cases import TASKS, Case, cases


def is_cured(case: Case, remedy: dict[str, Any]) -> bool:
    """Whether the case gets the right answer when it is run again with `remedy`."""
    task = TASKS[case.task]

    def is_done(step: gbnm.Step) -> bool:
        """Stop at the first right point. Without noise the answer only ever improves."""
        return not task.noise and any(task.is_right(trial.x) for trial in step.trials)

    return task.is_right(gbnm.minimize(**case.arguments() | remedy, callback=is_done).x)


def judge(case: Case) -> tuple[str, str, str]:
    """Return the run's group, what came of the advice, and the first serious finding's kind."""
    run = gbnm.record(**case.arguments())
    first = next((finding for finding in gbnm.diagnose(run) if finding.serious), None)
    kind = first.kind if first else ""
    if TASKS[case.task].is_right(run.result.x):
        return "lucky" if case.fault else "healthy", "alarm" if first else "quiet", kind
    if not first:
        return "sick", "missed", kind
    return "sick", "cured" if is_cured(case, first.remedy) else "not cured", kind


def main(half: str = "held-out") -> None:
    """Judge one half of the cases. Print each one that the diagnosis got wrong, then the totals."""
    counts: dict[str, Counter[str]] = {group: Counter() for group in ("sick", "healthy", "lucky")}
    for case in cases():
        if case.half != half:
            continue
        with np.errstate(all="ignore"):
            group, outcome, kind = judge(case)
        counts[group][outcome] += 1
        if group != "lucky" and outcome not in ("cured", "quiet"):
            print(outcome, case, kind, flush=True)
    for group, outcomes in counts.items():
        total = outcomes.total()
        shares = (f"{name} {count} ({count / total:.0%})" for name, count in outcomes.most_common())
        print(f"{total} {group}: {', '.join(shares)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
