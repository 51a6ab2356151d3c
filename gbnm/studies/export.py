"""A sweep or a map of basins as CSV, with a row for each run. docs/studies.md lists the columns."""

import math
import re
from collections.abc import Iterator
from itertools import chain

from ..runs.stops import stop_name
from ..settings.links import as_text, to_query
from ..settings.parameters import PARAMETERS
from ..settings.settings import Settings
from ..storage.csv_text import csv_text
from .basins import Basins
from .measures import measures_for
from .runner import Results
from .sweep import Sweep

Row = dict[str, object]


def sweep_csv(sweep: Sweep, results: Results) -> str:
    """Return each finished run's settings and measures, and the figures of its point."""
    return _csv(_sweep_rows(sweep, results))


def basins_csv(basins: Basins, results: Results) -> str:
    """Return each finished search's settings and end, and the basin that it lies in."""
    return _csv(_basin_rows(basins, results))


def _sweep_rows(sweep: Sweep, results: Results) -> Iterator[Row]:
    budgets = [f"best_after_{budget}" for budget in sweep.budgets]
    for combination, runs in sweep.runs(results).items():
        settings = _columns_of(sweep.settings_of(combination))
        of_each_run, of_the_point = {}, {}
        for measure in measures_for(runs.problem).values():
            if measure.applies_to(runs.problem):
                name = re.sub(r"\W+", "_", measure.name)
                of_each_run[name] = measure.of_each_run(runs).tolist()
                ends = ("mean" if measure.is_mean else "median", "low", "high")
                for end, figure in zip(ends, measure.estimate(runs), strict=False):
                    of_the_point[f"{name}_{end}"] = figure
        for i, seed in enumerate(results.finished(combination)):
            yield {
                **settings,
                "seed": seed,
                **{name: values[i] for name, values in of_each_run.items()},
                **of_the_point,
                **dict(zip(budgets, runs.best_so_far[i].tolist(), strict=True)),
            }


def _basin_rows(basins: Basins, results: Results) -> Iterator[Row]:
    basin_map, sign = basins.summary(results), -1 if basins.settings.problem.maximise else 1
    settings = _columns_of(basins.search_from(0).changed(x0=None))
    labels = basin_map.labels.ravel().tolist()
    shares = {label: basin_map.share(label) for label in {labels[e.start] for e in basin_map.ends}}
    for start, evaluations, stop in basin_map.ends:
        label = labels[start]
        basin = basin_map.stops[label] if label >= 0 else None
        yield {
            **settings,
            **_point("start", basins.search_from(start).x0),
            "evaluations": evaluations,
            "end_kind": stop_name(stop) if stop else "",
            **_point("end", stop.x if stop else None),
            "end_value": sign * stop.value if stop else "",
            "basin": label + 1 if basin else "",
            "basin_kind": basin_map.name(label),
            **_point("basin", basin.x if basin else None),
            "basin_value": sign * basin.value if basin else "",
            "basin_share": shares[label],
        }


def _point(name: str, x: tuple[float, ...] | None) -> Row:
    return dict(zip((f"{name}_x", f"{name}_y"), x or ("", ""), strict=True))


def _columns_of(settings: Settings) -> Row:
    """The settings as an address writes them, with the options that have their default too."""
    options = {name: as_text(settings.value(name)) for name in (*PARAMETERS, "penalties")}
    of_the_run = {name: text for name, text in to_query(settings).items() if name not in options}
    return {**of_the_run, **options}


def _csv(rows: Iterator[Row]) -> str:
    """The rows, which all have the same columns. A figure that does not exist is left empty."""
    first = next(rows, None)
    if first is None:
        return ""
    return csv_text(list(first), map(_cells, chain([first], rows)))


def _cells(row: Row) -> list[object]:
    return [
        "" if isinstance(cell, float) and not math.isfinite(cell) else cell for cell in row.values()
    ]
