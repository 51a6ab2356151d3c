"""Checking that a call of `gbnm.record` continues the same run as the file that it resumes."""

from collections.abc import Iterator
from dataclasses import asdict

from ...engine.options import retired_in_use
from ..run import Setup
from .journal import Journal
from .replay import count_replayable

_WAYS_ON = (
    "Resume it with the release and the machine that began it, or start a new file with "
    "x0=gbnm.load(path).result.x"
)


def resumed_setup(
    saved: Journal, requested: Setup, name: str, *, has_seed: bool, has_names: bool
) -> Setup:
    """The setup to resume with: `requested`, with the file's seed and names where none were given.

    Raises a ValueError that lists the differences if the call would not repeat the saved
    evaluations. `name` is what that error calls the file.
    """
    old = saved.setup
    setup = requested if has_seed else requested._replace(seed=old.seed)
    faults = list(_argument_differences(saved, setup)) or list(_replay_differences(saved, setup))
    if faults and (retired := retired_in_use(old.options)):
        faults = [
            f"it ran with retired options ({', '.join(retired)}), so this gbnm cannot take its "
            f"steps again. {_WAYS_ON}"
        ]
    if faults:
        raise ValueError(f"Cannot resume {name}: {'; '.join(faults)}. The file is unchanged.")
    count = len(saved.evaluations[0].constraints) if saved.evaluations else None
    names = old.labels.constraint_names if len(old.labels.constraint_names) == count else ()
    labels = requested.labels._replace(
        variables=(requested if has_names else old).labels.variables,
        maximise=old.labels.maximise,
        constraint_names=requested.labels.constraint_names or names,
    )
    return setup._replace(labels=labels)


def _argument_differences(saved: Journal, requested: Setup) -> Iterator[str]:
    """A clause for each argument that differs from the file's in a way that prevents resuming."""
    old = saved.setup
    if old.seed is None:
        yield "its seed was not an integer, so its steps cannot be taken again"
        return
    pairs = {
        "bounds": (old.bounds.tolist(), requested.bounds.tolist()),
        "seed": (old.seed, requested.seed),
    }
    for option, value in asdict(old.options).items():
        pairs[f"options.{option}"] = (value, getattr(requested.options, option))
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


def _constraint_differences(saved: Journal, requested: Setup) -> Iterator[str]:
    """A clause, if the number of constraints or of their names does not fit the file."""
    assert requested.call
    call, functions = saved.setup.call, requested.call.constraint_functions
    if call and call.constraint_functions != functions:
        yield f"it ran with {call.constraint_functions} functions as constraints, not {functions}"
    elif saved.evaluations:
        count, names = len(saved.evaluations[0].constraints), requested.labels.constraint_names
        # One function may return several values, so without `call` only this much is certain.
        if not call and (functions > count or (count and not functions)):
            yield f"it ran with {count} constraints, not {functions}"
        elif names and len(names) != count:
            yield f"it has {count} constraints, but constraint_names has {len(names)}"


def _replay_differences(saved: Journal, setup: Setup) -> Iterator[str]:
    """A clause, if replaying with `setup` asks for other points than the saved ones."""
    same = count_replayable(setup, saved.evaluations)
    if same == len(saved.evaluations):
        return
    if not saved.setup.call and same <= len(setup.bounds):
        yield "it began with another simplex, so x0 or initial_simplex is not the same"
    else:
        yield (
            f"this gbnm, on this machine, takes other steps after {same:,} of its "
            f"{len(saved.evaluations):,} evaluations. {_WAYS_ON}"
        )
