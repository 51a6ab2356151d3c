"""The runs at several stops of one slider, packed for a file that has no server to ask."""

import base64
import gzip
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

import numpy as np

from ..settings.links import as_text
from .packing import to_json
from .payload import PlayerPayload
from .race import ResultsOf
from .records.answers import SweepCurve
from .records.payload import Slider
from .requests import OneRun, PlayerRequest
from .sliders import option_slider, stops
from .text.comparison import change

MOST_STOPS = 11


@dataclass(frozen=True)
class Bundle:
    """A request at up to `most_stops` stops of the slider called `name` in its address.

    With no name there is no slider, and one stop, which is the empty string.
    """

    request: PlayerRequest
    name: str
    most_stops: int = MOST_STOPS

    @property
    def own(self) -> Any:
        """The stop at which the request itself stands."""
        if not self.name:
            return ""
        settings, option = self.request.option(self.name)
        return settings.value(option)

    @property
    def values(self) -> tuple[Any, ...]:
        """Evenly spread stops, plus the request's own, the default, and a lesson's own values."""
        if not self.name:
            return ("",)
        settings, option = self.request.option(self.name)
        every = stops(settings, option)
        places = np.linspace(0, len(every) - 1, self.most_stops).round().astype(int)
        needed = [self.own, settings.papers().value(option)]
        lesson = self.request.lesson
        if lesson and lesson.dial == self.name:
            named = lesson.numbers
            needed += [stop for stop in every if stop in named]
        return tuple(sorted({*needed, *(every[place] for place in places)}))

    def request_at(self, value: Any) -> PlayerRequest:
        return self.request.with_option(self.name, value) if self.name else self.request

    def tasks(self) -> list[Any]:
        """Return all that has to be computed, without repeats."""
        keys = (key for value in self.values for key in self.request_at(value).tasks())
        return list(dict.fromkeys(keys))

    def payloads(self, scenes: Sequence[Any], results_of: ResultsOf) -> dict[Any, PlayerPayload]:
        """Return the payload at each stop, with its verdict if `results_of` has it whole.

        `scenes` are the answers to `tasks`.
        """
        by_key = dict(zip(self.tasks(), scenes, strict=True))
        payloads = {}
        for value in self.values:
            request = self.request_at(value)
            payload = request.payload([by_key[key] for key in request.tasks()]).with_verdict(
                results_of
            )
            payloads[value] = replace(payload, slider=self._slider(request))
        return payloads

    def _slider(self, request: PlayerRequest) -> Slider | None:
        if not self.name:
            return None
        settings, option = request.option(self.name)
        return option_slider(settings, option, self.values, self.name.removesuffix(option))

    def packed(
        self,
        payloads: dict[Any, PlayerPayload],
        curves: Mapping[str, SweepCurve] | None = None,
    ) -> str:
        """Return the payloads, and the sentence for each move, as gzipped JSON in base 64."""
        changes = {}
        if isinstance(self.request, OneRun):
            sides = {
                value: (self.request_at(value).settings, payload.scenes[0].run)
                for value, payload in payloads.items()
            }
            for was, now in permutations(sides, 2):
                changes[move_key(was, now)] = change(*sides[was], *sides[now])
        more = {"curves": curves or {}}
        data = _without_repeats(payloads) | {"own": as_text(self.own), "changes": changes} | more
        return base64.b64encode(gzip.compress(to_json(data).encode(), mtime=0)).decode("ascii")


def move_key(was: Any, now: Any) -> str:
    """Return the key under which a bundle holds a move of the slider from `was` to `now`."""
    return f"{as_text(was)} {as_text(now)}"


def _without_repeats(payloads: dict[Any, PlayerPayload]) -> dict[str, Any]:
    """Return the payloads with each part of a scene replaced by its index in one list of parts.

    The stops share their landscape, and often their whole run, which is then stored once.
    """
    parts: dict[str, int] = {}
    headers = {as_text(value): json.loads(payload.json()) for value, payload in payloads.items()}
    for header in headers.values():
        header["scenes"] = [
            {key: parts.setdefault(json.dumps(part), len(parts)) for key, part in scene.items()}
            for scene in header["scenes"]
        ]
    return {"payloads": headers, "parts": list(map(json.loads, parts))}
