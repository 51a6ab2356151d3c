"""Whether a search ended well or too early, as far as the rest of the record shows."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..engine.box import COARSE
from ..engine.options import Options
from ..engine.penalty import penalised
from ..engine.point import Point
from ..engine.types import Array
from ..runs.run import RunData
from ..runs.searches import Search
from .summary import doubts, point_of

_CHECKS = ("small_test", "large_test", "oriented_restart")  # they go on from the same point
_ROUNDING = 1e-8


class Hindsight(NamedTuple):
    verdict: Literal[
        "minimum", "known", "upheld", "overtaken", "doubted", "outside", "spared", "unknown"
    ]
    doubt: str = ""
    before: float = 0.0  # L where it ended, and where the checks that followed got to
    after: float = 0.0


def is_progress(start: Point, end: Point, weights: Sequence[float], bounds: Array) -> bool:
    """Lower, and somewhere else: more digits of the same point do not count."""
    before, after = penalised(start, weights), penalised(end, weights)
    width = bounds[:, 1] - bounds[:, 0]
    same = np.minimum(Options.same_point_tol * width, COARSE * np.maximum(abs(end.x), 1))
    is_lower = before - after > _ROUNDING * abs(after)
    return bool(is_lower and (abs(end.x - start.x) > same).any())


def hindsights(run: RunData, ledger: list[Search]) -> list[Hindsight | None]:
    """One for each search; None for one that did not end."""
    optima = run.tables["optima"]
    columns = (optima["confirmed"].tolist(), optima["evaluation"].tolist(), doubts(run))
    met = dict(zip(optima["step"].tolist(), zip(*columns, strict=True), strict=True))
    judged: list[Hindsight | None] = []
    last_check = None
    for search in reversed(ledger):
        if search.ending is None:
            judged.append(None)
        elif search.ending.next in _CHECKS:
            judged.append(_checked(run, search, last_check, met))
        else:
            judged.append(_alone(run, search, met))
        last_check = (last_check or search) if search.kind in _CHECKS else None
    return judged[::-1]


Met = dict[int, tuple[bool, int, str]]  # by step: is that optimum confirmed, its point, its doubt


def _best_vertex(run: RunData, step: int) -> Point:
    return point_of(run, int(run.tables["steps"]["vertices"][step, 0]))


def _checked(run: RunData, search: Search, last_check: Search | None, met: Met) -> Hindsight:
    if last_check is None:
        return Hindsight("unknown")
    start, end = _best_vertex(run, search.last), _best_vertex(run, last_check.last)
    weights = run.tables["steps"]["penalties"][last_check.last].tolist()
    if is_progress(start, end, weights, run.bounds):
        return Hindsight("overtaken", "", penalised(start, weights), penalised(end, weights))
    final = _alone(run, last_check, met)
    return Hindsight("upheld") if final.verdict in ("minimum", "known") else final


def _alone(run: RunData, search: Search, met: Met) -> Hindsight:
    ending, best = search.ending, _best_vertex(run, search.last)
    if ending and ending.rule in ("abandoned", "outclassed"):
        return Hindsight("spared")
    if ending is None or search.last not in met:
        return Hindsight("unknown")
    confirmed, evaluation, doubt = met[search.last]
    if doubt:
        return Hindsight("doubted", doubt)
    if not best.is_feasible(run.options.feasibility_tol):
        return Hindsight("outside")
    weights = run.tables["steps"]["penalties"][search.last].tolist()
    if not confirmed or is_progress(best, point_of(run, evaluation), weights, run.bounds):
        return Hindsight("unknown")
    return Hindsight("minimum" if search.new else "known")
