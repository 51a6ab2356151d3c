"""Reading `Settings` from the query parameters of an address, and writing them back."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from urllib.parse import urlencode

from ..engine.options import RETIRED
from ..problems.formula import FormulaError
from ..problems.typed import LARGEST_BOUND, Typed, typed_problem
from .parameters import PARAMETERS, SWITCH, parse_choice, parse_number
from .retired import successors
from .settings import MAX_EVALS, MAX_PENALTY, MAX_SEED, PROBLEM_KEYS, Settings

START_SIZES = ("min_start_size", "max_start_size")
_MAX_QUOTED = 40  # characters of a bad value that its fault repeats


class Query:
    """The query parameters of an address, read one at a time.

    A bad value never raises an error. It adds a line to `faults`, and the default is used instead.
    """

    def __init__(self, parameters: Mapping[str, str]) -> None:
        self.parameters = parameters
        self.faults: list[str] = []
        self._asked: set[str] = set()

    def unread(self) -> list[str]:
        """The names of the parameters that nothing has asked for so far."""
        return [name for name in self.parameters if name not in self._asked]

    def read(self, name: str, parse: Callable[[str], Any], default: Any = None) -> Any:
        """The parameter as `parse` reads it, or `default` if it is absent or bad.

        `parse` raises a ValueError whose text can follow "it", such as "must be a number".
        """
        self._asked.add(name)
        if name not in self.parameters:
            return default
        text = self.parameters[name]
        try:
            return parse(text)
        except ValueError as error:
            shown = text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "…"
            self.faults.append(f"{name}={shown}: it {error}")
            return default

    def whole(self, name: str, low: int, high: int, default: int | None = None) -> Any:
        """The parameter as a whole number from `low` to `high`, or else `default`."""
        return self.read(name, partial(parse_number, low=low, high=high, whole=True), default)

    def settings(
        self, default: Settings | None = None, keys: tuple[str, ...] = PROBLEM_KEYS
    ) -> Settings:
        """`default`, changed by all that the address says. `keys` are the problems allowed."""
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
        """`typed`, with each field of the address that leaves it a valid problem."""
        parsers: dict[str, Callable[[str], Any]] = {
            "formula": str,
            "constraints": str,
            "bounds": _parse_bounds,
            "maximise": partial(parse_choice, choices=SWITCH),
        }
        for name, parse in parsers.items():
            typed = self.read(name, partial(_with_field, typed, name, parse), typed)
        return typed

    def options(self, settings: Settings, prefix: str = "") -> Settings:
        """`settings`, with the options that the address gives under `prefix` + their names."""
        parsers: dict[str, Callable[[str], Any]] = {
            name: parameter.parse for name, parameter in PARAMETERS.items()
        }
        parsers["penalties"] = partial(_parse_penalties, settings)
        values = {
            name: self.read(prefix + name, parse, settings.value(name))
            for name, parse in parsers.items()
        }
        if retired := self._retired(prefix):
            # Where B is written as its differences from A, it keeps A's other retired options.
            kept = self._retired("") if settings.options.gradient_steps else {}
            implied = successors(values, kept | retired)
            if prefix + "gradient_steps" in self.parameters:
                implied.pop("gradient_steps", None)
            values |= implied
        if values["min_start_size"] > values["max_start_size"]:
            self.faults.append("min_start_size: it must not exceed max_start_size")
            values |= {name: settings.value(name) for name in START_SIZES}
        return settings.changed(**values)

    def _retired(self, prefix: str) -> dict[str, Any]:
        """The retired options that the address gives under `prefix`."""
        switch = partial(parse_choice, choices=SWITCH)
        amount = partial(parse_number, low=0, high=MAX_EVALS)
        values = {
            name: self.read(prefix + name, switch if kind is bool else amount)
            for name, kind in RETIRED.items()
        }
        return {name: value for name, value in values.items() if value is not None}


def to_query(settings: Settings) -> dict[str, str]:
    """The query parameters from which `Query.settings` reads the same settings.

    Options at their defaults are left out. The defaults are the papers', and will not change.
    """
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
    """A link to the Explorer with these settings. It is relative, to work under any base path."""
    return "./?" + urlencode(to_query(settings), safe=",")


def as_text(value: Any) -> str:
    """A value as an address writes it, such as "true", "5" or "0.5,2"."""
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return str(value).lower().removesuffix(".0")


def parse_axes(count: int, text: str) -> tuple[int, ...]:
    """Two different variables out of `count`. The text counts from 1, and the result from 0."""
    axes = tuple(parse_number(part, 1, count, whole=True) - 1 for part in text.split(","))
    if len(axes) != 2 or axes[0] == axes[1]:
        raise ValueError("must be two different variables, such as 1,3")
    return axes


def _parse_start(settings: Settings, text: str) -> tuple[float, ...]:
    """A starting point within the problem's bounds."""
    bounds, parts = settings.problem.bounds, text.split(",")
    try:
        return tuple(parse_number(part, *side) for part, side in zip(parts, bounds, strict=True))
    except ValueError:
        raise ValueError(f"must be {len(bounds)} numbers within the bounds") from None


def _parse_penalties(settings: Settings, text: str) -> float | tuple[float, ...]:
    """The starting λ: one number for all constraints, or one for each."""
    values = tuple(parse_number(part, 0, MAX_PENALTY) for part in text.split(","))
    if len(values) not in (1, len(settings.problem.constraints)):
        raise ValueError("must be one number, or one for each constraint")
    return values[0] if len(values) == 1 else values


def _parse_bounds(text: str) -> tuple[tuple[float, float], ...]:
    """(low, high) pairs from a flat list such as -5,5,0,1."""
    values = [parse_number(part, -LARGEST_BOUND, LARGEST_BOUND) for part in text.split(",")]
    if len(values) % 2:
        raise ValueError("must be a low and a high for each variable, such as -5,5,0,1")
    return tuple(zip(values[::2], values[1::2], strict=True))


def _with_field(typed: Typed, name: str, parse: Callable[[str], Any], text: str) -> Typed:
    """`typed` with one field read from `text`. Raises a ValueError if that makes it invalid."""
    typed = typed._replace(**{name: parse(text)})
    try:
        typed_problem(typed)
    except ValueError as error:
        reason = error.reason if isinstance(error, FormulaError) else error
        raise ValueError(f"cannot be used ({reason})") from None
    return typed
