"""Constrained problems with no λ given, and with f or g in other units."""

from functools import partial

import gbnm
from gbnm.problems import PROBLEMS
from gbnm.studies.pool import process_pool

RUNS = 100
SCALES = ((1, 1), (1e6, 1), (1e-6, 1), (1, 1e6), (1, 1e-6))  # of f, and of g


def succeeds(key: str, options: gbnm.Options, scales: tuple[float, float], seed: int) -> bool:
    """Truly feasible, and within 1 % of the optimum, in at most 2,000 analyses."""
    problem, (f_scale, g_scale) = PROBLEMS[key], scales
    assert problem.best_value is not None
    goal = f_scale * (problem.best_value + 0.01 * abs(problem.best_value))
    result = gbnm.minimize(
        lambda x: f_scale * problem.fun(x),
        problem.bounds,
        constraints=lambda x: [g_scale * g(x) for g in problem.constraints],
        max_evals=2000,
        seed=seed,
        options=options,
        # The answer only ever improves, so there is no need to go on.
        callback=lambda step: any(t.fun <= goal and max(t.constraints) <= 0 for t in step.trials),
    )
    return result.fun <= goal and all(g(result.x) <= 0 for g in problem.constraints)


def main() -> None:
    presets = {
        "tuned": gbnm.Options.tuned(),
        "tuned without it": gbnm.Options.tuned(auto_penalty=False),
    }
    with process_pool() as pool:
        for key in ("test1", "test2", "rosenbrock"):
            for name, options in presets.items():
                runs = RUNS if name == "tuned" else RUNS // 5  # its failures use the whole budget
                trials = (partial(succeeds, key, options, scales) for scales in SCALES)
                row = [f"{sum(pool.map(trial, range(runs)))}/{runs}" for trial in trials]
                print(f"| {PROBLEMS[key].title} | {name} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
