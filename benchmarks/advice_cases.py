"""Problems with known answers, and the ways in which people set them up badly."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

import gbnm
from gbnm.engine.types import Array
from gbnm.problems import PROBLEMS

Arguments = dict[str, Any]

ROUND = 1  # seeds, the choice of faults and the halves all follow from this
FAULTS_EACH = 5  # for each problem and preset
SOUND_SEEDS = 2


@dataclass(frozen=True)
class Task:
    fun: Callable[[Array], Any]  # free of noise
    bounds: Any
    best: float
    unit: float = 0.0  # the scale of f, where the best value is too near 0 to be one
    constraints: Any = None
    noise: float = 0.0  # standard deviation
    options: tuple[tuple[str, Any], ...] = ()  # that the papers' preset needs here
    can_widen: bool = False  # the minimum is the same in any larger box

    def is_right(self, x: Array) -> bool:
        """Feasible, and within 0.1 % of the true minimum, or two deviations of the noise."""
        tolerance = max(1e-3 * max(abs(self.best), self.unit), 2 * self.noise)
        is_feasible = not self.constraints or max(self.constraints(x)) <= 1e-6
        return bool(is_feasible and self.fun(x) <= self.best + tolerance)


def built_in(key: str, best: float | None = None, **changes: Any) -> Task:
    problem = PROBLEMS[key]
    value = problem.best_value if best is None else best
    assert value is not None
    limits = (lambda x: [g(x) for g in problem.constraints]) if problem.constraints else None
    options = (("penalties", problem.penalties), ("penalty_step", problem.penalty_step))
    return Task(problem.fun, problem.bounds, value, constraints=limits, options=options, **changes)


def fit(model: Callable[[Array], Array], truth: list[float], bounds: Any) -> Task:
    """Least squares on exact data. Right means residuals under about 0.3 % of the data."""
    data = model(np.array(truth))
    return Task(lambda p: np.sum((model(p) - data) ** 2), bounds, 0, unit=0.01 * float(data @ data))


def valley(x: Array) -> float:
    return float(np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2))


def bowl(x: Array) -> float:
    return float(np.arange(1, len(x) + 1) @ (x - 2) ** 2)


def beam_mass(x: Array) -> float:
    return 7.85e-6 * 500 * float(x[:3] @ x[3:])


def beam_limits(x: Array) -> Array:
    """A cantilever in three steps: stress in each, the sag of its tip, and slenderness."""
    b, h = x[:3], x[3:]
    stress = 6 * 5e3 * 500 * np.array([3, 2, 1]) / (b * h**2)
    sag = 5e3 * 500**3 / (3 * 2.1e5) * (np.array([19, 7, 1]) / (b * h**3 / 12)).sum()
    return np.concatenate([stress / 200 - 1, [sag / 8 - 1], h / (5 * b) - 1])


T = np.linspace(0.1, 5, 25)
SQUARE = [(-5, 5)] * 2
TASKS = {
    "f1": built_in("f1"),
    "camel": built_in("camel", can_widen=True),
    "branin": built_in("branin", can_widen=True),
    "himmelblau": built_in("himmelblau", unit=1, can_widen=True),
    "griewank": built_in("griewank"),
    "rastrigin": built_in("rastrigin", unit=1),
    "plateau": built_in("plateau", unit=1),
    "cliff": built_in("cliff"),
    "corner": built_in("corner"),
    "mckinnon": built_in("mckinnon2", can_widen=True),
    "test 1": built_in("test1"),
    "rosenbrock": built_in("rosenbrock"),
    "buckling": built_in("buckling32"),
    "stiffness": built_in("constrained_ex", best=-0.32291),
    "valley 2": Task(valley, SQUARE, 0, unit=1, can_widen=True),
    "valley 4": Task(valley, [(-5, 5)] * 4, 0, unit=1, can_widen=True),
    "bowl 5": Task(bowl, [(-5, 5)] * 5, 0, unit=1, can_widen=True),
    "kink": Task(lambda x: abs(x - 1).sum(), [(-5, 5)] * 3, 0, unit=1, can_widen=True),
    "decay fit": fit(lambda p: p[0] * np.exp(-p[1] * T) + p[2], [2, 0.7, 0.5], [(0, 10)] * 3),
    "nanoamp fit": fit(lambda p: p[0] * np.exp(-T / p[1]), [2e-9, 1.5], [(0, 1e-8), (0.1, 10)]),
    "enzyme fit": fit(lambda p: p[0] * T / (p[1] + T), [3e4, 0.8], [(0, 1e6), (0.01, 50)]),
    "sine fit": fit(lambda p: p[0] * np.sin(p[1] * T), [1.5, 4], [(0.1, 5), (0.1, 12)]),
    "beam": Task(beam_mass, [(5, 60)] * 3 + [(20, 200)] * 3, 28.234, constraints=beam_limits),
    "half plane": Task(
        lambda x: ((x - 2) ** 2).sum(), SQUARE, 2, constraints=lambda x: [x.sum() - 2]
    ),
    "can": Task(  # the least sheet, in mm², that holds a litre
        lambda x: 2 * np.pi * x[0] * x.sum(),
        [(10, 200), (10, 400)],
        6 * np.pi * (5e5 / np.pi) ** (2 / 3),
        constraints=lambda x: [1 - np.pi * x[0] ** 2 * x[1] / 1e6],
    ),
    "noise 2": Task(bowl, SQUARE, 0, noise=0.05),
    "noise 4": Task(bowl, [(-5, 5)] * 4, 0, noise=0.5),
    "crash wall": Task(lambda x: np.nan if x.sum() > 1 else bowl(x), SQUARE, 6),
    "crash island": Task(lambda x: bowl(x) if abs(x - 2.5).max() < 1 else np.nan, SQUARE, 0, 1),
    "failure value": Task(lambda x: 1e10 if x.min() < 0 else bowl(x), [(-5, 5)] * 3, 0, 1),
    "rounded": Task(lambda x: round(bowl(x)), [(-5, 5)] * 3, 0, unit=1),
}


def _options(**changes: Any) -> Callable[[Arguments], Arguments]:
    return lambda arguments: {"options": replace(arguments["options"], **changes)}


def _widened(width: float) -> Callable[[Arguments], Arguments]:
    return lambda arguments: {"bounds": [(-width, width)] * len(arguments["bounds"])}


FAULTS: dict[str, Callable[[Arguments], Arguments]] = {
    "tiny budget": lambda arguments: {"max_evals": 12 * len(arguments["bounds"])},
    "short budget": lambda arguments: {"max_evals": 60 * len(arguments["bounds"])},
    "loose εs1": _options(small_tol=0.01),
    "very loose εs1": _options(small_tol=0.1),
    "loose εs2": _options(flat_tol=1.0),
    "tight": lambda arguments: {"max_evals": 400} | _options(small_tol=0, flat_tol=0)(arguments),
    "eager degeneracy": _options(edge_ratio_tol=0.5, shape_tol=0.5),
    "wide": _widened(1e4),
    "very wide": _widened(1e7),
    "small penalty step": _options(penalties=0.0, penalty_step=1e-6, auto_penalty=False),
}


class Case(NamedTuple):
    task: str
    preset: str
    fault: str  # "" for a sound set-up
    repeat: int = 0

    def draw(self, purpose: str) -> int:
        return int(hashlib.sha256(f"{ROUND} {purpose} {self}".encode()).hexdigest()[:8], 16)

    @property
    def half(self) -> str:
        return "held-out" if self.draw("half") % 2 else "tuning"

    def arguments(self) -> Arguments:
        task, seed = TASKS[self.task], self.draw("seed")
        rng = np.random.default_rng([seed, 1])
        is_tuned = self.preset == "tuned"
        arguments = {
            "fun": (lambda x: task.fun(x) + rng.normal(0, task.noise)) if task.noise else task.fun,
            "bounds": task.bounds,
            "constraints": task.constraints,
            "max_evals": 500 * len(task.bounds),
            "seed": seed,
            "options": gbnm.Options.tuned() if is_tuned else gbnm.Options(**dict(task.options)),
        }
        return arguments | FAULTS[self.fault](arguments) if self.fault else arguments


def cases() -> Iterator[Case]:
    for name, task in TASKS.items():
        faults = [
            fault
            for fault in FAULTS
            if ("wide" not in fault or task.can_widen)
            and ("penalty" not in fault or task.constraints)
        ]
        for preset in ("papers", "tuned"):
            yield from (Case(name, preset, "", repeat) for repeat in range(SOUND_SEEDS))
            faulty = [Case(name, preset, fault) for fault in faults]
            yield from sorted(faulty, key=lambda case: case.draw("choice"))[:FAULTS_EACH]
