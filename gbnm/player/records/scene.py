"""The records of a run, which assets/player/types/scene.d.ts describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .columns import Flags, Float32Array, Float64Array, Int32Array, Points, Words

Point = Sequence[float]
Bounds = Sequence[float]
UnitWindow = Sequence[float]


@dataclass(frozen=True)
class Grid:
    """Samples of the landscape."""

    window: UnitWindow
    size: int
    f: Float32Array | Float64Array
    g: Sequence[Float32Array]
    digest: int


@dataclass(frozen=True)
class Landscape:
    """The part of a scene from which the landscape is drawn."""

    title: str
    axes: Sequence[str]
    bounds: Sequence[Bounds]
    sign: float
    grid: Grid
    minima: Points
    is_global: Sequence[bool]


@dataclass(frozen=True)
class Space:
    """A run in all its variables."""

    names: Sequence[str]
    bounds: Sequence[Bounds]
    origin: Sequence[float]
    evaluations: Float32Array
    candidates: Float32Array
    minima: Float32Array
    g: Float32Array
    violated: Flags


@dataclass(frozen=True)
class Earlier:
    """The points that were evaluated before the run began."""

    label: str
    at: Points
    offsets: Float32Array | None
    defined: Flags
    feasible: Flags


@dataclass(frozen=True)
class Evaluations:
    """A table with a row for each evaluation."""

    at: Points
    aim: Points
    role: Words
    fun: Float64Array
    accepted: Flags


@dataclass(frozen=True)
class Steps:
    """A table with a row for each step."""

    kind: Words
    nfev: Int32Array
    spent: Int32Array | None
    vertices: Int32Array
    centroid: Points
    penalties: Float64Array
    memory: Int32Array
    best: Float64Array
    size: Float64Array
    spread: Float64Array
    edge_ratio: Float64Array
    shape: Float64Array
    small_tol: Float64Array
    flat_tol: Float64Array
    edge_ratio_tol: Float64Array
    shape_tol: Float64Array
    touches_bound: Flags


@dataclass(frozen=True)
class HeldTest:
    """The one of the tests (7-9) that ended a search."""

    step: int
    name: str
    verdict: str
    quantity: str
    symbol: str
    value: str
    tolerance: str
    share: float


@dataclass(frozen=True)
class Comparisons:
    """The comparisons that decided each step."""

    values: Sequence[str]
    base: Sequence[str]
    stretch: Words
    places: Float32Array
    tests: Sequence[HeldTest]


@dataclass(frozen=True)
class Shots:
    """The squares on which the camera holds still."""

    first: Int32Array
    centre: Points
    side: Float64Array


@dataclass(frozen=True)
class CloseUps:
    """Small grids around the shots."""

    shot: Int32Array
    window: Float64Array
    size: Int32Array
    is_rough: Flags
    has_jump: Flags
    base: Float64Array
    offsets: Float32Array | Float64Array


@dataclass(frozen=True)
class Gauge:
    """What a tolerance measures at one step, beside that tolerance."""

    name: str
    value: float | None
    tolerance: float
    measured: str
    limit: str
    verdict: str


@dataclass(frozen=True)
class LowestPoint:
    """Where the penalised function is lowest for one value of λ."""

    at: Point
    words: str


@dataclass(frozen=True)
class Mechanism:
    """How one option acts on a run."""

    option: str
    step: int
    sentence: str
    lesson: str
    gauge: Gauge | None
    slide: Sequence[LowestPoint]


@dataclass(frozen=True)
class Candidates:
    """The restarts' candidates."""

    step: Int32Array
    at: Points
    winner: Flags


@dataclass(frozen=True)
class Ending:
    """How one search ended."""

    step: int
    cause: str
    small: bool
    flat: bool
    known: bool
    back: bool
    on_bound: bool
    rule: str
    saved: str
    next: str
    doubt: str
    judgement: str
    trigger: str
    conclusion: str


@dataclass(frozen=True)
class Search:
    """One local search."""

    kind: str
    first: int
    last: int
    cost: int
    ending: Ending | None
    unfinished: str
    optimum: int | None
    new: bool


@dataclass(frozen=True)
class Optimum:
    """An optimum at a step that saved it or met it again."""

    number: int
    step: int
    evaluation: int
    feasible: bool
    confirmed: bool
    name: str
    doubt: str
    active: str
    at: Point
    where: str
    value: str


@dataclass(frozen=True)
class Finding:
    """One finding of the diagnosis."""

    kind: str
    serious: bool
    step: int
    headline: str
    evidence: str
    hint: str
    remedy: str
    lead: str
    change: str
    query: str


@dataclass(frozen=True)
class Outcome:
    """How the run as a whole went."""

    ending: str
    failure: str
    quiet: bool
    findings: Sequence[Finding]
    summary: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Scene(Landscape):
    """One run of GBNM, with its landscape."""

    variables: int
    constraint_names: Sequence[str]
    space: Space | None
    on_plane: bool
    scatter: Flags | None
    earlier: Earlier | None
    seed: int | None
    alpha: float
    n_candidates: int
    caveat: str
    sentences: Sequence[str]
    comparisons: Comparisons
    shots: Shots
    mechanisms: Sequence[Mechanism]
    close_ups: CloseUps
    evaluations: Evaluations
    steps: Steps
    candidates: Candidates
    memory: Points
    searches: Sequence[Search]
    spent_on_known: int
    known_kinds: str
    optima: Sequence[Optimum]
    events: Mapping[str, Int32Array]
    outcome: Outcome


@dataclass(frozen=True)
class Racer:
    """One side of a race."""

    rival: str
    mark: str
    drawn_as: str
    how: str
    names: Sequence[str]
    ranges: Sequence[Bounds]
    points: Float64Array
    usable: Flags
    best: Float64Array
    curve: Float64Array
    ends: Int32Array
    starts: Int32Array
    held: Int32Array
    reached_at: Int32Array
    reached_points: Float64Array
    ending: str
    has_failed: bool


@dataclass(frozen=True)
class RaceScene(Landscape):
    """GBNM's side of a race, with the landscape on which both sides are drawn."""

    racer: Racer


@dataclass(frozen=True)
class RivalScene:
    """The other side of a race."""

    racer: Racer
