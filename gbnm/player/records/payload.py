"""The records of a payload, which assets/player/types/payload.d.ts describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..packing import Written
from .columns import Float64Array, Markup
from .scene import UnitWindow

RichText = str | Sequence[str | Markup]


@dataclass(frozen=True)
class Caption:
    """A run's heading, and the colour of its lines."""

    title: str
    colour: str


@dataclass(frozen=True)
class Mark:
    """How one kind of start is named and drawn."""

    name: str
    colour: str
    shape: str
    purpose: str


@dataclass(frozen=True)
class Flag:
    """A flag on the timeline."""

    evaluations: int
    name: str


@dataclass(frozen=True)
class Verdict:
    """Who wins a race or a pair over many seeds."""

    sentence: str
    done: bool


@dataclass(frozen=True)
class Race:
    """What is said about a race as a whole."""

    fairness: Sequence[str]


@dataclass(frozen=True)
class Choice:
    """One possible answer to a lesson's question."""

    text: RichText
    feedback: RichText
    right: bool


@dataclass(frozen=True)
class Lesson:
    """A lesson, with its words ready to show."""

    key: str
    title: str
    text: RichText
    question: RichText
    answer: RichText
    choices: Sequence[Choice]
    from_step: int
    step: int
    to_step: int | None
    panels: Sequence[str]
    activity: str
    minima: bool
    has_curve: bool
    holds_back: bool
    slider_answer: str | None
    zoom: UnitWindow | None


@dataclass(frozen=True)
class CourseEntry:
    """What the player needs to list a lesson and to open it."""

    key: str
    title: str
    chapter: str
    step: int
    query: str
    formerly: Sequence[str]
    is_plain: bool


@dataclass(frozen=True)
class Course:
    """The outline of the course."""

    lessons: Sequence[CourseEntry]
    nearest: str


@dataclass(frozen=True)
class Live:
    """What the player needs to follow a slider while it is held."""

    unwritten: str
    ahead: int
    curve_id: str


@dataclass(frozen=True)
class Elsewhere:
    """A link to settings under which an option makes a difference."""

    text: str
    query: str


@dataclass(frozen=True)
class Slider:
    """A slider of the player or of a page."""

    name: str
    label: str
    help: str
    values: Sequence[str]
    texts: Sequence[str]
    index: int
    idle: str = ""
    elsewhere: Elsewhere | None = None
    live: Live | None = None


@dataclass(frozen=True, kw_only=True)
class SeriesStyle:
    """How one line of a chart is drawn."""

    colour: str
    name: str = ""
    dash: Sequence[int] = ()
    dot_only: bool = False


@dataclass(frozen=True)
class PointSeries(SeriesStyle):
    """A line that brings its own coordinates."""

    x: Float64Array
    y: Float64Array
    scene: int | None = None


@dataclass(frozen=True)
class PenaltySeries(SeriesStyle):
    """The λ of a constraint, which the scene already holds."""

    scene: int
    constraint: int


@dataclass(frozen=True)
class RaceSeries(SeriesStyle):
    """A line of a race, which the scene's racer already holds."""

    scene: int
    column: str


@dataclass(frozen=True)
class Level:
    """A dashed horizontal line on a chart."""

    y: float
    name: str
    label_on_left: bool = False


@dataclass(frozen=True)
class Chart:
    """A small chart, on which a dot follows the current step."""

    title: str
    x_label: str
    series: Sequence[PointSeries | PenaltySeries | RaceSeries]
    log: bool = False
    whole: bool = False
    levels: Sequence[Level] = ()
    tab: str = ""


@dataclass(frozen=True)
class Payload:
    """All that one player shows."""

    layout: str
    marks: Mapping[str, Mark]
    race: Race | None
    verdict: Verdict | None
    captions: Sequence[Caption]
    charts: Sequence[Chart]
    penalised: bool
    lesson: Lesson | None
    flag: Flag | None
    formula: Markup | None
    title: str
    course: Course | None
    slider: Slider | None
    step: int | None
    is_tuned: bool
    run_family_id: int
    landscape_id: int
    scenes: Written  # each scene's JSON is cached, so it is not written again
