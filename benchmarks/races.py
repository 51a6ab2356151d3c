"""The figures of docs/races.md: who wins on each kind of problem, and what a rival's run costs."""

import time
from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from functools import partial
from statistics import median

import numpy as np

from gbnm.engine.types import Array
from gbnm.settings.settings import Settings
from gbnm.studies.pool import process_pool
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.rivals.race import run_rival
from gbnm.studies.rivals.ready import READY_RACES
from gbnm.studies.rivals.verdict import Contest, Race, Verdict, verdict
from gbnm.studies.runner import Results

PROBLEMS = {
    "smooth, a few minima": Settings.of("himmelblau", max_evals=300),
    "smooth, many minima": Settings.of("griewank", max_evals=300),
    "a jump": Settings.of("cliff", max_evals=300),
    "a kink": Settings.of("mckinnon1", max_evals=300),
    "heavy noise": Settings.of("noisy", max_evals=400, noise=1.0),
    "a dented funnel": READY_RACES["funnel"].settings,
    "a small feasible region": Settings.of("test1", max_evals=500, penalty_step=0.0),
    "smooth, 8 variables": Settings.of("buckling32", max_evals=300),
    "constrained, 7 variables": Settings.of("test2", max_evals=1000, penalty_step=0.0),
}
_rows: dict[Hashable, Array] = {}  # by a cell's identity, because many races share a side


def judged(race: Race, pool: Executor) -> Verdict:
    """The race's verdict."""
    results = Results(race.cells())
    for cell in race.cells():
        if cell.identity not in _rows:
            _rows[cell.identity] = np.array(list(pool.map(cell.measure, range(cell.runs))))
        results.store(cell, range(cell.runs), _rows[cell.identity])
    return verdict(race, results)


def score(contest: Contest) -> str:
    """The seeds that GBNM won and lost, and what the test makes of them."""
    outcome = {"gbnm": "wins", "rival": "**loses**", "": "even"}[contest.winner]
    return f"{outcome} {contest.wins[0]}:{contest.wins[1]}"


def print_table(title: str, preset: Callable[[Settings], Settings], pool: Executor) -> None:
    """Print a row for each problem and a column for each rival, with the mean minima below."""
    print(f"\n| {title} | {' | '.join(rival.title for rival in RIVALS.values())} |")
    print("|---" * (len(RIVALS) + 1) + "|")
    for kind, settings in PROBLEMS.items():
        verdicts = [judged(Race(preset(settings), name), pool) for name in RIVALS]
        label = f"{kind} (`{settings.problem_key}`, {settings.max_evals:,})"
        print(f"| {label} | {' | '.join(score(each.best) for each in verdicts)} |", flush=True)
        if settings.problem.all_minima_known and len(settings.problem.minima) > 2:
            counts = (f"{a:.1f} to {b:.1f}" for a, b in (each.minima.typical for each in verdicts))
            print(f"| the same, minima in a run | {' | '.join(counts)} |")


def seconds(run: Callable[[], object]) -> float:
    """The processor time that a call takes."""
    start = time.process_time()
    run()
    return time.process_time() - start


def print_costs() -> None:
    """Print the time of each rival's run of 1,000 evaluations, divided by that of GBNM's."""
    for key in ("f1", "griewank12"):
        settings = Settings.of(key)
        for name, rival in RIVALS.items():
            run = partial(run_rival, settings, name)
            ratio = median(seconds(run) / seconds(settings.run) for _ in range(5))
            print(f"{key}, {rival.title}: {ratio:.1f} times a recorded run of GBNM (target: 2)")


def main() -> None:
    print_costs()
    with process_pool() as pool:
        print_table("Papers' preset", lambda settings: settings, pool)
        print_table("Tuned preset", Settings.tuned, pool)


if __name__ == "__main__":
    main()
