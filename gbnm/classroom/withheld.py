"""The payload that phones are sent, without what would give a question's answer away."""

from dataclasses import replace

import numpy as np

from ..player.lesson import Choice
from ..player.payload import PlayerPayload
from ..player.records import scene as records
from ..player.scene import Scene
from ..runs.run import RunData
from .slide import Content


def for_phones(payload: PlayerPayload, content: Content) -> PlayerPayload:
    """Return as much of the lecturer's payload as `content` allows."""
    if content.hides_answer:
        payload = without_answer(payload)
    scene, step = payload.scenes[0], content.held_at
    # The other layouts hold nothing back: their charts show the whole runs on the projector too.
    if step and payload.layout == "explorer" and step < scene.run.step_count:
        kind = _HeldScene if _begins_by_reflecting(scene.run, step) else Scene
        cut = kind(_cut_off(scene.run, step), scene.problem, scene.axes, scene.window)
        payload = replace(payload, scenes=[cut])
    return payload


def without_answer(payload: PlayerPayload) -> PlayerPayload:
    """Return the payload without anything that tells the answer to its lesson's question."""
    if not (lesson := payload.lesson):
        return payload
    choices = tuple(Choice(each.text, "") for each in lesson.choices)
    return replace(payload, lesson=replace(lesson, answer="", choices=choices, dial_answer=None))


class _HeldScene(Scene):
    """A scene whose last step has not yet been decided."""

    def record(self) -> records.Scene:
        scene = super().record()
        return replace(
            scene,
            sentences=[*scene.sentences[:-1], "What happens next?"],
            outcome=replace(scene.outcome, ending="", failure="", findings=[], summary=[]),
        )


def _begins_by_reflecting(run: RunData, step: int) -> bool:
    first = run.tables["steps"]["nfev"][step - 1]
    return run.tables["evaluations"]["role"][first : first + 1].tolist() == ["reflect"]


def _cut_off(run: RunData, step: int) -> RunData:
    """Return the run as far as it is known before `step` is decided.

    If that step is a move, it stays as a reflection that replaces no vertex, whatever it really is.
    """
    tables = run.tables
    steps = {name: column[:step] for name, column in tables["steps"].items()}
    known = int(steps["nfev"][-1])
    if _begins_by_reflecting(run, step):
        centroid = tables["steps"]["centroid"][step]
        own = {"kind": "reflect", "nfev": known + 1, "centroid": centroid}
        steps = {
            name: np.concatenate([column, [own.get(name, column[-1])]])
            for name, column in steps.items()
        }
    evaluations = {
        name: column[: steps["nfev"][-1]].copy() for name, column in tables["evaluations"].items()
    }
    evaluations["accepted"][known:] = False
    cut = {
        "steps": steps,
        "evaluations": evaluations,
        "memory": {"x": tables["memory"]["x"][: steps["memory"][-1]]},
    }
    for name in ("endings", "optima", "candidates"):
        is_past = tables[name]["step"] < step
        cut[name] = {key: column[is_past] for key, column in tables[name].items()}
    best = steps["best"][-1]
    result = replace(
        run.result,
        x=evaluations["x"][best],
        fun=float(evaluations["fun"][best]),
        feasible=bool((evaluations["constraints"][best] <= run.options.feasibility_tol).all()),
        success=False,
        message="The rest of the run is held back.",
        nfev=len(evaluations["fun"]),
        penalties=steps["penalties"][-1],
        optima=(),
    )
    return replace(run, tables=cut, result=result, termination="unfinished")
