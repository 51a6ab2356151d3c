"""The `gbnm` command.

The app is imported only by the commands that use it, so the others work with NumPy alone.
"""

import argparse
import importlib.util
import io
import sys
import textwrap
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

from . import __version__
from .diagnosis import diagnose
from .diagnosis.follow_up import Files, follow_up_advice
from .formatting import number, plural
from .storage.atomic import write_atomically
from .storage.files import load
from .studies.papers import report
from .studies.papers.reproduction import TABLES, Reproduction
from .studies.pool import process_pool
from .studies.runner import Results, estimate, run_study

# What requirements.txt lists besides NumPy. An install of the library alone has none of them.
_APP_PACKAGES = (
    "streamlit",
    "starlette",
    "anyio",
    "plotly",
    "segno",
    "ifaddr",
    "latex2mathml",
    "markdown_it",
    "mdit_py_plugins",
    "scipy",
    "cmaes",
)
_LINE_WIDTH = 88  # of a printed finding
_STATUS_AFTER_CTRL_C = 130  # as shells report it


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. A user's mistake prints one line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # Windows' code pages have no λ
    given = _parser().parse_args(arguments)
    try:
        if given.command == "reproduce":
            _reproduce(Reproduction(given.table, given.full), given.workers, given.csv)
        elif given.command == "diagnose":
            _diagnose(given.file)
        elif given.command == "course":
            _course(given.file, getattr(given, "scenarios", None))
        else:
            _serve({name: value for name, value in vars(given).items() if name != "command"})
    except (OSError, ValueError) as error:
        print(f"gbnm: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _STATUS_AFTER_CTRL_C
    return 0


def _parser() -> argparse.ArgumentParser:
    """Return the parser of every command and flag."""
    # Suppressed defaults let these flags stand before or after `view`.
    shared: dict[str, Any] = {"add_help": False, "argument_default": argparse.SUPPRESS}
    teaching = argparse.ArgumentParser(**shared)
    teaching.add_argument(
        "--scenarios", type=Path, metavar="FOLDER", help="a folder of your own lessons"
    )
    serving = argparse.ArgumentParser(parents=[teaching], **shared)
    serving.add_argument(
        "--port", type=int, help="default: STREAMLIT_SERVER_PORT, or the first free one from 8501"
    )
    serving.add_argument(
        "--host",
        help="default: STREAMLIT_SERVER_ADDRESS, or localhost; 0.0.0.0 serves a whole class",
    )
    serving.add_argument(
        "--no-browser", dest="browser", action="store_false", help="do not open a browser"
    )

    parser = argparse.ArgumentParser(
        "gbnm",
        description=(
            "Watch the Globalized Bounded Nelder-Mead method. With no command, starts the app."
        ),
        parents=[serving],
    )
    parser.add_argument("--version", action="version", version=f"gbnm {__version__}")
    commands = parser.add_subparsers(dest="command")
    view = commands.add_parser("view", parents=[serving], help="replay a saved run in the Explorer")
    view.add_argument("file", type=Path, metavar="FILE")
    diagnosis = commands.add_parser("diagnose", help="say what went wrong in a saved run")
    diagnosis.add_argument("file", type=Path, metavar="FILE")
    course = commands.add_parser(
        "course", parents=[teaching], help="write the course as one web page"
    )
    course.add_argument("file", type=Path, metavar="FILE.html")
    reproduce = commands.add_parser("reproduce", help="rerun the papers' experiments")
    reproduce.add_argument(
        "table",
        nargs="?",
        default="all",
        type=str.lower,
        metavar="TABLE",
        help=f"all (default), {', '.join(TABLES)}",
    )
    reproduce.add_argument("--full", action="store_true", help="use the papers' numbers of runs")
    reproduce.add_argument("--workers", type=int, help="default: one for each core")
    reproduce.add_argument("--csv", type=Path, metavar="FILE", help="also write the rows to FILE")
    return parser


def _require_the_app() -> None:
    """Raise a ValueError that says what to install, if only the library is installed."""
    for package in _APP_PACKAGES:
        try:
            # Only looked for, because importing the rivals' packages would delay the start.
            if not importlib.util.find_spec(package):
                raise ModuleNotFoundError(name=package)
        except ModuleNotFoundError as error:
            raise ValueError(
                f"this command needs the app, but {error.name or package} is not installed. "
                "Install gbnm again with its dependencies, that is, without --no-deps."
            ) from None


def _serve(flags: dict[str, Any]) -> None:
    """Start the app, and return when it is stopped."""
    _require_the_app()
    from .server.launch import launch

    launch(**flags)


def _diagnose(file: Path) -> None:
    """Print the answer of a saved run, and its findings."""
    run = load(file)
    findings = diagnose(run)
    best = number(run.sign * run.result.fun, digits=6)
    outcome = f"best value {best}" if run.result.feasible else "no feasible point"
    after = f" after {plural(len(run.earlier.x), 'earlier point')}" if run.earlier else ""
    print(f"{file.name}: {run.result.nfev:,} of {run.max_evals:,} evaluations{after}, {outcome}.")
    if not any(finding.serious for finding in findings):
        print("Nothing serious was found." if findings else "Nothing wrong was found.")
    files = Files.beside(file) if file.is_file() else None  # a pipe cannot be read again
    for finding in findings:
        print(f"\n{'Serious' if finding.serious else 'Note'}, at step {finding.step}:")
        words, advice = finding.sentences(), follow_up_advice(run, finding, files)
        _print_paragraphs(words.statement, advice.lead)
        if advice.code:
            print(f"    {advice.code}")  # on one line, since wrapping could break a path
        _print_paragraphs(advice.note, words.hint)


def _print_paragraphs(*paragraphs: str) -> None:
    """Print each paragraph that is not empty, wrapped and indented."""
    for paragraph in filter(None, paragraphs):
        print(textwrap.fill(paragraph, _LINE_WIDTH, initial_indent="  ", subsequent_indent="  "))


def _course(file: Path, own: Path | None) -> None:
    """Write the course as one web page, with any lessons from the folder `own`."""
    _require_the_app()
    from .course.lessons import all_lessons
    from .course.offline import course_html

    if file.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"{file.name}: the course is a web page, so its name must end in .html")
    for folder in filter(None, (file.parent, own)):
        if not folder.is_dir():
            raise ValueError(f"there is no folder {folder}")
    lessons, notices = all_lessons(own)
    print(*notices, "Computing every lesson's runs…", sep="\n", file=sys.stderr)
    with process_pool() as pool:
        page = course_html(list(lessons.values()), pool).encode()
    write_atomically(file, page)
    count = sum(each.activity in ("", "test") for each in lessons.values())
    print(f"{file}: {count} lessons, {len(page) / 1e6:.1f} MB, without the activities.")


def _reproduce(study: Reproduction, workers: int | None, csv: Path | None) -> None:
    """Rerun the papers' tables and print them, even in part. Only whole ones go to `csv`."""
    if workers is not None and workers < 1:
        raise ValueError("--workers must be at least 1")
    if csv and not csv.parent.is_dir():
        raise ValueError(f"--csv: there is no folder {csv.parent}")
    if csv and csv.is_dir():
        raise ValueError(f"--csv: {csv} is a folder")
    cells = study.cells()
    print(f"{estimate(cells)}.", file=sys.stderr)
    latest = Results(cells)

    def progress(results: Results) -> None:
        nonlocal latest
        latest = results
        if sys.stderr.isatty():
            print(f"\r{results.progress:.0%}", end="\r", file=sys.stderr)

    try:
        with process_pool(workers) as pool:
            run_study(study, pool, on_progress=progress, in_flight=workers and 2 * workers)
    except KeyboardInterrupt:
        partial = "; these results are partial" if latest.progress else ""
        unwritten = f" Nothing was written to {csv}." if csv else ""
        print(f"Stopped at {latest.progress:.0%}{partial}.{unwritten}", file=sys.stderr)
        raise
    except BrokenExecutor:
        raise OSError("a worker process died, perhaps for lack of memory") from None
    finally:
        if latest.progress:
            print(report.to_markdown(study.summary(latest)), end="")
    if csv:
        write_atomically(csv, report.to_csv(study.summary(latest)).encode("utf-8-sig"))
