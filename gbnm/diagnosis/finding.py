"""One thing that a diagnosis says."""

from dataclasses import dataclass

from ..engine.options import Options
from .remedies import Remedy
from .termination import Trouble


@dataclass(frozen=True)
class Finding:
    text: str  # the evidence, and what to try
    serious: bool
    step: int  # where to look
    remedy: Remedy  # keyword arguments to change; empty if no argument would help
    trouble: Trouble  # the parts of `text`, for the app to word in its own names

    @classmethod
    def of(cls, trouble: Trouble, options: Options, step: int, serious: bool) -> "Finding":
        return cls(trouble.text(options), serious, step, dict(trouble.remedy), trouble)
