"""Settings as the Python lines that repeat their run."""

from ..diagnosis.python_code import options_code
from ..problems.formula import Formula
from .settings import Settings


def python_lines(settings: Settings) -> str:
    """Return a script that repeats the run of `settings` and prints its answer.

    Whatever a user typed appears only through `repr`, so it stays text and never becomes code.
    """
    problem, head = settings.problem, ["import gbnm"]
    if settings.problem_key == "typed":
        head += ["", f"f = gbnm.parse_formula({settings.typed.formula!r}, warn=False)"]
        arguments = ["lambda x: -f(x)" if problem.maximise else "f", repr(list(problem.bounds))]
        if problem.constraints:
            lines = (
                f"        gbnm.{g!r},\n" for g in problem.constraints if isinstance(g, Formula)
            )
            arguments.append(f"constraints=[\n{''.join(lines)}    ]")
    else:
        is_noisy = settings.problem_key == "noisy"
        source = f"noisy({settings.noise!r})" if is_noisy else f"PROBLEMS[{problem.key!r}]"
        head += [
            f"from gbnm.problems import {'noisy' if is_noisy else 'PROBLEMS'}",
            "",
            f"problem = {source}",
        ]
        arguments = ["problem.fun", "problem.bounds"]
        arguments += ["constraints=problem.constraints"] * bool(problem.constraints)
        arguments += ["initial_simplex=problem.initial_simplex"] * bool(
            problem.initial_simplex and not settings.x0
        )
    arguments += [f"x0={settings.x0!r}"] * bool(settings.x0)
    arguments += [
        f"max_evals={settings.max_evals}",
        f"seed={settings.seed}",
        f"options={options_code(settings.options)}",
    ]
    call = ["result = gbnm.minimize(", *(f"    {argument}," for argument in arguments), ")"]
    return "\n".join([*head, *call, f"print(result.x, {'-' * problem.maximise}result.fun)", ""])
