"""Everything that determines a run."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..engine.callbacks import Callback, snapshots
from ..engine.optimizer import Optimizer
from ..engine.options import Options
from ..problems import teaching
from ..problems.catalogue import PROBLEMS
from ..problems.problem import Problem
from ..problems.typed import Typed, typed_problem
from ..runs.recording import assemble
from ..runs.run import Labels, RunData

MAX_EVALS = 20_000
LONGEST_SHORT_RUN = 2000  # evaluations; such a run takes a fraction of a second
MAX_SEED = 2**32 - 1
MAX_PENALTY = 1e12
PROBLEM_KEYS = (*PROBLEMS, "typed")
_OPTION_NAMES = {each.name for each in fields(Options)}


@dataclass(frozen=True)
class Settings:
    """Hashable, so that it can key a cache, and picklable, so that a worker can run it."""

    problem_key: str = "f1"
    seed: int = 79  # a first screen that shows all three restarts and finds all four minima
    max_evals: int = 1000
    x0: tuple[float, ...] | None = None
    noise: float = teaching.DEFAULT_NOISE
    typed: Typed = field(default_factory=Typed)
    options: Options = field(default_factory=Options)

    @classmethod
    def of(cls, problem_key: str, **changes: Any) -> "Settings":
        """A problem with its own penalties, then any settings or options by name."""
        if problem_key not in PROBLEM_KEYS:
            raise ValueError(f"problem must be one of {', '.join(PROBLEMS)}, not {problem_key!r}")
        return cls().on_problem(problem_key).changed(**changes)

    @property
    def problem(self) -> Problem:
        if self.problem_key == "typed":
            return typed_problem(self.typed)
        if self.problem_key == "noisy":
            return teaching.noisy(self.noise)
        return PROBLEMS[self.problem_key]

    def value(self, name: str) -> Any:
        return getattr(self.options if name in _OPTION_NAMES else self, name)

    # Presets

    def papers(self) -> "Settings":
        """With the papers' method, and the problem's own λ and step."""
        problem = self.problem
        return replace(
            self, options=Options(penalties=problem.penalties, penalty_step=problem.penalty_step)
        )

    def tuned(self) -> "Settings":
        return replace(self, options=Options.tuned())

    def reset(self) -> "Settings":
        """The same problem with everything else at its default."""
        return Settings(self.problem_key, typed=self.typed).papers()

    # Changes

    def changed(self, **changes: Any) -> "Settings":
        """Change settings and options alike, by name."""
        options = {name: changes.pop(name) for name in list(changes) if name in _OPTION_NAMES}
        settings = replace(self, **changes)
        return (
            replace(settings, options=replace(settings.options, **options)) if options else settings
        )

    def with_value(self, name: str, value: Any) -> "Settings":
        """As a slider or a sweep sets it: one end of the start sizes pushes the other along."""
        changes = {name: value}
        if name == "min_start_size":
            changes["max_start_size"] = max(value, self.options.max_start_size)
        elif name == "max_start_size":
            changes["min_start_size"] = min(value, self.options.min_start_size)
        return self.changed(**changes)

    def on_problem(self, problem_key: str) -> "Settings":
        """The same options on another problem, which brings its own start and penalties."""
        moved = replace(self, problem_key=problem_key, x0=None)
        own = (moved.tuned() if self.options.auto_penalty else moved.papers()).options
        return moved.changed(penalties=own.penalties, penalty_step=own.penalty_step)

    def with_typed(self, typed: Typed) -> "Settings":
        """Keeps the start and λ for as long as they fit the edited problem."""
        edited = replace(self, typed=typed)
        if edited.problem.bounds != self.problem.bounds:
            edited = replace(edited, x0=None)
        if len(edited.problem.constraints) != len(self.problem.constraints):
            edited = edited.changed(penalties=0.0)
        return edited

    # Running

    def arguments(self) -> dict[str, Any]:
        """The arguments of `gbnm.minimize`."""
        start = {"x0": self.x0, "initial_simplex": None} if self.x0 else {}
        run = {"max_evals": self.max_evals, "seed": self.seed, "options": self.options}
        return self.problem.arguments() | start | run

    def run(self, callback: Callback | None = None) -> RunData:
        problem, optimizer = self.problem, Optimizer(**self.arguments())
        labels = Labels(problem.title, problem.names, problem.maximise)
        return assemble(optimizer, list(snapshots(optimizer, callback)), labels, self.seed)
