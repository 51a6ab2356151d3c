"""Does the advice of `gbnm.diagnose` work, with both presets at the default budget?

A wrong answer is cured if following the first serious finding's remedy, once, gives a right one. A
serious finding on a right answer is a false alarm. The runs are those of `benchmarks.stars`, so its
figures are printed too.
"""

from collections.abc import Sequence
from functools import partial

import gbnm
from gbnm.studies.pool import process_pool

from . import stars
from .problems import BY_NAME
from .stars import JudgedRun, print_share


def is_cured(options: gbnm.Options, run: JudgedRun) -> bool:
    """Whether the run's problem gets a right answer when it is run again with the remedy."""
    if not run.remedy:
        return False
    problem = BY_NAME[run.name]

    def is_done(step: gbnm.Step) -> bool:
        """Stop at the first right point that counts as feasible, since the answer only improves."""
        tolerance = run.remedy.get("options", options).feasibility_tol
        return any(
            max(trial.constraints, default=0) <= tolerance and problem.is_solved_by(trial.x)
            for trial in step.trials
        )

    arguments = {"constraints": problem.constraints, "seed": run.seed, "options": options}
    result = gbnm.minimize(problem.fun, problem.bounds, **arguments | run.remedy, callback=is_done)
    return problem.is_solved_by(result.x)


def report(title: str, runs: Sequence[JudgedRun], uncured: Sequence[JudgedRun]) -> None:
    """Print the shares by which the stars and the diagnosis are judged."""
    print(title)
    stars.report(runs)
    right = [run for run in runs if run.right]
    wrong, alarms = len(runs) - len(right), [run for run in right if run.finding]
    print_share("Wrong answers cured", wrong - len(uncured), wrong, uncured)
    print_share("Right answers with a serious finding", len(alarms), len(right), alarms)


def main() -> None:
    arguments = stars.parsed_arguments(__doc__)
    all_runs: list[JudgedRun] = []
    all_uncured: list[JudgedRun] = []
    with process_pool(arguments.workers) as pool:
        for preset, runs in stars.runs_by_preset(pool, arguments):
            wrong = [run for run in runs if not run.right]
            cures = pool.map(partial(is_cured, stars.PRESETS[preset]), wrong)
            uncured = [run for run, cured in zip(wrong, cures, strict=True) if not cured]
            report(f"The {preset} preset", runs, uncured)
            all_runs += runs
            all_uncured += uncured
    if not arguments.preset:
        report("Both presets together", all_runs, all_uncured)


if __name__ == "__main__":
    main()
