"""Settings to and from the parameters of an address."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from urllib.parse import urlencode

from ..problems.formula import FormulaError
from ..problems.typed import LARGEST_BOUND, Typed, typed_problem
from .parameters import PARAMETERS, SWITCH, parse_choice, parse_number
from .settings import MAX_EVALS, MAX_PENALTY, MAX_SEED, PROBLEM_KEYS, Settings

_START_SIZES = ("min_start_size", "max_start_size")


class Query:
    """An address being read. A bad value is noted as a fault, and the default stays."""

    def __init__(self, parameters: Mapping[str, str]) -> None:
        self.parameters = parameters
        self.faults: list[str] = []
        self._asked: set[str] = set()

    def unread(self) -> list[str]:
        return [name for name in self.parameters if name not in self._asked]

    def read(self, name: str, parse: Callable[[str], Any], default: Any = None) -> Any:
        self._asked.add(name)
        if name not in self.parameters:
            return default
        text = self.parameters[name]
        try:
            return parse(text)
        except ValueError as error:
            shown = text if len(text) <= 40 else text[:40] + "…"
            self.faults.append(f"{name}={shown}: it {error}")
            return default

    def whole(self, name: str, low: int, high: int, default: int | None = None) -> Any:
        return self.read(name, partial(parse_number, low=low, high=high, whole=True), default)

    def settings(
        self, default: Settings | None = None, keys: tuple[str, ...] = PROBLEM_KEYS
    ) -> Settings:
        settings = default or Settings()
        implied = (
            "typed" if "formula" in self.parameters and "typed" in keys else settings.problem_key
        )
        key = self.read("problem", partial(parse_choice, choices=keys), implied)
        if key != settings.problem_key:
            settings = settings.on_problem(key)
        if key == "typed":
            settings = settings.with_typed(self._typed(settings.typed))
        settings = settings.changed(
            seed=self.whole("seed", 0, MAX_SEED, settings.seed),
            max_evals=self.whole("max_evals", 1, MAX_EVALS, settings.max_evals),
            noise=self.read("noise", partial(parse_number, low=0, high=1), settings.noise),
            x0=self.read("x0", partial(_parse_start, settings), settings.x0),
        )
        return self.options(settings)

    def _typed(self, typed: Typed) -> Typed:
        parsers: dict[str, Callable[[str], Any]] = {
            "formula": str,
            "constraints": str,
            "bounds": _parse_bounds,
            "maximise": partial(parse_choice, choices=SWITCH),
        }
        for name, parse in parsers.items():
            typed = self.read(name, partial(_edited, typed, name, parse), typed)
        return typed

    def options(self, settings: Settings, prefix: str = "") -> Settings:
        parsers: dict[str, Callable[[str], Any]] = {
            name: parameter.parse for name, parameter in PARAMETERS.items()
        }
        parsers["penalties"] = partial(_parse_penalties, settings)
        values = {
            name: self.read(prefix + name, parse, settings.value(name))
            for name, parse in parsers.items()
        }
        if values["min_start_size"] > values["max_start_size"]:
            self.faults.append("min_start_size: it must not exceed max_start_size")
            values |= {name: settings.value(name) for name in _START_SIZES}
        return settings.changed(**values)


def to_query(settings: Settings) -> dict[str, str]:
    """Options are left out at their defaults, which are the papers' and will not change."""
    query = {
        "problem": settings.problem_key,
        "seed": str(settings.seed),
        "max_evals": str(settings.max_evals),
    }
    if settings.x0:
        query["x0"] = as_text(settings.x0)
    if settings.problem_key == "noisy":
        query["noise"] = as_text(settings.noise)
    if settings.problem_key == "typed":
        typed = settings.typed
        query |= {"formula": typed.formula, "bounds": as_text(settings.problem.bounds)}
        query |= {"constraints": typed.constraints} if typed.constraints.strip() else {}
        query |= {"maximise": "true"} if typed.maximise else {}
    return query | differences(settings, settings.papers())


def differences(settings: Settings, base: Settings, prefix: str = "") -> dict[str, str]:
    """The options in which `settings` departs from `base`, as an address writes them."""
    return {
        prefix + name: as_text(settings.value(name))
        for name in (*PARAMETERS, "penalties")
        if settings.value(name) != base.value(name)
    }


def explorer_link(settings: Settings) -> str:
    """Relative, so that it works under any host and base path."""
    return "./?" + urlencode(to_query(settings), safe=",")


def as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return str(value).lower().removesuffix(".0")


def parse_axes(count: int, text: str) -> tuple[int, ...]:
    axes = tuple(parse_number(part, 1, count, whole=True) - 1 for part in text.split(","))
    if len(axes) != 2 or axes[0] == axes[1]:
        raise ValueError("must be two different variables, such as 1,3")
    return axes


def _parse_start(settings: Settings, text: str) -> tuple[float, ...]:
    bounds, parts = settings.problem.bounds, text.split(",")
    try:
        return tuple(parse_number(part, *side) for part, side in zip(parts, bounds, strict=True))
    except ValueError:
        raise ValueError(f"must be {len(bounds)} numbers within the bounds") from None


def _parse_penalties(settings: Settings, text: str) -> float | tuple[float, ...]:
    values = tuple(parse_number(part, 0, MAX_PENALTY) for part in text.split(","))
    if len(values) not in (1, len(settings.problem.constraints)):
        raise ValueError("must be one number, or one for each constraint")
    return values[0] if len(values) == 1 else values


def _parse_bounds(text: str) -> tuple[tuple[float, float], ...]:
    values = [parse_number(part, -LARGEST_BOUND, LARGEST_BOUND) for part in text.split(",")]
    if len(values) % 2:
        raise ValueError("must be a low and a high for each variable, such as -5,5,0,1")
    return tuple(zip(values[::2], values[1::2], strict=True))


def _edited(typed: Typed, name: str, parse: Callable[[str], Any], text: str) -> Typed:
    typed = typed._replace(**{name: parse(text)})
    try:
        typed_problem(typed)
    except ValueError as error:
        reason = error.reason if isinstance(error, FormulaError) else error
        raise ValueError(f"cannot be used ({reason})") from None
    return typed
