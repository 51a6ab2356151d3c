"""Every experiment of the two papers, as a study whose rows stand beside the published ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..runner import Cell, Results
from . import published, tables
from .rows import AsinhScale, Row


class Part(Protocol):
    """A group of rows in a table, and the runs that they need. `tables` has the kinds."""

    def cells(self, full: bool) -> Iterator[Cell]: ...
    def rows(self, results: Results) -> Iterator[Row]: ...


class Table(NamedTuple):
    """One of the papers' tables."""

    title: str
    parts: tuple[Part, ...]


# Axes that spread out the best values near each problem's minimum, where they would crowd.
_NEAR_GRIEWANK = AsinhScale(-1, 0.01, (-1, -0.9, 0, 10, 50))
_NEAR_TEST_2 = AsinhScale(680.63, 2, (681, 690, 750, 950))

# Each `adaptation` is the number of evaluations that the paper's slowest run needed for its first
# stage, rounded up.
TABLES = {
    "globalized-1": Table(
        "Missed minima, remembering starts",
        (tables.MissedMinima("starts", published.MISSED_WITH_STARTS),),
    ),
    "globalized-2": Table(
        "Missed minima, remembering starts and optima",
        (tables.MissedMinima("starts_and_optima", published.MISSED_WITH_STARTS_AND_OPTIMA),),
    ),
    "globalized-3": Table(
        "Griewank in 12 variables",
        (
            tables.BestByBudget(
                "griewank12",
                "Griewank",
                published.GRIEWANK,
                quick_runs=4,
                axis_scale=_NEAR_GRIEWANK,
            ),
        ),
    ),
    "globalized-4": Table(
        "Buckling of a 32-ply plate",
        (tables.PlyAngles("buckling32", "", published.BUCKLING_32, quick_runs=10),),
    ),
    "globalized-5": Table("Optima of a laminate's stiffness", (tables.StiffnessOptima(),)),
    "constrained-1": Table(
        "Two constrained test problems",
        (
            tables.BestByBudget(
                "test1",
                "Test 1",
                published.TEST_1,
                adaptation=22_500,
            ),
            tables.BestByBudget(
                "test2",
                "Test 2",
                published.TEST_2,
                adaptation=1000,
                axis_scale=_NEAR_TEST_2,
            ),
        ),
    ),
    "constrained-2": Table("Optima of Test 1", (tables.Test1Optima(),)),
    "constrained-3": Table(
        "Stiffness under constraints",
        (
            tables.BestByBudget(
                "constrained_ex",
                "Ex",
                published.CONSTRAINED_EX,
                adaptation=500,
            ),
        ),
    ),
    "constrained-4": Table("Near-optimal stacks of plies", (tables.StiffnessDesigns(),)),
    "constrained-5": Table(
        "Buckling of a 48-ply plate",
        (
            tables.BestByBudget(
                "buckling48",
                "Buckling",
                published.BUCKLING_48,
                adaptation=1000,
            ),
        ),
    ),
    "rosenbrock": Table("The penalty weight λ on Rosenbrock", (tables.PenaltyConvergence(),)),
}

_PAPERS = {
    "globalized": "Luersen and Le Riche (2004), *Globalized Nelder-Mead method for engineering "
    "optimization*",
    "constrained": "Luersen, Le Riche and Guyon (2004), *A constrained, globalized, and bounded "
    "Nelder-Mead method for engineering optimization*",
}


def citation(name: str) -> str:
    """Return where the table of this name was published, in Markdown."""
    if name == "rosenbrock":
        return f"Section 3 of {_PAPERS['constrained']}"
    paper, _, number = name.partition("-")
    return f"Table {number} of {_PAPERS[paper]}"


@dataclass(frozen=True)
class Reproduction:
    """A study that reruns one table of the papers, or "all". `full` uses their numbers of runs."""

    table: str = "all"
    full: bool = False

    def __post_init__(self) -> None:
        if self.table not in ("all", *TABLES):
            raise ValueError(f"table must be all or one of {', '.join(TABLES)}, not {self.table!r}")

    @property
    def names(self) -> list[str]:
        """The keys in `TABLES` of the tables that are rerun."""
        return list(TABLES) if self.table == "all" else [self.table]

    def cells(self) -> list[Cell]:
        """The cells of every part of those tables."""
        parts = (part for name in self.names for part in TABLES[name].parts)
        return [cell for part in parts for cell in part.cells(self.full)]

    def summary(self, results: Results) -> dict[str, list[Row]]:
        """The rows of each table, from the runs that have finished."""
        return {
            name: [row for part in TABLES[name].parts for row in part.rows(results)]
            for name in self.names
        }
