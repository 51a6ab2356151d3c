"""How a run ended, in the words of the app's controls."""

from typing import Any

from ..engine.options import Options
from ..engine.remedies import Remedy, changed_options, is_a_switch_to_tuned
from ..engine.result import ENDINGS
from ..engine.troubles import troubles
from ..runs.account import account_of
from ..runs.numbers import setting
from ..runs.run import RunData
from ..settings.parameters import PARAMETERS


def outcome(run: RunData, has_controls: bool = True) -> dict[str, Any]:
    account = account_of(run)
    failure = next((each for each in troubles(account) if each.fails), None)
    if not has_controls and not run.result.success:
        text = run.result.message  # it alone knows of an exception
    elif not has_controls and failure:
        text = failure.text(run.options)
    elif failure:
        advice = f"Try {in_the_app(failure.remedy, run.options)}." if failure.remedy else ""
        text = " ".join(filter(None, (failure.cause, advice, failure.hint.replace("_", " "))))
    else:
        text = ""
    is_quiet = bool(failure and failure.kind == "budget")
    return {"ending": ENDINGS[account.ending], "failure": text, "quiet": is_quiet}


def in_the_app(remedy: Remedy, options: Options) -> str:
    new: Options = remedy.get("options", options)
    if is_a_switch_to_tuned(new, options):
        parts = ["the Tuned preset"]
    else:
        changes = changed_options(new, options).items()
        parts = [f"{PARAMETERS[name].short} = {setting(value)}" for name, value in changes]
    if "max_evals" in remedy:
        parts.append(f"a budget of {remedy['max_evals']:,}")
    return " and ".join(parts)
