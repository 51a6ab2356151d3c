"""The answers behind the Export menu: a page that works offline, a file of data, and Python."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..player.bundle import Bundle
from ..player.downloads import DOWNLOADS, rival_csv
from ..player.export import bundle_html, standalone_html
from ..player.packing import to_json
from ..player.records.answers import DataFile
from ..player.scene import Scene
from ..runs.run import RunData
from ..settings.links import Query
from ..settings.parameters import parse_choice
from ..settings.python_lines import python_lines
from ..settings.relevance import why_idle
from ..settings.settings import MAX_QUICK_EVALS
from ..studies.runner import Results, Study
from .address import refuse_faults, request_in, scene_in, scene_keys_in, step_in
from .runs import payload_of
from .work import Call, NoAnswer, Work, lane_for

_NO_SUCH_SCENE = "There is no such scene in this run."


def answer_page(query: Query, work: Work) -> str:
    """Answer with the player as one offline HTML file, which opens at `step`.

    The file gets one slider: the one that the address names, or else the lesson's, or the first
    that can matter. A recorded run has none, and nor has a long run, which would take too long.
    """
    step = step_in(query)
    if "upload" not in query.parameters:
        request = request_in(query)
        names = request.slider_names()
        name = query.read("slider", partial(parse_choice, choices=names))
        refuse_faults(query)
        wanted = (name, request.lesson and request.lesson.dial, *names)
        name = next(each for each in wanted if each and not why_idle(*request.option(each)))
        if request.settings.max_evals <= MAX_QUICK_EVALS:
            return work.computed([_bundling(Bundle(request, name), step, work)])[0]
    return standalone_html(replace(payload_of(query, work), step=step, slider=None, course=None))


def _bundling(bundle: Bundle, step: int | None, work: Work) -> Call:
    """Return the task of packing a bundle's runs into a page, once they have been computed."""
    scenes = work.computed(bundle.tasks())
    # A scene holds its problem, which cannot be pickled. So it travels as its task computed it.
    computed = [(each.run, each.json) if isinstance(each, Scene) else each for each in scenes]
    requests = map(bundle.request_at, bundle.values)
    studies: list[Study] = [each.study for each in requests if each.study]
    results = {study: work.known_results(study) for study in studies}
    key = ("page", bundle, step, tuple(each.progress == 1 for each in results.values()))
    return Call(key, partial(_bundle_page, bundle, computed, results, step))


def _bundle_page(
    bundle: Bundle, computed: Sequence[Any], results: dict[Study, Results], step: int | None
) -> str:
    scenes = [task.finish(each) for task, each in zip(bundle.tasks(), computed, strict=True)]
    return bundle_html(bundle, bundle.payloads(scenes, results.__getitem__), step)


def answer_file(query: Query, work: Work) -> str:
    """Answer with the name and the text of a file of the `kind` asked for, for one scene's run."""
    kind = query.read("kind", partial(parse_choice, choices=tuple(DOWNLOADS)), "run")
    index, suffix = scene_in(query), DOWNLOADS[kind].suffix
    payload = payload_of(query, work)
    scenes, race = payload.scenes, payload.race
    if race and index == len(scenes):
        if kind != "evaluations":
            raise NoAnswer("A rival has no file but its evaluations.")
        name = f"{race.study.rival}-{scenes[0].problem.key}{suffix}"
        write, evaluations = partial(rival_csv, race), len(race.rival.trace.x)
    elif index < len(scenes):
        scene, number = scenes[index], f"-{index + 1}" if len(scenes) > 1 else ""
        name = f"gbnm-{scene.problem.key}{number}{suffix}"
        write, evaluations = partial(_written, kind, scene.run), scene.run.result.nfev
    else:
        raise NoAnswer(_NO_SUCH_SCENE)
    key = ("file", name, *scene_keys_in(query, work), race and race.study)
    return work.computed([Call(key, partial(_file, name, write), lane_for(evaluations))])[0]


def _written(kind: str, run: RunData) -> str:
    try:
        return DOWNLOADS[kind].write(run)
    except ValueError as error:
        raise NoAnswer(str(error)) from None


def _file(name: str, write: partial[str]) -> str:
    return to_json(DataFile(name, write()))


def answer_python(query: Query, work: Work) -> str:
    """Answer with the Python lines that repeat one scene's run."""
    index, keys = scene_in(query), request_in(query).scene_keys()
    refuse_faults(query)
    if index >= len(keys):
        raise NoAnswer(_NO_SUCH_SCENE)
    return python_lines(keys[index].settings)
