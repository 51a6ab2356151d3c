"""The course as one HTML file. Whatever a lesson can show is computed beforehand."""

import base64
import gzip
from concurrent.futures import Executor
from dataclasses import replace
from itertools import product

from ..player.bundle import MOST_STOPS, Bundle, move_key
from ..player.export import page_html
from ..player.lesson import Lesson, by_link
from ..player.packing import to_json
from ..player.records.answers import SavedCourse
from ..player.requests import course_outline, request_of
from ..player.text.sweep_effect import curve
from ..settings.parameters import MAIN_PARAMETERS
from ..settings.relevance import why_idle
from ..studies.runner import run_study
from ..studies.significance import SEEDS
from ..studies.sweep import Sweep
from . import exam

MOST_BYTES = 15_000_000
TESTS = 20  # in the file's bank
_STOPS_TO_TRY = (MOST_STOPS, 7, 5, 3)  # on each slider, until the file fits
_FORMER_STOPS = 2


def course_html(lessons: list[Lesson], executor: Executor) -> str:
    """Return the course as one page, or raise `ValueError` if it cannot fit in `MOST_BYTES`.

    The final test comes from a bank. Other activities are left out, since they need the engine to
    respond to the student.
    """
    lessons = [each for each in lessons if each.activity in ("", "test")]
    has_test = any(each.activity for each in lessons)
    tests = list(executor.map(_packed_test, range(TESTS if has_test else 0)))
    outline = course_outline(lessons, request_of(lessons[0]))
    # A former lesson is reached only by an old link, so it gets the fewest stops and no curves.
    former = {
        link: _bundle(each, _FORMER_STOPS, executor)
        for link, each in by_link(lessons).items()
        if link != each.key
    }
    for most_stops in _STOPS_TO_TRY:
        bundles = {each.key: _bundle(each, most_stops, executor) for each in lessons} | former
        data = to_json(SavedCourse(outline, bundles, tests))
        page = page_html("A course on Nelder-Mead", data, "offline-course.js")
        if len(page.encode()) <= MOST_BYTES:
            return page
    largest = max(bundles, key=lambda key: len(bundles[key]))
    raise ValueError(
        f"the course would take {len(page) / 1e6:.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f}. "
        f"Lower max_evals in its largest lesson, {largest}, or leave lessons out."
    )


def _packed_test(number: int) -> str:
    """Return a test as JSON, gzipped and written in base64 as a bundle is."""
    zipped = gzip.compress(to_json(exam.generate(number)).encode(), mtime=0)
    return base64.b64encode(zipped).decode("ascii")


def _bundle(lesson: Lesson, most_stops: int, executor: Executor) -> str:
    """Return all that one lesson can show, as a packed bundle.

    Beside the runs at the stops of its slider, that is the curve that the server would give for
    each move from one stop to another.
    """
    request, name = request_of(lesson), lesson.dial
    bundle = Bundle(request, name, most_stops)
    scenes = [task.finish(task.compute(None)) for task in bundle.tasks()]
    payloads = bundle.payloads(scenes, lambda match: run_study(match, executor))
    curves = {}
    if (
        lesson.link == lesson.key
        and name in MAIN_PARAMETERS
        and lesson.curve
        and not why_idle(lesson.settings, name)
    ):
        sweep = Sweep(request.swept(name)[0], {name: bundle.values}, SEEDS)
        results = run_study(sweep, executor)
        for was, now in product(bundle.values, repeat=2):
            answer = curve(
                sweep, results, None, (was, now), lesson.settings.seed, bool(request.study)
            )
            only = {answer.measure: answer.measures[answer.measure]}
            curves[move_key(was, now)] = replace(answer, measures=only)
    return bundle.packed(payloads, curves=curves)
