"""How a run terminated and what its diagnosis finds, in the words of the app's controls."""

from dataclasses import replace
from urllib.parse import urlencode

from ...diagnosis import Finding, diagnose
from ...diagnosis.follow_up import Advice, Files, follow_up_advice
from ...diagnosis.python_code import remedy_code
from ...diagnosis.remedies import Remedy, changed_options, is_a_switch_to_tuned, made_tuned
from ...diagnosis.wording import APP_NAMES, TERMINATIONS
from ...formatting import number, setting
from ...problems.typed import LARGEST_BOUND
from ...runs.run import RunData
from ...runs.stops import StopCount
from ...settings.links import Query, to_query
from ...settings.parameters import PARAMETERS
from ...settings.settings import MAX_EVALS, Settings
from ..records import scene as records

_ENDED_FROM_OUTSIDE = ("callback", "error", "unfinished")


def outcome(run: RunData, settings: Settings | None, files: Files | None = None) -> records.Outcome:
    """Return how the run as a whole went, as the player receives it.

    `settings` is None for a run that was recorded in Python, where the app cannot apply remedies.
    They are then given as Python that goes on from the run, and names its `files` if it has any.
    """
    findings = diagnose(run)
    failure, is_quiet = _failure(run, findings)
    is_cut = run.termination in _ENDED_FROM_OUTSIDE
    return records.Outcome(
        ending="The record ends here." if is_cut else TERMINATIONS[run.termination],
        failure=failure,
        quiet=is_quiet,
        findings=[_card(run, finding, settings, files) for finding in findings],
        summary=_figures(run, findings),
    )


def remedied(settings: Settings, remedy: Remedy) -> Settings | None:
    """Return the settings with the remedy applied, or None if the app's controls cannot do it."""
    changes = dict(remedy)
    cured = replace(settings, options=changes.pop("options", settings.options))
    if "bounds" in changes and settings.problem_key == "typed":
        bounds = tuple((float(low), float(high)) for low, high in changes.pop("bounds"))
        if any(abs(edge) > LARGEST_BOUND for side in bounds for edge in side):
            return None
        cured = cured.with_typed(settings.typed._replace(bounds=bounds))
    cured = replace(cured, max_evals=min(changes.pop("max_evals", cured.max_evals), MAX_EVALS))
    # Reading the settings back from their address finds any value that a control cannot reach.
    address = Query(to_query(cured))
    address.settings()
    return None if changes or address.faults or cured == settings else cured


def _failure(run: RunData, findings: list[Finding]) -> tuple[str, bool]:
    """Return why the answer cannot be used, or "", and whether the run merely needs more time."""
    if run.termination in _ENDED_FROM_OUTSIDE and not run.result.success:
        return run.result.message, run.termination == "unfinished"  # it names what ended the run
    failure = next((finding for finding in findings if finding.fails), None)
    if not failure:
        return "", False
    return failure.sentences(APP_NAMES).statement, failure.kind in ("budget", "stopped")


def _card(
    run: RunData, finding: Finding, settings: Settings | None, files: Files | None
) -> records.Finding:
    """Return a finding as the player shows it, with the address that applies its remedy."""
    cured = settings and remedied(settings, finding.remedy)
    change = _change(settings, cured) if settings and cured else ""
    words = finding.sentences(APP_NAMES)
    if settings:
        lead = f"Try {change}:" if change else "Try"
        advice = Advice(lead, remedy_code(finding.remedy, finding.options))
    else:
        advice = follow_up_advice(run, finding, files)
    return records.Finding(
        kind=finding.kind,
        serious=finding.serious,
        step=finding.step,
        headline=words.headline,
        evidence=words.evidence,
        lead=advice.lead,
        remedy=advice.code,
        hint=f"{advice.note} {words.hint}".strip(),
        change=change,
        query=urlencode(to_query(cured)) if cured else "",
    )


def _change(old: Settings, new: Settings) -> str:
    """Say what a remedy changes, such as "the Tuned preset, a budget of 600"."""
    if is_a_switch_to_tuned(new.options, old.options):
        parts, base = ["the Tuned preset"], made_tuned(old.options)
    else:
        parts, base = [], old.options
    for name, value in changed_options(new.options, base).items():
        known = PARAMETERS.get(name)
        parts.append(f"{known.short} = {setting(value)}" if known else "another starting λ")
    if new.max_evals != old.max_evals:
        parts.append(f"a budget of {new.max_evals:,}")
    if new.typed != old.typed:
        parts.append("other bounds")
    return ", ".join(parts)


def _figures(run: RunData, findings: list[Finding]) -> list[tuple[str, str]]:
    """Return the named figures by which the player compares a run before and after a remedy."""
    result = run.result
    count = StopCount.of(result.optima)
    return [
        ("Best value", number(run.sign * result.fun, 6) if result.feasible else "none feasible"),
        ("Feasible optima", f"{count.confirmed} confirmed, {count.possible} possible"),
        ("Evaluations", f"{result.nfev:,}"),
        ("Serious findings", str(sum(each.serious for each in findings))),
    ]
