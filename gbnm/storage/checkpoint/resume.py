"""Deciding how a call of `gbnm.record` goes on from the file that it resumes, if it may."""

from collections.abc import Iterator
from dataclasses import asdict, replace

from ...engine.evaluation.checks import warn_caller
from ...engine.options import retired_in_use
from ...runs.run import Labels, RunData, Setup
from ..earlier import earlier_from_run
from .journal import Journal
from .replay import count_replayable, run_of


def resumed(
    saved: RunData | Journal, requested: Setup, name: str, *, has_seed: bool, has_names: bool
) -> Journal | RunData:
    """Return the journal to replay and continue, with the file's seed and names if none are given.

    If the file's steps cannot be retraced, its evaluations become the journal's earlier points; or,
    with no budget left, the saved run itself is returned. Raises a ValueError if the call asks for
    another run than the file's. `name` is what errors and warnings call the file.
    """
    journal = saved if isinstance(saved, Journal) else Journal.of(saved)
    old = journal.setup
    if not has_seed and old.seed is not None:
        requested = requested._replace(seed=old.seed)
    if faults := list(_argument_differences(journal, requested)):
        raise _refusal(name, faults)
    setup = requested._replace(labels=_labels(journal, requested, has_names), earlier=old.earlier)
    same = count_replayable(setup, journal.evaluations)
    is_retraced = same == len(journal.evaluations)
    if not (is_retraced or old.call or old.seed is None) and same <= len(setup.bounds):
        raise _refusal(name, ["it began with another simplex, so x0 or initial_simplex differs"])
    if requested.labels.title != old.labels.title:
        warn_caller(
            f"{name} was recorded with the function {old.labels.title!r}, and is resumed with "
            f"{requested.labels.title!r}. It keeps its title and its values, which is right only "
            "if the two compute the same. If they do not, start again with a new path."
        )
    if is_retraced:
        return Journal(setup, journal.evaluations)
    run = run_of(saved) if isinstance(saved, Journal) else saved
    return _gone_on_from(run, journal.spent, setup, name)


def _gone_on_from(run: RunData, spent: int, setup: Setup, name: str) -> Journal | RunData:
    """Return a journal with the run's evaluations as earlier points, and warn that this is so."""
    cause = f"This gbnm, on this machine, cannot retrace the steps of {name}"
    if spent >= setup.max_evals:
        warn_caller(
            f"{cause}, and its budget is spent, so the run is returned as it was saved. A larger "
            "max_evals goes on from its evaluations, as earlier points."
        )
        return run
    warn_caller(
        f"{cause}. The run goes on from its {spent:,} evaluations, as earlier points, with the "
        f"{setup.max_evals - spent:,} that are left of the budget."
    )
    earlier = earlier_from_run(run, run.setup)
    return Journal(setup._replace(earlier=replace(earlier, spent=spent)), [])


def _refusal(name: str, faults: list[str]) -> ValueError:
    """The error that gives the first of the differences, and the way to go on all the same."""
    others = f" (the first of {len(faults)} differences)" if faults[1:] else ""
    return ValueError(
        f"Cannot resume {name}: {faults[0]}{others}. The file is unchanged; to go on from its "
        "evaluations, pass it as earlier=, with a new path."
    )


def _labels(saved: Journal, requested: Setup, has_names: bool) -> Labels:
    """The file's labels, with any names that the call gives in place of its own."""
    old = saved.setup.labels
    names = old.constraint_names if len(old.constraint_names) == saved.constraint_count else ()
    return old._replace(
        variables=requested.labels.variables if has_names else old.variables,
        constraint_names=requested.labels.constraint_names or names,
    )


def _argument_differences(saved: Journal, requested: Setup) -> Iterator[str]:
    """A clause for each argument that differs from the file's in a way that prevents resuming."""
    old = saved.setup
    pairs: dict[str, tuple[object, object]] = {
        "bounds": (old.bounds.tolist(), requested.bounds.tolist())
    }
    if old.seed is not None:
        pairs["seed"] = (old.seed, requested.seed)
    for option, value in asdict(old.options).items():
        pairs[f"options.{option}"] = (value, getattr(requested.options, option))
    if retired_in_use(old.options):
        # Gradient steps do the retired options' work in `Options.tuned()`, so the very call that
        # began the file asks for them.
        del pairs["options.gradient_steps"]
    assert requested.call
    if old.call:
        pairs["x0"] = (old.call.x0, requested.call.x0)
        pairs["initial_simplex"] = (old.call.initial_simplex, requested.call.initial_simplex)
    for argument, (was, now) in pairs.items():
        if was != now:
            yield f"it ran with {argument} = {was!r}, not {now!r}"
    if requested.max_evals < old.max_evals:
        yield (
            f"max_evals may grow from its {old.max_evals:,}, not shrink to {requested.max_evals:,}"
        )
    yield from _constraint_differences(saved, requested)
    if requested.earlier and not (old.earlier and old.earlier.includes(requested.earlier.x).all()):
        yield "earlier has points that it did not begin with"


def _constraint_differences(saved: Journal, requested: Setup) -> Iterator[str]:
    """A clause, if the number of constraints or of their names does not fit the file."""
    assert requested.call
    call, functions = saved.setup.call, requested.call.constraint_functions
    if call and call.constraint_functions != functions:
        yield f"it ran with {call.constraint_functions} functions as constraints, not {functions}"
    elif (count := saved.constraint_count) is not None:
        names = requested.labels.constraint_names
        # One function may return several values, so without `call` only this much is certain.
        if not call and (functions > count or (count and not functions)):
            yield f"it ran with {count} constraints, not {functions}"
        elif names and len(names) != count:
            yield f"it has {count} constraints, but constraint_names has {len(names)}"
