"""Does it pay to go on from a sick run with `earlier=`, rather than to start afresh?

A run is sick if its answer is wrong. The remedy of its first serious finding is applied in both
ways, and each new run is stopped once its answer is right. The figure is the ratio of their new
evaluations. The runs are those of `benchmarks.advice` and of `benchmarks.faults`.
"""

import argparse
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import Any, NamedTuple

import numpy as np

import gbnm
from gbnm.diagnosis.follow_up import follow_up_arguments
from gbnm.engine.types import Array

from .advice_cases import TASKS, Arguments, cases
from .problems import APPLIED, SMOOTH
from .stars import PRESETS

SEEDS = 2


class Subject(NamedTuple):
    """A run to make, and the judge of its answer."""

    arguments: Callable[[], Arguments]  # a function, so that each run gets the same noise
    is_right: Callable[[Array], bool]


class Costs(NamedTuple):
    """The new evaluations up to a right answer, or infinity if the budget ran out first."""

    fresh: float
    follow_up: float

    @property
    def ratio(self) -> float:
        return self.follow_up / self.fresh


def default_runs(seeds: int) -> Iterator[Subject]:
    """Yield the runs of `benchmarks.advice` on the development half."""
    for problem in (*APPLIED["development"], *SMOOTH["development"]):
        given = {"fun": problem.fun, "bounds": problem.bounds, "constraints": problem.constraints}
        for options in PRESETS.values():
            for seed in range(seeds):
                arguments = partial(dict[str, Any], given, options=options, seed=seed)
                yield Subject(arguments, problem.is_solved_by)


def faulty_runs() -> Iterator[Subject]:
    """Yield the badly set up runs of `benchmarks.faults`, from the half that is for tuning."""
    for case in cases():
        if case.fault and case.half == "tuning":
            yield Subject(case.arguments, TASKS[case.task].is_right)


def cost_of_a_right_answer(subject: Subject, changes: Arguments) -> float:
    """Run with these changes until the answer is right, and return the new evaluations."""
    arguments = subject.arguments() | changes
    earlier, tolerance = arguments.get("earlier"), arguments["options"].feasibility_tol
    # Under noise, a right point is the answer only if its value also beats the earlier ones.
    best = earlier.result.fun if earlier and earlier.result.feasible else math.inf

    def is_done(step: gbnm.Step) -> bool:
        nonlocal best
        answer = None
        for trial in step.trials:
            if trial.fun < best and all(g <= tolerance for g in trial.constraints):
                best, answer = trial.fun, trial.x
        return answer is not None and subject.is_right(answer)

    run = gbnm.record(**arguments, callback=is_done)
    if run.error:
        raise run.error
    return run.result.nfev if subject.is_right(run.result.x) else math.inf


def costs(subject: Subject) -> Costs | None:
    """Return the costs of curing the run, or None if it is not sick or gets no serious remedy."""
    run = gbnm.record(**subject.arguments())
    if subject.is_right(run.result.x):
        return None
    first = next((finding for finding in gbnm.diagnose(run) if finding.serious), None)
    if not first or not first.remedy:
        return None
    follow_up = follow_up_arguments(run, first.remedy) | {"earlier": run}
    return Costs(
        cost_of_a_right_answer(subject, first.remedy), cost_of_a_right_answer(subject, follow_up)
    )


def report(title: str, sick: Sequence[Costs]) -> None:
    """Print how many runs each way cures, and the ratio of their costs.

    The ratio is 0 if only the follow-up cures a run, and infinite if only the fresh start does.
    """
    fresh, follow_up = (sum(map(math.isfinite, way)) for way in zip(*sick, strict=True))
    either = [each.ratio for each in sick if min(each) < math.inf]
    both = [each.ratio for each in sick if max(each) < math.inf]
    print(f"{title}: {len(sick)} sick runs with a remedy")
    print(f"  cured by a fresh start: {fresh}; with earlier=: {follow_up}")
    print(f"  median ratio of the {len(either)} that either cures: {median(either):.2f}")
    print(f"  median ratio of the {len(both)} that both cure: {median(both):.2f}")
    print(f"  earlier= does worse in {sum(ratio > 1 for ratio in either)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=SEEDS, help="default runs of each problem")
    groups = {
        "Badly set up": faulty_runs(),
        "Default settings": default_runs(parser.parse_args().seeds),
    }
    everything: list[Costs] = []
    for title, subjects in groups.items():
        with np.errstate(all="ignore"):
            sick = [each for each in map(costs, subjects) if each]
        report(title, sick)
        everything += sick
    report("Together", everything)


if __name__ == "__main__":
    main()
