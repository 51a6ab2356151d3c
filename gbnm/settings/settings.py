"""Everything that determines a run."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..engine.optimizer import Callback, Optimizer, snapshots
from ..engine.options import RETIRED, Options, warn_of_retired
from ..problems import teaching
from ..problems.catalogue import PROBLEMS
from ..problems.problem import Problem
from ..problems.typed import Typed, typed_problem
from ..runs.run import Labels, RunData
from ..storage.recording import assemble

MAX_EVALS = 20_000  # the largest budget that the app accepts
MAX_QUICK_EVALS = 2000  # a run of up to this many evaluations takes a fraction of a second
MAX_SEED = 2**32 - 1
MAX_PENALTY = 1e12  # the largest starting λ that the app accepts
PROBLEM_KEYS = (*PROBLEMS, "typed")
_OPTION_NAMES = {*(each.name for each in fields(Options)), *RETIRED}


@dataclass(frozen=True)
class Settings:
    """The problem, start, seed, budget and options of a run in the app.

    It is hashable, so that it can be a cache's key, and picklable, so that a worker can run it.
    """

    problem_key: str = "f1"
    seed: int = 79  # so that the first screen shows all three kinds of restart and all four minima
    max_evals: int = 1000
    x0: tuple[float, ...] | None = None
    noise: float = teaching.DEFAULT_NOISE  # used only by the problem "noisy"
    typed: Typed = field(default_factory=Typed)  # used only by the problem "typed"
    options: Options = field(default_factory=Options)

    @classmethod
    def of(cls, problem_key: str, **changes: Any) -> "Settings":
        """The settings for a problem with its own penalties, then `changes` as in `changed`."""
        if problem_key not in PROBLEM_KEYS:
            raise ValueError(f"problem must be one of {', '.join(PROBLEMS)}, not {problem_key!r}")
        return cls().on_problem(problem_key).changed(**changes)

    @property
    def problem(self) -> Problem:
        """The problem that `problem_key` names, built from `typed` or `noise` if it needs them."""
        if self.problem_key == "typed":
            return typed_problem(self.typed)
        if self.problem_key == "noisy":
            return teaching.noisy(self.noise)
        return PROBLEMS[self.problem_key]

    def value(self, name: str) -> Any:
        """The setting or the option of that name."""
        return getattr(self.options if name in _OPTION_NAMES else self, name)

    # Presets

    def papers(self) -> "Settings":
        """These settings with the papers' preset, and the problem's own λ and penalty step."""
        problem = self.problem
        return replace(
            self, options=Options(penalties=problem.penalties, penalty_step=problem.penalty_step)
        )

    def tuned(self) -> "Settings":
        """These settings with the tuned preset."""
        return replace(self, options=Options.tuned())

    def reset(self) -> "Settings":
        """The same problem with everything else at its default."""
        return Settings(self.problem_key, typed=self.typed).papers()

    # Changes

    def changed(self, **changes: Any) -> "Settings":
        """A copy with the given settings and options, which are both passed by name.

        A retired option is left out, with a warning.
        """
        warn_of_retired([name for name in changes if name in RETIRED])
        changes = {name: value for name, value in changes.items() if name not in RETIRED}
        options = {name: changes.pop(name) for name in list(changes) if name in _OPTION_NAMES}
        settings = replace(self, **changes)
        return (
            replace(settings, options=replace(settings.options, **options)) if options else settings
        )

    def with_value(self, name: str, value: Any) -> "Settings":
        """A copy with one value changed, as by a slider or a sweep.

        If one end of the range of start sizes passes the other, it pushes that end along.
        """
        changes = {} if name in RETIRED else {name: value}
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

    def with_enough_budget(self) -> "Settings":
        """A copy whose budget is at least what its problem needs for an answer."""
        return replace(self, max_evals=max(self.max_evals, self.problem.least_budget))

    def with_typed(self, typed: Typed) -> "Settings":
        """A copy with an edited typed problem.

        The start is dropped if the bounds change, and λ is reset if the number of constraints does.
        """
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
        """Run the method with these settings, and return the recorded run."""
        problem, optimizer = self.problem, Optimizer(**self.arguments())
        labels = Labels(problem.title, problem.names, problem.maximise)
        return assemble(optimizer, list(snapshots(optimizer, callback)), labels, self.seed)
