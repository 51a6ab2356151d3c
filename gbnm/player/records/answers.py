"""The records of all other answers, which assets/player/types/answers.d.ts describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .columns import Float32Array, Points
from .payload import Course, Elsewhere, Slider
from .scene import Grid, Point, UnitWindow


@dataclass(frozen=True)
class Continuation:
    """What a search would have done, had it gone on with its tests off."""

    trail: Points
    tried: Points
    end: Sequence[float]
    judgement: str
    report: str


@dataclass(frozen=True)
class Change:
    """How a run differs from the one that was shown before it."""

    sentence: str
    parting: int | None


@dataclass(frozen=True)
class GoodStretch:
    """The stretch of a slider's track that does well over many seeds."""

    curve_id: str
    low: float
    high: float
    sentence: str


@dataclass(frozen=True)
class SweepCurve:
    """A slider's curve over many seeds, as far as it has got."""

    measure: str
    measures: Mapping[str, str]
    unit: str
    points: Mapping[str, Sequence[float]]
    sentence: str
    stretch: GoodStretch | None
    elsewhere: Elsewhere | None
    done: bool


@dataclass(frozen=True)
class DataFile:
    """A file of a run's data, to be saved."""

    name: str
    text: str


@dataclass(frozen=True)
class NetworkAddress:
    """A link as one network reaches it, with its QR code."""

    name: str
    link: str
    rows: Sequence[str]


@dataclass(frozen=True)
class Addresses:
    """A link as each of the server's networks reaches it."""

    addresses: Sequence[NetworkAddress]
    advice: str = ""


@dataclass(frozen=True)
class Reveal:
    """The end of "Search blind": the landscape, GBNM's middle run, and who did better."""

    grid: Grid
    path: Sequence[Point]
    best: int
    minima: Sequence[Point]
    labels: Mapping[str, str]
    headline: str
    sentence: str
    standing: str


@dataclass(frozen=True)
class BlindAnswer:
    """The values at the student's points in "Search blind", and how they compare."""

    values: Sequence[str]
    best: int | None
    left: int
    sentence: str
    reveal: Reveal | None


@dataclass(frozen=True)
class Vertex:
    """A vertex of the student's triangle."""

    index: int
    name: str
    value: str


@dataclass(frozen=True)
class Trial:
    """A point that a move tried."""

    role: str
    name: str
    value: str
    at: Point
    aim: Point
    accepted: bool


@dataclass(frozen=True)
class Stage:
    """One question on a move."""

    prompt: str
    question: str
    choices: Mapping[str, str]
    right: str
    reason: str


@dataclass(frozen=True)
class SimplexAnswer:
    """The move that the engine takes from a triangle, and the questions on it."""

    triangle: Sequence[Point]
    vertices: Sequence[Vertex]
    centroid: Point
    trials: Sequence[Trial]
    next: Sequence[Point]
    stages: Sequence[Stage]
    note: str


@dataclass(frozen=True)
class Shades:
    """A picture of φ over the unit square."""

    size: int
    values: Float32Array


@dataclass(frozen=True)
class Opinion:
    """How φ rates the student's point against GBNM's."""

    memory: Sequence[Point]
    shades: Shades
    candidates: Sequence[Point]
    winner: Point
    top: Point
    labels: Mapping[str, str]
    outcome: str
    headline: str
    sentence: str


@dataclass(frozen=True)
class StudentSearch:
    """The search from the student's point."""

    end: Point
    sentence: str


@dataclass(frozen=True)
class RestartAnswer:
    """The memory at the next restart, and feedback on the student's latest point."""

    rounds: int
    memory: Sequence[Point]
    score: str = ""
    opinion: Opinion | None = None
    search: StudentSearch | None = None


@dataclass(frozen=True)
class ExamMark:
    """A labelled point in the picture of a question."""

    at: Point
    kind: str
    label: str
    answered: str


@dataclass(frozen=True)
class ExamPicture:
    """The picture of a question, in the unit square."""

    marks: Sequence[ExamMark]
    grid: Grid | None = None
    simplices: Sequence[Sequence[Point]] = ()
    lines: Sequence[Sequence[Point]] = ()
    window: UnitWindow = (0, 1, 0, 1)


@dataclass(frozen=True)
class ExamQuestion:
    """A question of the final test."""

    chapter: str
    lesson: str
    topic: str
    text: str
    question: str
    choices: Sequence[str]
    right: int
    explanation: str
    picture: ExamPicture | None


@dataclass(frozen=True)
class Exam:
    """The final test, with its answers."""

    questions: Sequence[ExamQuestion]


@dataclass(frozen=True)
class SavedCourse:
    """The data in the one-file course."""

    course: Course
    bundles: Mapping[str, str]
    tests: Sequence[str]


@dataclass(frozen=True)
class FigureData:
    """What a player that is a figure needs to know."""

    notices: Sequence[str]


@dataclass(frozen=True)
class PlayerComponentData:
    """The data of the player's Streamlit component."""

    query: str
    step: int | None
    visit: int
    click_to_start: bool
    adjustable: bool
    opens_lessons: bool
    is_course: bool
    resume_among: Sequence[str]
    linkable: bool
    figure: FigureData | None = None


@dataclass(frozen=True)
class SlidersComponentData:
    """The data of a page's group of sliders."""

    sliders: Sequence[Slider]
    applied: int
    is_main: bool


@dataclass(frozen=True)
class ClickableComponentData:
    """The data of a figure that reports clicks."""

    figure: str
