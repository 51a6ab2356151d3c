"""Every experiment of the two papers, as a study whose rows stand beside the published ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..evolution import Breeding
from ..runner import Cell, Results
from . import published
from . import tables as kinds
from .agreement import Row
from .panels import Stretch


class Part(Protocol):
    def cells(self, full: bool) -> Iterator[Cell]: ...
    def rows(self, results: Results) -> Iterator[Row]: ...


class Table(NamedTuple):
    title: str
    parts: tuple[Part, ...]


def _contest(
    key: str,
    name: str,
    printed: dict[int, str],
    *breeding: float,
    adaptation: int,
    stretch: Stretch | None = None,
) -> Part:
    population, mutation, crossover = breeding
    return kinds.Contest(
        key, name, printed, 6, Breeding(int(population), mutation, crossover), adaptation, stretch
    )


_NEAR_GRIEWANK = Stretch(-1, 0.01, (-1, -0.9, 0, 10, 50))
_NEAR_TEST_2 = Stretch(680.63, 2, (681, 690, 750, 950))

# Each first stage is as long as the paper's slowest one took, rounded up.
TABLES = {
    "globalized-1": Table(
        "Globalized 1: missed minima, remembering starts",
        (kinds.MissedMinima("starts", published.MISSED_WITH_STARTS),),
    ),
    "globalized-2": Table(
        "Globalized 2: missed minima, remembering starts and optima",
        (kinds.MissedMinima("starts_and_optima", published.MISSED_WITH_STARTS_AND_OPTIMA),),
    ),
    "globalized-3": Table(
        "Globalized 3: Griewank in 12 variables",
        (kinds.Contest("griewank12", "Griewank", published.GRIEWANK, 4, stretch=_NEAR_GRIEWANK),),
    ),
    "globalized-4": Table(
        "Globalized 4: 32-ply buckling",
        (kinds.PlyAngles("buckling32", "", published.BUCKLING_32, 10),),
    ),
    "globalized-5": Table("Globalized 5: optima of Ex", (kinds.StiffnessOptima(),)),
    "constrained-1": Table(
        "Constrained 1: Tests 1 and 2",
        (
            _contest("test1", "Test 1", published.TEST_1, 50, 0.2, 0.4, adaptation=22_500),
            _contest(
                "test2",
                "Test 2",
                published.TEST_2,
                20,
                0.2,
                0.4,
                adaptation=1000,
                stretch=_NEAR_TEST_2,
            ),
        ),
    ),
    "constrained-2": Table("Constrained 2: optima of Test 1", (kinds.Test1Optima(),)),
    "constrained-3": Table(
        "Constrained 3: constrained Ex",
        (_contest("constrained_ex", "Ex", published.CONSTRAINED_EX, 20, 0.2, 0.4, adaptation=500),),
    ),
    "constrained-4": Table("Constrained 4: near-optimal stacks", (kinds.StiffnessDesigns(),)),
    "constrained-5": Table(
        "Constrained 5: 48-ply buckling",
        (
            _contest(
                "buckling48", "Buckling", published.BUCKLING_48, 50, 0.15, 0.5, adaptation=1000
            ),
        ),
    ),
    "rosenbrock": Table("Constrained, section 3: λ on Rosenbrock", (kinds.PenaltyConvergence(),)),
}


@dataclass(frozen=True)
class Reproduction:
    """One table of the papers, or "all". `full` uses their numbers of runs."""

    table: str = "all"
    full: bool = False

    def __post_init__(self) -> None:
        if self.table not in ("all", *TABLES):
            raise ValueError(f"table must be all or one of {', '.join(TABLES)}, not {self.table!r}")

    @property
    def names(self) -> list[str]:
        return list(TABLES) if self.table == "all" else [self.table]

    def cells(self) -> list[Cell]:
        parts = (part for name in self.names for part in TABLES[name].parts)
        return [cell for part in parts for cell in part.cells(self.full)]

    def summary(self, results: Results) -> dict[str, list[Row]]:
        """The rows of each table, from the runs that have finished."""
        return {
            name: [row for part in TABLES[name].parts for row in part.rows(results)]
            for name in self.names
        }
