"""One thing that the diagnosis has found, as data."""

from dataclasses import dataclass
from typing import Any, Literal

from ..engine.options import Options
from ..engine.result import PrintableText, to_ascii
from .python_code import remedy_code
from .remedies import Remedy
from .wording import PYTHON_NAMES, Names, Sentences, sentences

# Programs test these words, so they never change. docs/diagnosis.md explains each one.
Kind = Literal[
    "interrupted",
    "contradicted",
    "no_value",
    "infeasible",
    "unbounded",
    "stagnated",
    "low_penalty",
    "stopped",
    "budget",
    "wide",
    "noisy",
    "loose",
    "polishing",
    "rising_penalty",
    "degenerate",
    "level",
    "undefined",
    "jump",
    "undetermined",
    "bound",
    "new_optima",
    "few_searches",
    "known_optima",
    "unconfirmed",
    "doubted",
]


@dataclass(frozen=True, repr=False)
class Finding:
    """Something that is wrong with a run or worth knowing about it, and what to try.

    Attributes:
        kind: a stable word that a program can test.
        evidence: the measurements behind it, named as its function in `wording.py` names them.
            Values of f have the sign that the user knows.
        remedy: the keyword arguments to change; empty if no argument would help.
        options: those that the run had, so that `text` can name only what the remedy changes.
        serious: the answer is wrong, unusable or probably incomplete. Otherwise this is a note.
        fails: this is a reason why `result.success` is false.
        step: where to look in the player.
    """

    kind: Kind
    evidence: dict[str, Any]
    remedy: Remedy
    options: Options
    serious: bool = False
    fails: bool = False
    step: int = 0

    def sentences(self, names: Names = PYTHON_NAMES) -> Sentences:
        """Put the finding into words, calling the run's settings by `names`."""
        return sentences(self.kind, self.evidence, names)

    @property
    def advice(self) -> str:
        """The remedy as a sentence for someone who writes Python; empty if there is none."""
        return f"Try {remedy_code(self.remedy, self.options)}." if self.remedy else ""

    @property
    def text(self) -> str:
        """The whole finding as one paragraph: what happened, the evidence, and what to try."""
        words = self.sentences()
        return PrintableText(" ".join(filter(None, (words.statement, self.advice, words.hint))))

    def __repr__(self) -> str:
        return to_ascii(
            f"Finding(kind={self.kind!r}, text={self.text!r}, serious={self.serious}, "
            f"step={self.step}, remedy={self.remedy!r})"
        )
