"""A row of the papers' tables as data: the published figure, ours, and its place in a chart."""

from typing import Literal, NamedTuple

from ..intervals import Estimate

# How our figure compares with the published one. "differs" is for a quantity of which neither more
# nor less is better, and "" for one that cannot be judged.
Agreement = Literal["agrees", "better", "worse", "differs", ""]
GBNM = "GBNM"  # the method of a row that is the papers' algorithm with their settings


class AsinhScale(NamedTuple):
    """An axis that is linear within about `unit` of `origin`, and logarithmic beyond."""

    origin: float
    unit: float
    ticks: tuple[float, ...]


class Panel(NamedTuple):
    """One chart: a group of rows that share an axis."""

    title: str
    note: str
    axis_scale: AsinhScale | None = None
    relative: bool = False  # the rows differ in size, so each is a percentage of the published one
    spread: bool = False  # the rows are judged by their scatter, so that is what the bars show


class ChartPosition(NamedTuple):
    """The panel in which a row is drawn, and its label there."""

    panel: Panel = Panel("", "")
    label: str = ""


class OurFigure(NamedTuple):
    """A figure from our runs, and how it compares with the published one."""

    estimate: Estimate = Estimate()
    agreement: Agreement = ""
    decimals: int = 3
    deviation: float | None = None  # the standard deviation of our runs
    published: Estimate = Estimate()  # the published figure, with its scatter and its rounding

    @property
    def text(self) -> str:
        """The value, with ± its standard deviation if it has one; empty before any run."""
        if not self.estimate.runs:
            return ""
        spread = "" if self.deviation is None else f" ± {self.deviation:.{self.decimals}f}"
        return f"{self.estimate.value:.{self.decimals}f}{spread}"

    @property
    def interval(self) -> str:
        """The 95 % interval in words; empty until there are two runs."""
        _, low, high, runs = self.estimate
        return f"{low:.{self.decimals}f} to {high:.{self.decimals}f}" if runs > 1 else ""


class Row(NamedTuple):
    """One published figure beside ours, and beside the tuned preset's if that was run."""

    quantity: str
    method: str
    published: str  # as the paper prints it
    ours: OurFigure
    tuned: OurFigure = OurFigure()
    position: ChartPosition = ChartPosition()
