"""Everything that determines a run."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..engine.options import Options
from ..problems import teaching
from ..problems.catalogue import PROBLEMS
from ..problems.problem import Problem
from .run import Labels, Run, record_run

MAX_EVALS = 20_000
MAX_SEED = 2**32 - 1
MAX_PENALTY = 1e12


@dataclass(frozen=True)
class Settings:
    """Hashable, so that it can key a cache, and picklable, so that a worker can run it."""

    problem_key: str = "f1"
    seed: int = 79  # a first screen that shows all three restarts and finds all four minima
    max_evals: int = 1000
    x0: tuple[float, ...] | None = None
    noise: float = teaching.DEFAULT_NOISE
    options: Options = field(default_factory=Options)

    @classmethod
    def of(cls, problem_key: str, **changes: Any) -> "Settings":
        """A problem with its own penalties, then any settings or options by name."""
        return cls().on_problem(problem_key).changed(**changes)

    @property
    def problem(self) -> Problem:
        if self.problem_key == "noisy":
            return teaching.noisy(self.noise)
        return PROBLEMS[self.problem_key]

    @property
    def default_options(self) -> Options:
        return Options(penalties=self.problem.penalties, penalty_step=self.problem.penalty_step)

    def on_problem(self, problem_key: str) -> "Settings":
        """The same options on another problem, which brings its own start and penalties."""
        moved = replace(self, problem_key=problem_key, x0=None)
        own = moved.default_options
        return moved.changed(penalties=own.penalties, penalty_step=own.penalty_step)

    def reset(self) -> "Settings":
        """The same problem with everything else at its default."""
        return Settings().on_problem(self.problem_key)

    def changed(self, **changes: Any) -> "Settings":
        """Change settings and options alike, by name."""
        options = {name: changes.pop(name) for name in list(changes) if name in _OPTION_NAMES}
        settings = replace(self, **changes)
        return replace(settings, options=replace(settings.options, **options))

    def with_value(self, name: str, value: Any) -> "Settings":
        """As a slider or a sweep sets it: one end of the start sizes pushes the other along."""
        changes = {name: value}
        if name == "min_start_size":
            changes["max_start_size"] = max(value, self.options.max_start_size)
        elif name == "max_start_size":
            changes["min_start_size"] = min(value, self.options.min_start_size)
        return self.changed(**changes)

    def value(self, name: str) -> Any:
        return getattr(self.options if name in _OPTION_NAMES else self, name)

    def arguments(self) -> dict[str, Any]:
        """The arguments of `gbnm.minimize`."""
        start = {"x0": self.x0, "initial_simplex": None} if self.x0 else {}
        run = {"max_evals": self.max_evals, "seed": self.seed, "options": self.options}
        return self.problem.arguments() | start | run

    def run(self) -> Run:
        problem = self.problem
        labels = Labels(problem.title, problem.names, problem.maximise)
        return record_run(labels, **self.arguments())


_OPTION_NAMES = {each.name for each in fields(Options)}
