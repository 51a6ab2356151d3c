"""The journal, which is the file of an unfinished run.

It has one line of JSON for the setup, and then one for each evaluation. The steps are not stored,
since replaying the evaluations gives them again.
"""

import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ...engine.space.box import Box
from ...runs.run import Evaluation, RunData, Setup
from ..header import (
    check_version,
    field,
    header_of,
    json_number,
    reported_as_damage,
    require,
    setup_from,
)
from ..outline import is_safe_to_parse

FORMAT = "gbnm-journal"
VERSION = 2
_OPENING = f'{{"format":"{FORMAT}"'  # how a journal begins as we write it
# A tool that saves the file again may add spaces and reorder the keys.
_FORMAT_KEY = re.compile(rf'\s*\{{.*?"format"\s*:\s*"{FORMAT}"')
_LINE = re.compile(r"^[\0 \t]*+[^\n].*", re.MULTILINE)  # one that is not blank
_ENCODER = json.JSONEncoder(allow_nan=False, separators=(",", ":"))


class Journal(NamedTuple):
    """A run's setup and its evaluations so far, in order. Earlier points are in the setup."""

    setup: Setup
    evaluations: list[Evaluation]

    @property
    def constraint_count(self) -> int | None:
        """How many values the constraints return, or None if no point shows it yet."""
        if self.setup.earlier:
            return self.setup.earlier.constraints.shape[1]
        return len(self.evaluations[0].constraints) if self.evaluations else None

    @property
    def spent(self) -> int:
        """How much of `max_evals` is gone."""
        return len(self.evaluations) + (self.setup.earlier.spent if self.setup.earlier else 0)

    @classmethod
    def of(cls, run: RunData) -> "Journal":
        """The journal that a recording of this run would have written."""
        table = run.tables["evaluations"]
        rows = zip(*(table[name][~run.reused].tolist() for name in Evaluation._fields), strict=True)
        return cls(run.setup, [Evaluation(tuple(x), f, tuple(g)) for x, f, g in rows])


def dumps(setup: Setup, evaluations: Iterable[Evaluation]) -> bytes:
    """The bytes of a whole journal."""
    return _line({"format": FORMAT, "version": VERSION, **header_of(setup)}) + b"".join(
        map(line, evaluations)
    )


def line(evaluation: Evaluation) -> bytes:
    """The line that adds one evaluation to a journal."""
    constraints = list(map(json_number, evaluation.constraints))
    return _line(
        {"x": evaluation.x, "fun": json_number(evaluation.fun), "constraints": constraints}
    )


def _line(document: dict[str, Any]) -> bytes:
    """One line of JSON. It is ASCII, so that a write that is cut off cannot split a character."""
    return _ENCODER.encode(document).encode("ascii") + b"\n"


def is_journal(text: str) -> bool:
    """Whether the first line of `text` declares the journal's format."""
    return bool(_FORMAT_KEY.match(text))


def is_blank(raw: bytes) -> bool:
    """Whether the file is empty, or stops within the first line of a journal.

    Such a file holds no evaluation, so a recording may start afresh in it.
    """
    opening = _OPENING.encode()
    return b"\n" not in raw and b"\r" not in raw and opening.startswith(raw[: len(opening)])


def loads(text: str) -> Journal:
    """The journal in `text`, without a last line that was cut off.

    Any other damage raises a ValueError that says where it is.
    """
    lines, end = _LINE.finditer(text), len(text.rstrip("\0 \t\n"))
    first = next(lines)
    try:
        document = _parsed(first[0])
    except (ValueError, RecursionError):
        fault = "damaged" if first.end() < end else "truncated"
        raise ValueError(f"it is {fault}: its first line is not complete") from None
    setup = _checked_setup(document)
    bounds = setup.bounds.tolist()
    journal = Journal(setup, [])
    for each in lines:
        try:
            row = _parsed(each[0].rstrip("\0"))  # a power cut can leave zeros at the end
        except (ValueError, RecursionError):
            is_complete = "}" in each[0] and "\0" not in each[0]
            if each.end() >= end and not is_complete:
                break  # the process died while it wrote this line
            raise ValueError(f"its JSON is damaged at line {_number(each)}") from None
        try:
            journal.evaluations.append(_evaluation_from(row, bounds, journal.constraint_count))
        except (KeyError, TypeError, ValueError, OverflowError):
            fault = f"line {_number(each)} is not an evaluation of this run"
            raise ValueError(f"it is damaged: {fault}") from None
    # If every variable is fixed, there is only one point to evaluate.
    most = setup.max_evals if Box(bounds).dimension else 1
    if journal.spent > most:
        raise ValueError("it is damaged: it has more evaluations than its budget")
    return journal


def _parsed(line: str) -> Any:
    """The JSON in a line. Raises a ValueError if it is not JSON, or far too much for one line."""
    require(is_safe_to_parse(line), "too many values")
    return json.loads(line)


def _number(line: re.Match[str]) -> int:
    """The number of a line in its file, counted from 1."""
    return line.string.count("\n", 0, line.start()) + 1


def _checked_setup(document: dict[str, Any]) -> Setup:
    """The setup in the first line, which must hold all that it takes to repeat the run."""
    check_version(document, VERSION)
    with reported_as_damage():
        setup = setup_from(document)
        require(setup.call, "call is missing")
        require(field(document, "seed", int) >= 0, "seed is negative")
    return setup


def _evaluation_from(row: Any, bounds: list[list[float]], count: int | None) -> Evaluation:
    """The evaluation in a parsed line, if it is within bounds and has `count` constraints."""
    x, constraints = tuple(map(float, row["x"])), tuple(map(float, row["constraints"]))
    if not all(low <= value <= high for value, (low, high) in zip(x, bounds, strict=True)):
        raise ValueError("outside the bounds")
    if count is not None and len(constraints) != count:
        raise ValueError("another number of constraints")
    return Evaluation(x, float(row["fun"]), constraints)
