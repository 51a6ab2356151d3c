"""Formatting numbers for sentences and labels."""

import math
from collections.abc import Iterable
from itertools import combinations, pairwise
from typing import NamedTuple

_FLOAT_DIGITS = 17  # enough significant digits to tell any two floats apart
_LEAST_SHARED = 4  # fewer leading digits than this are not worth leaving out


def number(value: float, digits: int = 3) -> str:
    """The value to `digits` significant digits, with a true minus sign and a short exponent."""
    if not math.isfinite(value):
        return "undefined" if value != value else "∞" if value > 0 else "−∞"
    if 1000 <= abs(value) < 1e6:
        digits = max(digits, len(str(round(abs(value)))))  # 12345, not 1.23e4
    return _tidied(f"{value + 0.0:.{digits}g}")  # adding 0.0 turns −0 into 0


def _tidied(text: str) -> str:
    """A number as Python writes it, but with a short exponent and true minus signs."""
    if "e" in text:
        mantissa, exponent = text.split("e")
        text = f"{mantissa}e{int(exponent)}"
    return text.replace("-", "−")


def apart(*values: float) -> list[str]:
    """The values as text, with enough digits (three at least) that unequal ones look unequal."""
    closeness = 10.0  # the largest ratio of a value to its difference from another; 10 is 3 digits
    for a, b in combinations(values, 2):
        if 0 < abs(a - b) < math.inf:
            closeness = max(closeness, abs(a / (a - b)))
    # Adding 0.3, about log10(2), brings in the next digit at a ratio of 50, 500 and so on.
    digits = min(_FLOAT_DIGITS, 2 + int(math.log10(closeness) + 0.3))
    return [number(value, digits) for value in values]


class Brief(NamedTuple):
    """Numbers as text. Where `shared` is not empty, it is how every finite one of them begins."""

    shared: str
    rests: list[str]  # each number, with an ellipsis in place of `shared`

    @property
    def in_full(self) -> list[str]:
        """Each number with its beginning put back."""
        return [rest.replace("…", self.shared) for rest in self.rests]


def brief(*values: float) -> Brief:
    """The values with only the digits that tell them apart, and two at least.

    Each is rounded as far as its nearest neighbour allows. If they all begin with the same four
    digits or more, those are left out, so that 1.456526 and 1.456531 become …26 and …31.
    """
    finite = sorted(set(filter(math.isfinite, values)))
    # The power of ten just below each gap. Rounding to it cannot close the gap.
    powers = [math.ceil(math.log10(min(b - a, 1e308))) - 1 for a, b in pairwise(finite)]
    if powers and finite[-1] - finite[0] < abs(finite[0]) * 10 ** (1 - _LEAST_SHARED):
        shared, rests = _without_shared_digits(finite, min(powers))
        if shared:
            return Brief(shared, [rests.get(value) or number(value) for value in values])
    texts = {}
    for i, value in enumerate(finite):
        digits = _digits_down_to(value, min(powers[max(i - 1, 0) : i + 1])) if powers else 3
        whole = len(str(round(abs(value)))) if 99 < abs(value) < 1e5 else 2  # 123, not 1.2e2
        texts[value] = _tidied(f"{value + 0.0:.{max(digits, whole)}g}")
    return Brief("", [texts.get(value) or number(value) for value in values])


def _digits_down_to(value: float, power: int) -> int:
    """Count the value's significant digits, down to the one that stands for 10 ** `power`."""
    return min(_FLOAT_DIGITS, math.floor(math.log10(abs(value))) - power + 1) if value else 1


def _without_shared_digits(values: list[float], power: int) -> tuple[str, dict[float, str]]:
    """Return the beginning that close values share, if it is long, and what remains of each."""
    digits = _digits_down_to(max(values, key=abs), power)
    # Trailing zeros stay, so that the remainders are equally long and can be compared by eye.
    texts = [_tidied(f"{value:#.{digits}g}".rstrip(".")) for value in values]
    first, last = texts[0], texts[-1]  # what these share, so do all between them
    shared = first.partition("e")[0][:-2]
    while shared and (not last.startswith(shared) or first[len(shared)] == "."):
        shared = shared[:-1]
    if len(shared.replace(".", "").lstrip("−0")) < _LEAST_SHARED:
        return "", {}
    return shared, {v: "…" + text[len(shared) :] for v, text in zip(values, texts, strict=True)}


def point(x: Iterable[float], digits: int = 3, most: int = 4) -> str:
    """The coordinates in brackets. If there are more than `most`, the list ends in an ellipsis."""
    parts = [number(value, digits) for value in x]
    return f"({', '.join(parts if len(parts) <= most else [*parts[: most - 1], '…'])})"


def percent(share: float) -> str:
    """A share from 0 to 1 as a percentage. Near 100 % it gets a third digit, as in 99.7 %."""
    return f"{number(100 * share, 2 if share < 0.995 else 3)} %"


def plural(count: int, noun: str) -> str:
    """The count and its noun, such as "1 step" or "1,200 steps"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def setting(value: float | bool | str) -> str:
    """An option's value as a widget or a legend shows it."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        return value.replace("_", " ")
    return "1e−4" if value == 1e-4 else number(value, 15)
