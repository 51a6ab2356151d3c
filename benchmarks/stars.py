"""How far a star can be trusted, with both presets at the default budget.

A star is a confirmed, feasible optimum. An independent local solver walks downhill from each, and
the star is false if that reaches a feasible point that is clearly better and clearly elsewhere.
Every run starts at random.
"""

import argparse
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import gbnm
from gbnm.studies.pool import process_pool

from .problems import APPLIED, BY_NAME, HALVES, SMOOTH, Problem
from .problems.local_solver import small_steps, walk_downhill
from .problems.problem import Array

SEEDS = 20  # over 1,000 stars on either half
PRESETS = {"papers": gbnm.Options(), "tuned": gbnm.Options.tuned()}
CLEARLY_BETTER = 1e-4  # of f's magnitude
NEIGHBOURHOOD = 0.05  # of the box


def better_neighbour(problem: Problem, x: Array) -> Array | None:
    """Return a point that shows the feasible `x` to be no local minimum, or None if it is one.

    The point is downhill from `x` and clearly better. It is also clearly elsewhere, which is more
    than a small step away in some variable: 0.1 % of the box, or less if that changes f by 1 %.
    The walk ends once it has left the neighbourhood, so a level plateau counts as a minimum.
    """
    f, steps = problem.fun(x), small_steps(problem, x)
    for point in walk_downhill(problem, x):
        distance = np.abs(point - x)
        is_better = problem.fun(point) < f - CLEARLY_BETTER * problem.magnitude(f)
        if is_better and np.any(distance > steps):
            return point
        if np.any(distance > NEIGHBOURHOOD * np.ptp(problem.bounds, axis=1)):
            break
    return None


@dataclass(frozen=True)
class JudgedRun:
    """What the judge makes of one run."""

    name: str
    seed: int
    stars: int
    false_stars: tuple[Array, ...]
    right: bool  # the answer is feasible, and within 0.1 % of the best value
    starred: bool  # a star is right too
    stranded: bool  # the answer is wrong, and is not a local minimum either
    finding: str  # the kind of the first serious finding, or "" if there is none
    remedy: dict[str, Any]  # of that finding


def judged_run(options: gbnm.Options, name: str, seed: int) -> JudgedRun:
    """Run the named problem once, and judge its stars and its answer."""
    problem = BY_NAME[name]
    run = gbnm.record(
        problem.fun, problem.bounds, constraints=problem.constraints, seed=seed, options=options
    )
    if run.error:
        raise run.error
    result = run.result
    stars = [each.x for each in result.optima if each.confirmed and each.feasible]
    right = problem.is_solved_by(result.x)
    first = next((each for each in gbnm.diagnose(run) if each.serious), None)
    return JudgedRun(
        name=name,
        seed=seed,
        stars=len(stars),
        false_stars=tuple(x for x in stars if better_neighbour(problem, x) is not None),
        right=right,
        starred=any(problem.is_solved_by(x) for x in stars),
        stranded=not right
        and (not result.feasible or better_neighbour(problem, result.x) is not None),
        finding=first.kind if first else "",
        remedy=first.remedy if first else {},
    )


def judged_runs(
    pool: Executor, options: gbnm.Options, half: str, seeds: Sequence[int]
) -> list[JudgedRun]:
    """Judge a run for each seed on each problem of both collections."""
    names = [each.name for each in (*APPLIED[half], *SMOOTH[half])]
    return list(pool.map(partial(judged_run, options), *zip(*product(names, seeds), strict=True)))


def print_share(label: str, count: int, total: int, exceptions: Sequence[JudgedRun]) -> None:
    """Print a share, and under it the runs that went badly, as name/seed."""
    print(f"  {label}: {count} of {total}" + (f" ({count / total:.1%})" if total else ""))
    if exceptions:
        print("    at fault:", *(f"{run.name}/{run.seed}" for run in exceptions), flush=True)


def report(runs: Sequence[JudgedRun]) -> None:
    """Print the shares by which the stars are judged."""
    false, stars = sum(len(run.false_stars) for run in runs), sum(run.stars for run in runs)
    print_share("False stars", false, stars, [run for run in runs if run.false_stars])

    right = [run for run in runs if run.right]
    smooth = [run for run in right if BY_NAME[run.name].smooth]
    bare = [run for run in smooth if not run.starred]
    print_share("Right, smooth answers with a star", len(smooth) - len(bare), len(smooth), bare)

    stranded = [run for run in runs if run.stranded]
    silent = [run for run in stranded if not run.finding]
    label = "Wrong answers, not local minima, with a serious finding"
    print_share(label, len(stranded) - len(silent), len(stranded), silent)


def parsed_arguments(description: str | None) -> argparse.Namespace:
    """Read the command line, which this benchmark shares with `benchmarks.advice`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("half", nargs="?", choices=HALVES, default="development")
    parser.add_argument("--preset", choices=PRESETS, help="both by default")
    parser.add_argument("--seeds", type=int, default=SEEDS, help="runs of each problem")
    parser.add_argument("--workers", type=int, help="processes; one for each core by default")
    return parser.parse_args()


def runs_by_preset(
    pool: Executor, arguments: argparse.Namespace
) -> Iterator[tuple[str, list[JudgedRun]]]:
    """Yield the name and the judged runs of each preset that was asked for."""
    for preset in [arguments.preset] if arguments.preset else PRESETS:
        yield preset, judged_runs(pool, PRESETS[preset], arguments.half, range(arguments.seeds))


def main() -> None:
    arguments = parsed_arguments(__doc__)
    with process_pool(arguments.workers) as pool:
        for preset, runs in runs_by_preset(pool, arguments):
            print(f"The {preset} preset")
            report(runs)


if __name__ == "__main__":
    main()
