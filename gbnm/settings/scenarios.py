"""Scenarios: small TOML files that set up a run and stop it where there is something to see."""

import os
import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..paths import ASSETS, SCENARIOS_VARIABLE
from ..runs.decoding import decode
from .links import Query
from .settings import Settings

_REQUIRED = {
    "title": str,
    "text": str,
    "question": str,
    "answer": str,
    "step": int,
    "settings": dict,
}
_OPTIONAL = {"from_step": int, "shows": list}
# Hidden files, and what systems and editors leave beside a file: ._a.toml, .#a.toml, ~$a.toml.
_NOT_A_SCENARIO = (".", "~")


@dataclass(frozen=True)
class Scenario:
    key: str
    title: str
    text: str
    question: str
    answer: str
    settings: Settings
    step: int
    from_step: int = 0  # where a replay begins
    shows: tuple[str, ...] = ()  # events of `ledger.events` at `step`, which a test checks


def all_scenarios() -> tuple[dict[str, Scenario], list[str]]:
    """The scenarios by key, and a notice for each file that could not be read."""
    folders = [ASSETS / "scenarios"]
    if own := os.environ.get(SCENARIOS_VARIABLE):
        folders.append(Path(own))
    scenarios, notices = {}, []
    for path in (path for folder in folders for path in _scenario_files(folder)):
        try:
            scenario = _cached(path, path.stat().st_mtime_ns)
            scenarios[scenario.key] = scenario
        except (OSError, ValueError) as error:
            notices.append(f"The scenario {path.name} is left out: {error}")
    return scenarios, notices


def _scenario_files(folder: Path) -> list[Path]:
    paths = sorted(folder.glob("*.toml"))
    return [path for path in paths if not path.name.startswith(_NOT_A_SCENARIO)]


@lru_cache(maxsize=256)
def _cached(path: Path, modified: int) -> Scenario:
    return read_scenario(path)


def read_scenario(path: Path) -> Scenario:
    fields = tomllib.loads(decode(path.read_bytes()))
    known = _REQUIRED | _OPTIONAL
    if missing := [name for name in _REQUIRED if name not in fields]:
        raise ValueError(f"it has no {', '.join(missing)}")
    for name, value in fields.items():
        if name not in known:
            raise ValueError(f"{name} is not one of {', '.join(known)}")
        if type(value) is not known[name] or (isinstance(value, int) and value < 0):
            kind = {str: "text", int: "a step number", dict: "a table", list: "a list"}[known[name]]
            raise ValueError(f"{name} must be {kind}")
    fields |= {name: " ".join(fields[name].split()) for name in known if known[name] is str}
    fields |= {"settings": _settings(fields["settings"]), "shows": tuple(fields.get("shows", ()))}
    # The number in front of a file's name orders the menu; links do not depend on it.
    return Scenario(path.stem.lstrip("0123456789").lstrip("-") or path.stem, **fields)


def _settings(table: dict[str, Any]) -> Settings:
    as_text = {
        name: ",".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in table.items()
    }
    query = Query(as_text)
    settings = query.settings()
    problems = query.faults + [f"{name} is not a setting" for name in query.unread()]
    if problems:
        raise ValueError("; ".join(problems))
    return settings
