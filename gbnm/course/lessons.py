"""Reads lessons: small TOML files that set up a run and stop it where there is something to see."""

import os
import re
import tomllib
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..paths import ASSETS, LESSONS_VARIABLE
from ..player.lesson import Choice, Landmark, Lesson
from ..player.requests import read_rival
from ..player.sliders import SLIDING
from ..settings.links import Query, as_text
from ..settings.parameters import MAIN_PARAMETERS
from ..storage.decoding import decode
from .file_names import as_key, distinct_keys, key_of, lesson_files, released_key

CHAPTERS = (
    *("The problem", "The moves", "When a search ends"),
    *("Restarts and φ", "Constraints", "Choosing a method"),
)
PANELS = (
    *("landscape", "magnifier", "density", "charts", "rule", "bells"),
    *("why", "flow", "tests", "ledger", "optima"),
)
ACTIVITIES = ("blind", "simplex", "restart", "test")
PROGRAMMES = ("run", "pair", "methods", "climb", "race")
_RACE_PANELS = ("landscape", "charts")  # the others need more than a side's evaluations

_REQUIRED = ("title", "text", "settings")
_FIELD_TYPES = {
    **dict.fromkeys(("title", "text", "question", "answer", "chapter"), str),
    **dict.fromkeys(("dial", "activity", "programme"), str),
    **dict.fromkeys(("step", "from_step", "to_step"), int),
    "dial_answer": float,
    **dict.fromkeys(("shows", "panels", "zoom", "choices"), list),
    **dict.fromkeys(("minima", "penalised", "hold_back", "curve"), bool),
    **dict.fromkeys(("settings", "formerly"), dict),
}
_TYPE_NAMES = {
    str: "text",
    int: "a step number",
    float: "a number",
    dict: "a table",
    list: "a list",
    bool: "true or false",
}
_ALLOWED_VALUES = {
    "dial": (*MAIN_PARAMETERS, "penalties"),
    "activity": ACTIVITIES,
    "programme": PROGRAMMES,
    "panels": PANELS,
}
_DEFAULTS = {"dial": ""}  # with which a former key can go without its lesson's slider
_STRETCH = ("from_step", "to_step")
_LANDMARK = re.compile(r"(start|end) of search ([1-9][0-9]{0,5})")
_MOST_PANELS = 3
_FURTHEST_ZOOM = 1e300  # keeps the width of a zoom finite
_ABOUT_THE_QUESTION = ("question", "answer", "choices", "hold_back", "to_step", "dial_answer")


def all_lessons(own: Path | None = None) -> tuple[dict[str, Lesson], list[str]]:
    """Return the lessons by key, in the course's order, and notices of what is amiss in the files.

    The built-in lessons are joined by those in the folder `own`, or else in the folder that the
    environment names.
    """
    folders = [ASSETS / "scenarios"]
    if folder := own or os.environ.get(LESSONS_VARIABLE):
        folders.append(Path(folder))
    read, notices = {}, []
    for path in (path for folder in folders for path in lesson_files(folder)):
        try:
            read[path] = _read_cached(path, path.stat().st_mtime_ns)
        except (OSError, ValueError) as error:
            notices.append(f"The lesson {path.name} is left out: {error}")
    keys = distinct_keys(list(read))
    owners = {key: path for path, key in keys.items()}
    notices += [
        f"The lessons {path.name} and {owners[lesson.key].name} both ask for the key {lesson.key}, "
        f"so {path.name} has the key {keys[path]}. Rename a file of yours to settle it."
        for path, lesson in read.items()
        if keys[path] != lesson.key
    ]
    lessons = [lesson.with_key(keys[path]) for path, lesson in read.items()]
    chapters = [*CHAPTERS, *(each.chapter for each in lessons)]
    lessons.sort(key=lambda each: chapters.index(each.chapter))
    return {each.key: each for each in lessons}, notices


@lru_cache(maxsize=256)
def _read_cached(path: Path, modified: int) -> Lesson:
    """Read a lesson. `modified` is only part of the cache's key, so that an edit is seen."""
    return read_lesson(path)


def read_lesson(path: Path) -> Lesson:
    """Return the lesson in a file, or raise a `ValueError` that names its first mistake."""
    fields = tomllib.loads(decode(path.read_bytes()))
    lesson = _lesson(key_of(path), fields)
    formerly = [_former(lesson, fields, *each) for each in fields.get("formerly", {}).items()]
    if released_key(path).strip() != lesson.key:
        formerly.append(replace(lesson, former_key=released_key(path)))
    return replace(lesson, formerly=tuple(formerly))


def _lesson(key: str, fields: dict[str, Any]) -> Lesson:
    """Return the lesson with these fields, apart from `formerly`."""
    if missing := [name for name in _REQUIRED if name not in fields]:
        raise ValueError(f"it has no {', '.join(missing)}")
    for name, value in fields.items():
        _check_field(name, value)
    fields = {name: _tidy(value) for name, value in fields.items() if name != "formerly"}
    fields |= _settings(fields["settings"])
    if fields.get("programme") == "race":
        fields.setdefault("panels", _RACE_PANELS)
    fields["choices"] = tuple(_choice(each) for each in fields.get("choices", ()))
    fields |= {name: _landmark(name, fields) for name in _STRETCH if type(fields.get(name)) is str}
    if "dial_answer" in fields:
        fields["dial_answer"] = _stop(fields.get("dial", ""), fields["dial_answer"])
    lesson = Lesson(key, **fields)
    _check_combination(lesson)
    return lesson


def _former(lesson: Lesson, fields: dict[str, Any], key: str, changes: Any) -> Lesson:
    """Return what a former `key` opens: the lesson of these `fields`, with `changes` to them."""
    try:
        if not isinstance(changes, dict) or key != as_key(key):
            raise ValueError("it must be a table, named by a key in lower case")
        for name, value in changes.items():
            _check_field(name, value)
        kept, settings = dict(fields), changes.get("settings", {})
        if "text" in changes:  # the question was about the other text
            kept = {name: kept[name] for name in kept if name not in _ABOUT_THE_QUESTION}
        if not {"problem", "formula"} & set(settings):
            settings = fields["settings"] | settings
        return replace(_lesson(lesson.key, kept | changes | {"settings": settings}), former_key=key)
    except ValueError as error:
        raise ValueError(f"in formerly.{key}, {error}") from None


def _tidy(value: Any) -> Any:
    """Return a field's value with each paragraph on one line, and a list made a tuple."""
    if isinstance(value, str):
        paragraphs = re.split(r"\n\s*\n", value.strip())
        return "\n\n".join(" ".join(each.split()) for each in paragraphs)
    return tuple(value) if isinstance(value, list) else value


def _check_field(name: str, value: Any) -> None:
    """Raise `ValueError` if a field is unknown, or has the wrong type or a value not allowed."""
    if name not in _FIELD_TYPES:
        raise ValueError(f"{name} is not one of {', '.join(_FIELD_TYPES)}")
    if name in _STRETCH and isinstance(value, str):
        return  # `_landmark` reads it
    kind = float if type(value) is int and _FIELD_TYPES[name] is float else type(value)
    if kind is not _FIELD_TYPES[name] or (kind is int and value < 0):
        raise ValueError(f"{name} must be {_TYPE_NAMES[_FIELD_TYPES[name]]}")
    for each in value if isinstance(value, list) else [value]:
        if name in _ALLOWED_VALUES and each not in (*_ALLOWED_VALUES[name], _DEFAULTS.get(name)):
            raise ValueError(
                f"{name} must be one of {', '.join(_ALLOWED_VALUES[name])}, not {each!r}"
            )


def _landmark(name: str, fields: dict[str, Any]) -> Landmark:
    """Return the landmark that the field `name` writes in words, or raise `ValueError`."""
    if not (match := _LANDMARK.fullmatch(fields[name])):
        raise ValueError(f'{name} must be a step number, "start of search N" or "end of search N"')
    if fields.get("programme", "run") not in ("run", "climb"):
        raise ValueError(f"{name} can name a search only in a lesson with a single run")
    return Landmark(match[1], int(match[2]))


def _choice(table: Any) -> Choice:
    """Return the choice that a TOML table describes, or raise `ValueError`."""
    types = {"text": str, "feedback": str, "right": bool}
    has_required = isinstance(table, dict) and {"text", "feedback"} <= set(table)
    if not has_required or any(type(value) is not types.get(name) for name, value in table.items()):
        raise ValueError("each of choices needs text and feedback, and may have right = true")
    return Choice(**{name: _tidy(value) for name, value in table.items()})


def _stop(dial: str, value: float) -> float:
    """Return the stop of a lesson's slider that equals `value`, or raise `ValueError`."""
    if not dial:
        raise ValueError("dial_answer needs a dial")
    stops: tuple[float, ...] = SLIDING[dial].values
    if value not in stops:
        raise ValueError(f"dial_answer must be one of {', '.join(map(as_text, stops))}")
    return stops[stops.index(value)]


def _check_combination(lesson: Lesson) -> None:
    """Raise `ValueError` if the zoom or the panels are malformed, or if fields conflict."""
    zoom, problem = lesson.zoom, lesson.settings.problem
    are_numbers = all(type(edge) in (int, float) and abs(edge) < _FURTHEST_ZOOM for edge in zoom)
    if zoom and not (are_numbers and len(zoom) == 4 and zoom[0] < zoom[1] and zoom[2] < zoom[3]):
        raise ValueError("zoom must be [left, right, bottom, top], in the variables' units")
    if not 1 <= len(lesson.panels) <= _MOST_PANELS:
        raise ValueError(f"panels must name from 1 to {_MOST_PANELS} panels")
    if lesson.choices and not (lesson.question and any(each.right for each in lesson.choices)):
        raise ValueError("choices need a question, and one of them needs right = true")
    if lesson.hold_back and not (lesson.question and lesson.step):
        raise ValueError("hold_back needs a question, and a step after the first")
    first, last = lesson.from_step, lesson.to_step
    is_backwards = isinstance(first, int) and isinstance(last, int) and last <= first
    if last is not None and (lesson.hold_back or is_backwards):
        raise ValueError("to_step must come after from_step, and cannot go with hold_back")
    if lesson.dial == "penalties" and len(problem.constraints) != 1:
        raise ValueError("the dial penalties needs a problem with one constraint")
    if lesson.activity and (len(problem.bounds) != 2 or problem.constraints):
        raise ValueError("an activity needs a problem of two variables, without constraints")
    if lesson.programme == "climb" and problem.key != "rosenbrock":
        raise ValueError('the programme climb needs problem = "rosenbrock"')
    if (lesson.programme == "race") != bool(lesson.rival):
        raise ValueError("the programme race and a rival among the settings need each other")
    if lesson.rival and (lesson.activity or not set(lesson.panels) <= set(_RACE_PANELS)):
        raise ValueError(f"a race has no activity, and no panels but {' and '.join(_RACE_PANELS)}")


def _settings(table: dict[str, Any]) -> dict[str, Any]:
    """Return the lesson's fields that its table of settings gives, read as an address would be."""
    texts = {
        name: ",".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in table.items()
    }
    query = Query(texts)
    settings = query.settings()
    b = query.options(settings, prefix="b_")
    rival, restarts = read_rival(query)
    faults = query.faults + [f"{name} is not a setting" for name in query.unread()]
    if faults:
        raise ValueError("; ".join(faults))
    return {"settings": settings, "b": b, "rival": rival, "rival_restarts": restarts}
