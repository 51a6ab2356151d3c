"""How a run ended and what its diagnosis finds, in the words of the app's controls."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from ...diagnosis import Finding, diagnose
from ...diagnosis.message import ENDINGS
from ...diagnosis.remedies import (
    Remedy,
    changed_options,
    in_python,
    is_a_switch_to_tuned,
    made_tuned,
)
from ...diagnosis.summary import termination_of
from ...formatting import number, point, setting
from ...runs.run import RunData
from ...settings.links import Query, to_query
from ...settings.parameters import PARAMETERS
from ...settings.settings import MAX_EVALS, Settings

_QUIET = ("budget", "stopped")


def outcome(run: RunData, settings: Settings | None) -> dict[str, Any]:
    """`settings` is None for a recording, whose remedies only Python can apply."""
    findings, ending = diagnose(run), termination_of(run)
    failure = next((each.trouble for each in findings if each.trouble.fails), None)
    text = failure.cause if failure else ""
    is_quiet = bool(failure and failure.kind in _QUIET)
    if ending == "callback" and not run.result.success:
        text = run.result.message  # it alone knows of an exception
        is_quiet = text.startswith(ENDINGS[None])
    return {
        "ending": ENDINGS[ending] if ending != "callback" else "The record ends here.",
        "failure": text,
        "quiet": is_quiet,
        "findings": [_worded(each, run, settings) for each in findings],
        "summary": _summary(run, findings),
    }


def _worded(finding: Finding, run: RunData, settings: Settings | None) -> dict[str, Any]:
    trouble = finding.trouble
    cured = settings and remedied(settings, finding.remedy)
    headline, stop, evidence = trouble.cause.partition(". ")
    return {
        "kind": trouble.kind,
        "serious": finding.serious,
        "step": finding.step,
        "headline": headline + stop.strip(),
        "evidence": evidence,
        "remedy": in_python(finding.remedy, run.options),
        "hint": trouble.hint,
        "change": _change(settings, cured) if settings and cured else "",
        "query": urlencode(to_query(cured)) if cured else "",
    }


def remedied(settings: Settings, remedy: Remedy) -> Settings | None:
    """None where the app has no control for the remedy, or none that reaches so far."""
    changes = dict(remedy)
    cured = replace(settings, options=changes.pop("options", settings.options))
    if "bounds" in changes and settings.problem_key == "typed":
        bounds = tuple((float(low), float(high)) for low, high in changes.pop("bounds"))
        cured = cured.with_typed(settings.typed._replace(bounds=bounds))
    if "x0" in changes:
        x0 = changes.pop("x0")
        cured = replace(cured, x0=None if x0 is None else tuple(map(float, x0)))
    cured = replace(cured, max_evals=min(changes.pop("max_evals", cured.max_evals), MAX_EVALS))
    changes.pop("initial_simplex", None)  # a start replaces it
    address = Query(to_query(cured))
    address.settings()
    return None if changes or address.faults or cured == settings else cured


def _change(old: Settings, new: Settings) -> str:
    if is_a_switch_to_tuned(new.options, old.options):
        parts, base = ["the Tuned preset"], made_tuned(old.options)
    else:
        parts, base = [], old.options
    for name, value in changed_options(new.options, base).items():
        known = PARAMETERS.get(name)
        parts.append(f"{known.short} = {setting(value)}" if known else "another starting λ")
    parts += [f"a budget of {new.max_evals:,}"] * (new.max_evals != old.max_evals)
    parts += ["other bounds"] * (new.typed != old.typed)
    parts += [f"a start at {point(new.x0)}"] if new.x0 and new.x0 != old.x0 else []
    return ", ".join(parts)


def _summary(run: RunData, findings: list[Finding]) -> list[tuple[str, str]]:
    result = run.result
    feasible = [each for each in result.optima if each.feasible]
    confirmed = sum(each.confirmed for each in feasible)
    return [
        ("Best value", number(run.sign * result.fun, 6) if result.feasible else "none feasible"),
        ("Feasible optima", f"{confirmed} confirmed, {len(feasible) - confirmed} possible"),
        ("Evaluations", f"{result.nfev:,}"),
        ("Serious findings", str(sum(each.serious for each in findings))),
    ]
