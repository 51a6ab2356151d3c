"""Whether a call may go on from a file, and with what."""

from collections.abc import Iterator
from dataclasses import asdict

from ..run import Setup
from .journal import Journal
from .replay import retraced


def resumed(saved: Journal, asked: Setup, name: str, has_seed: bool, has_names: bool) -> Setup:
    """`asked`, with the file's seed and names where the caller has given none."""
    old = saved.setup
    setup = asked if has_seed else asked._replace(seed=old.seed)
    faults = list(_differences(saved, setup)) or list(_other_steps(saved, setup))
    if faults:
        raise ValueError(f"Cannot resume {name}: {'; '.join(faults)}. The file is unchanged.")
    count = len(saved.evaluations[0].constraints) if saved.evaluations else None
    names = old.labels.constraint_names if len(old.labels.constraint_names) == count else ()
    labels = asked.labels._replace(
        variables=(asked if has_names else old).labels.variables,
        maximise=old.labels.maximise,
        constraint_names=asked.labels.constraint_names or names,
    )
    return setup._replace(labels=labels)


def _differences(saved: Journal, asked: Setup) -> Iterator[str]:
    old = saved.setup
    if old.seed is None:
        yield "its seed was not an integer, so its steps cannot be taken again"
        return
    pairs = {
        "bounds": (old.bounds.tolist(), asked.bounds.tolist()),
        "seed": (old.seed, asked.seed),
    }
    for option, value in asdict(old.options).items():
        pairs[f"options.{option}"] = (value, getattr(asked.options, option))
    assert asked.call
    if old.call:
        pairs["x0"] = (old.call.x0, asked.call.x0)
        pairs["initial_simplex"] = (old.call.initial_simplex, asked.call.initial_simplex)
    for argument, (was, now) in pairs.items():
        if was != now:
            yield f"it ran with {argument} = {was!r}, not {now!r}"
    if asked.max_evals < old.max_evals:
        yield f"max_evals may grow from its {old.max_evals:,}, not shrink to {asked.max_evals:,}"
    yield from _other_constraints(saved, asked)


def _other_constraints(saved: Journal, asked: Setup) -> Iterator[str]:
    assert asked.call
    call, functions = saved.setup.call, asked.call.constraint_functions
    if call and call.constraint_functions != functions:
        yield f"it ran with {call.constraint_functions} functions as constraints, not {functions}"
    elif saved.evaluations:
        count, names = len(saved.evaluations[0].constraints), asked.labels.constraint_names
        # One function may return several values, so without `call` only this much is certain.
        if not call and (functions > count or (count and not functions)):
            yield f"it ran with {count} constraints, not {functions}"
        elif names and len(names) != count:
            yield f"it has {count} constraints, but constraint_names has {len(names)}"


def _other_steps(saved: Journal, setup: Setup) -> Iterator[str]:
    same = retraced(setup, saved.evaluations)
    if same == len(saved.evaluations):
        return
    if not saved.setup.call and same <= len(setup.bounds):
        yield "it began with another simplex, so x0 or initial_simplex is not the same"
    else:
        yield (
            f"this gbnm, on this machine, takes other steps after {same:,} of its "
            f"{len(saved.evaluations):,} evaluations. Resume it with the release and the machine "
            "that began it, or start a new file with x0=gbnm.load(path).result.x"
        )
