"""Scenarios: small TOML files that set up a run and stop it where there is something to see."""

import os
import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..paths import ASSETS, LESSONS_VARIABLE
from ..runs.io.decoding import decode
from ..settings.links import Query
from ..settings.parameters import MAIN_PARAMETERS
from ..settings.settings import Settings

CHAPTERS = ("The problem", "The moves", "When a search ends", "Restarts and φ", "Constraints")
PANELS = (
    *("landscape", "magnifier", "density", "charts"),
    *("why", "flow", "tests", "ledger", "optima"),
)
ACTIVITIES = ("blind", "simplex", "restart")
PROGRAMMES = ("run", "pair", "methods", "climb")

_REQUIRED = ("title", "text", "settings")
_FIELDS = {
    **dict.fromkeys(("title", "text", "question", "answer", "chapter"), str),
    **dict.fromkeys(("dial", "activity", "programme"), str),
    **dict.fromkeys(("step", "from_step"), int),
    **dict.fromkeys(("shows", "panels", "zoom", "choices"), list),
    **dict.fromkeys(("minima", "penalised"), bool),
    "settings": dict,
}
_KINDS = {str: "text", int: "a step number", dict: "a table", list: "a list", bool: "true or false"}
_ONE_OF = {
    "dial": MAIN_PARAMETERS,
    "activity": ACTIVITIES,
    "programme": PROGRAMMES,
    "panels": PANELS,
}
_MOST_PANELS = 3
# Hidden files, and what systems and editors leave beside a file: ._a.toml, .#a.toml, ~$a.toml.
_NOT_A_SCENARIO = (".", "~")


class Choice(NamedTuple):
    text: str
    feedback: str
    right: bool = False


@dataclass(frozen=True)
class Lesson:
    """docs/teaching.md describes the fields."""

    key: str
    title: str
    text: str
    settings: Settings
    b: Settings  # the other run of a pair
    question: str = ""
    answer: str = ""
    choices: tuple[Choice, ...] = ()
    step: int = 0
    from_step: int = 0  # where a replay begins
    shows: tuple[str, ...] = ()  # events of `ledger.events` at `step`, which a test checks
    chapter: str = "More lessons"
    panels: tuple[str, ...] = ("landscape", "magnifier", "density")
    zoom: tuple[float, ...] = ()
    minima: bool = False
    penalised: bool = False
    dial: str = ""
    activity: str = ""
    programme: str = "run"

    @property
    def is_plain(self) -> bool:
        """The Explorer can show it too."""
        return self.programme == "run" and not self.activity


def all_lessons(own: Path | None = None) -> tuple[dict[str, Lesson], list[str]]:
    """By key, in the order of the course; and a notice for each file that could not be read."""
    folders = [ASSETS / "scenarios"]
    if folder := own or os.environ.get(LESSONS_VARIABLE):
        folders.append(Path(folder))
    scenarios, notices = {}, []
    for path in (path for folder in folders for path in _scenario_files(folder)):
        try:
            scenario = _cached(path, path.stat().st_mtime_ns)
            scenarios[scenario.key] = scenario
        except (OSError, ValueError) as error:
            notices.append(f"The scenario {path.name} is left out: {error}")
    chapters = [*CHAPTERS, *(each.chapter for each in scenarios.values())]
    ordered = sorted(scenarios.values(), key=lambda each: chapters.index(each.chapter))
    return {each.key: each for each in ordered}, notices


def _scenario_files(folder: Path) -> list[Path]:
    paths = sorted(folder.glob("*.toml"))
    return [path for path in paths if not path.name.startswith(_NOT_A_SCENARIO)]


@lru_cache(maxsize=256)
def _cached(path: Path, modified: int) -> Lesson:
    return read_lesson(path)


def read_lesson(path: Path) -> Lesson:
    fields = tomllib.loads(decode(path.read_bytes()))
    if missing := [name for name in _REQUIRED if name not in fields]:
        raise ValueError(f"it has no {', '.join(missing)}")
    for name, value in fields.items():
        _check(name, value)
    fields = {name: _tidy(value) for name, value in fields.items()}
    fields["settings"], fields["b"] = _settings(fields["settings"])
    fields["choices"] = tuple(map(_choice, fields.get("choices", ())))
    # The number in front of a file's name orders its chapter; links do not depend on it.
    scenario = Lesson(path.stem.lstrip("0123456789").lstrip("-") or path.stem, **fields)
    _check_together(scenario)
    return scenario


def _tidy(value: Any) -> Any:
    if isinstance(value, str):
        return " ".join(value.split())
    return tuple(value) if isinstance(value, list) else value


def _check(name: str, value: Any) -> None:
    if name not in _FIELDS:
        raise ValueError(f"{name} is not one of {', '.join(_FIELDS)}")
    if type(value) is not _FIELDS[name] or (type(value) is int and value < 0):
        raise ValueError(f"{name} must be {_KINDS[_FIELDS[name]]}")
    for each in value if isinstance(value, list) else [value]:
        if name in _ONE_OF and each not in _ONE_OF[name]:
            raise ValueError(f"{name} must be one of {', '.join(_ONE_OF[name])}, not {each!r}")


def _choice(table: Any) -> Choice:
    types = {"text": str, "feedback": str, "right": bool}
    is_sound = isinstance(table, dict) and {"text", "feedback"} <= set(table)
    if not is_sound or any(type(value) is not types.get(name) for name, value in table.items()):
        raise ValueError("each of choices needs text and feedback, and may have right = true")
    return Choice(**{name: _tidy(value) for name, value in table.items()})


def _check_together(scenario: Lesson) -> None:
    zoom, problem = scenario.zoom, scenario.settings.problem
    is_window = len(zoom) == 4 and all(type(edge) in (int, float) for edge in zoom)
    if zoom and not (
        is_window and -1e300 < zoom[0] < zoom[1] < 1e300 and -1e300 < zoom[2] < zoom[3] < 1e300
    ):
        raise ValueError("zoom must be [left, right, bottom, top], in the variables' units")
    if not 1 <= len(scenario.panels) <= _MOST_PANELS:
        raise ValueError(f"panels must name from 1 to {_MOST_PANELS} panels")
    if scenario.choices and not (
        scenario.question and any(each.right for each in scenario.choices)
    ):
        raise ValueError("choices need a question, and one of them needs right = true")
    if scenario.activity and (len(problem.bounds) != 2 or problem.constraints):
        raise ValueError("an activity needs a problem of two variables, without constraints")
    if scenario.programme == "climb" and problem.key != "rosenbrock":
        raise ValueError('the programme climb needs problem = "rosenbrock"')


def _settings(table: dict[str, Any]) -> tuple[Settings, Settings]:
    as_text = {
        name: ",".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in table.items()
    }
    query = Query(as_text)
    settings = query.settings()
    b = query.options(settings, prefix="b_")
    problems = query.faults + [f"{name} is not a setting" for name in query.unread()]
    if problems:
        raise ValueError("; ".join(problems))
    return settings, b
