"""The figures of docs/races.md: who wins on each kind of problem, and what a rival's run costs."""

import time
from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import starmap
from statistics import median

import numpy as np

from gbnm.engine.types import Array
from gbnm.settings.settings import Settings
from gbnm.studies.pool import process_pool
from gbnm.studies.rivals.matches import Race
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.rivals.race import run_rival
from gbnm.studies.rivals.ready import READY_RACES
from gbnm.studies.rivals.verdict import Contest, Verdict, verdict
from gbnm.studies.runner import Results
from gbnm.studies.significance import SEEDS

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
SHOWN, FRESH = range(SEEDS), range(SEEDS, 3 * SEEDS)  # the app's seeds, and twice as many others
_rows: dict[Hashable, Array] = {}  # by a cell's identity, because many races share a side


def judged(race: Race, seeds: range, pool: Executor) -> Verdict:
    """The verdict on some of the race's seeds."""
    race = replace(race, seeds=len(seeds))
    results = Results(race.cells())
    for cell in race.cells():
        if cell.identity not in _rows:
            _rows[cell.identity] = np.array(list(pool.map(cell.measure, range(FRESH.stop))))
        results.store(cell, range(cell.runs), _rows[cell.identity][seeds])
    return verdict(race, results)


def outcome(shown: Contest, fresh: Contest) -> str:
    """How GBNM fares. A win or a loss counts only if it repeats on the fresh seeds."""
    winner = shown.winner if shown.winner == fresh.winner else ""
    return {"gbnm": "wins", "rival": "**loses**", "": "no winner"}[winner]


def best_value(shown: Verdict, fresh: Verdict) -> str:
    """The outcome on the best value, and the seeds of each set that GBNM won and lost."""
    scores = (f"{won}:{lost}" for won, lost in (shown.best.wins, fresh.best.wins))
    return f"{outcome(shown.best, fresh.best)} {', '.join(scores)}"


def minima(shown: Verdict, fresh: Verdict) -> str:
    """The outcome on the minima reached, and each side's mean over all the seeds."""
    means = [shown.minima.typical, fresh.minima.typical]
    ours, theirs = np.average(means, axis=0, weights=[len(SHOWN), len(FRESH)])
    return f"{outcome(shown.minima, fresh.minima)} {ours:.1f} to {theirs:.1f}"


def print_table(title: str, preset: Callable[[Settings], Settings], pool: Executor) -> None:
    """Print a row for each problem and a column for each rival, with the mean minima below."""
    print(f"\n| {title} | {' | '.join(rival.title for rival in RIVALS.values())} |")
    print("|---" * (len(RIVALS) + 1) + "|")
    for kind, settings in PROBLEMS.items():
        races = [Race(preset(settings), name) for name in RIVALS]
        verdicts = [(judged(race, SHOWN, pool), judged(race, FRESH, pool)) for race in races]
        label = f"{kind} (`{settings.problem_key}`, {settings.max_evals:,})"
        print(f"| {label} | {' | '.join(starmap(best_value, verdicts))} |", flush=True)
        if settings.problem.all_minima_known and len(settings.problem.minima) > 2:
            print(f"| the same, minima in a run | {' | '.join(starmap(minima, verdicts))} |")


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
