"""The file of an unfinished run: a line of JSON for its setup, then one for each evaluation."""

import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ...engine.box import Box
from ..io.header import head, number
from ..io.validation import check_version, setup_from
from ..run import Evaluation, RunData, Setup

FORMAT = "gbnm-journal"
VERSION = 1
_OPENING = f'{{"format":"{FORMAT}"'
_MARK = re.compile(rf'\s*\{{.*?"format"\s*:\s*"{FORMAT}"')
_ENCODER = json.JSONEncoder(allow_nan=False, separators=(",", ":"))


class Journal(NamedTuple):
    setup: Setup
    evaluations: list[Evaluation]

    @classmethod
    def of(cls, run: RunData) -> "Journal":
        table = run.tables["evaluations"]
        rows = zip(*(table[name].tolist() for name in Evaluation._fields), strict=True)
        return cls(run.setup, [Evaluation(tuple(x), f, tuple(g)) for x, f, g in rows])


def dumps(setup: Setup, paid: Iterable[Evaluation]) -> bytes:
    return _line({"format": FORMAT, "version": VERSION, **head(setup)}) + b"".join(map(line, paid))


def line(paid: Evaluation) -> bytes:
    constraints = list(map(number, paid.constraints))
    return _line({"x": paid.x, "fun": number(paid.fun), "constraints": constraints})


def _line(document: dict[str, Any]) -> bytes:
    return _ENCODER.encode(document).encode("ascii") + b"\n"  # a tear cannot split a character


def is_journal(text: str) -> bool:
    return bool(_MARK.match(text))


def is_unbegun(raw: bytes) -> bool:
    """Whether this is at most the first line of a journal, and so holds nothing to lose."""
    opening = _OPENING.encode()
    return b"\n" not in raw and b"\r" not in raw and opening.startswith(raw[: len(opening)])


def loads(text: str) -> Journal:
    lines = [(at, each) for at, each in enumerate(text.split("\n"), 1) if each.strip("\0 \t")]
    try:
        document = json.loads(lines[0][1])
    except (ValueError, RecursionError):
        fault = "damaged" if lines[1:] else "truncated"
        raise ValueError(f"it is {fault}: its first line is not complete") from None
    check_version(document, VERSION)
    setup = setup_from(document)
    bounds = setup.bounds.tolist()
    paid: list[Evaluation] = []
    for at, each in lines[1:]:
        try:
            row = json.loads(each.rstrip("\0"))  # a power cut can leave zeros at the end
        except (ValueError, RecursionError):
            is_written_out = "}" in each and "\0" not in each
            if at == lines[-1][0] and not is_written_out:
                break  # the write that was under way
            raise ValueError(f"its JSON is damaged at line {at}") from None
        try:
            paid.append(_paid(row, bounds, paid[0] if paid else None))
        except (KeyError, TypeError, ValueError, OverflowError):
            raise ValueError(f"it is damaged: line {at} is not an evaluation of this run") from None
    most = setup.max_evals if Box(bounds).dimension else 1
    if len(paid) > most:
        raise ValueError("it is damaged: it has more evaluations than its budget")
    return Journal(setup, paid)


def _paid(row: Any, bounds: list[list[float]], first: Evaluation | None) -> Evaluation:
    x, constraints = tuple(map(float, row["x"])), tuple(map(float, row["constraints"]))
    if not all(low <= value <= high for value, (low, high) in zip(x, bounds, strict=True)):
        raise ValueError("outside the bounds")
    if first and len(constraints) != len(first.constraints):
        raise ValueError("another number of constraints")
    return Evaluation(x, float(row["fun"]), constraints)
