"""A remedy as a follow-up: the run that goes on from a recorded one, and keeps its evaluations."""

from itertools import count
from pathlib import Path
from typing import NamedTuple

from ..runs.run import RunData
from .finding import Finding
from .python_code import keywords, options_code
from .remedies import Remedy
from .wording import follow_up_words


class Files(NamedTuple):
    """The file that holds a recorded run, and a new one for its follow-up."""

    earlier: str
    path: str

    @classmethod
    def named_after(cls, name: str) -> "Files":
        """Return the files for a run of which only the file's name is known, as with an upload."""
        return cls(name, _numbered(Path(name), 2).name)

    @classmethod
    def beside(cls, file: Path) -> "Files":
        """Return the absolute paths of `file`, and of a file in its folder that does not exist."""
        file = file.absolute()
        candidates = (_numbered(file, number) for number in count(2))
        return cls(str(file), str(next(each for each in candidates if not each.exists())))

    def without_folders(self) -> "Files":
        return Files(Path(self.earlier).name, Path(self.path).name)


class Advice(NamedTuple):
    """A remedy for someone who writes Python. It is all empty if there is no remedy."""

    lead: str = ""  # the words that come before the code
    code: str = ""  # keyword arguments
    note: str = ""  # a sentence that follows it


def follow_up_advice(run: RunData, finding: Finding, files: Files | None) -> Advice:
    """Return the arguments of `gbnm.record` that apply a finding's remedy, and go on from `run`.

    They name the run by its file or, if `files` is None, by a variable called `run`.
    """
    if not finding.remedy:
        return Advice()
    if finding.kind == "known_optima":  # its remedy saves evaluations, and going on would add some
        return Advice("Next time, try", _code(finding.remedy))
    source = keywords(files._asdict()) if files else "earlier=run"
    lead, note = follow_up_words(has_file=files is not None)
    return Advice(lead, f"{_code(follow_up_arguments(run, finding.remedy))}, {source}", note)


def follow_up_arguments(run: RunData, remedy: Remedy) -> Remedy:
    """Return `remedy` as it should be used together with `earlier=run`.

    A remedy's budget is that of a fresh start. Here the run's own evaluations count towards it. The
    follow-up never gets less than the run had, though, since those may have been spent badly.
    """
    arguments = dict(remedy)
    if "max_evals" in remedy:
        spent = run.result.nfev + (run.earlier.spent if run.earlier else 0)
        arguments["max_evals"] = max(remedy["max_evals"] - spent, run.max_evals)
    return arguments


def _code(arguments: Remedy) -> str:
    """Write the arguments so that they can be pasted into a call."""
    return ", ".join(
        f"{name}={options_code(value) if name == 'options' else repr(value)}"
        for name, value in arguments.items()
    )


def _numbered(file: Path, number: int) -> Path:
    return file.parent / f"{file.stem}-{number}{file.suffix}"
