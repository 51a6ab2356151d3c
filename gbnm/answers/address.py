"""Reading what an address asks to be shown, and refusing one that is not valid."""

from functools import partial

from ..course.lessons import all_lessons
from ..player.requests import PlayerRequest, read_request
from ..player.scene import SceneKey
from ..settings.links import Query, parse_axes
from .recording import RecordedSceneKey
from .work import NOT_FOUND, NoAnswer, Work

_LAST_STEP = 10**6  # more than any run has
_LAST_SCENE = 10  # more than any payload has


def request_in(query: Query) -> PlayerRequest:
    """Return the request in an address. The lesson files are read only if it names a lesson."""
    return read_request(query, all_lessons()[0] if "scenario" in query.parameters else {})


def recording_in(query: Query, work: Work) -> RecordedSceneKey | None:
    """Return the key to the scene of the recorded run that an address names, if it names one."""
    if "upload" not in query.parameters:
        return None
    recording = query.read("upload", work.recording)
    if recording is None:
        raise NoAnswer("This recorded run is no longer open. Open its file again.", NOT_FOUND)
    axes = query.read("axes", partial(parse_axes, len(recording.run.bounds)), ())
    return RecordedSceneKey(recording, axes)


def scene_keys_in(query: Query, work: Work) -> list[SceneKey] | list[RecordedSceneKey]:
    """Return a key for each run of GBNM that an address names, recorded or not."""
    recorded = recording_in(query, work)
    return [recorded] if recorded else request_in(query).scene_keys()


def step_in(query: Query) -> int | None:
    """Return the step that an address names, if any."""
    return query.whole("step", 0, _LAST_STEP)


def scene_in(query: Query) -> int:
    """Return the index of the scene that an address names, which is 0 if it names none."""
    return query.whole("scene", 0, _LAST_SCENE, 0)


def refuse_faults(query: Query) -> None:
    """Raise a `NoAnswer` that names each bad value and unknown parameter, if there are any.

    Call it last: any parameter that has not been read by then counts as unknown.
    """
    faults = query.faults + [f"{name[:40]} is not a setting" for name in query.unread()]
    if faults:
        raise NoAnswer(f"In the address, {'; '.join(faults)}.")
