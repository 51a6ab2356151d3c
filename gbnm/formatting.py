"""Formatting numbers for sentences and labels."""

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

_FLOAT_DIGITS = 17  # enough significant digits to tell any two floats apart
_GLANCE_DIGITS = 4  # numbers with more significant digits cannot be compared at a glance
_BASE_DIGITS = 5  # of the value from which differences are measured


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
    """Numbers as text. Where `base` is not empty, each finite one is a difference from it."""

    base: str
    texts: list[str]


def brief(base: float, *others: float) -> Brief:
    """The values, `base` first, in a form that shows their order at a glance.

    If it takes many digits to tell them apart, and fewer to tell their differences from `base`
    apart, those are given, each with its sign. So 1.456526 and 1.456531 become +0 and +5e−6.
    """
    values = [base, *others]
    digits = _digits_needed(values)
    longest = max(digits.values(), default=0)
    if longest > _GLANCE_DIGITS and math.isfinite(base):
        differences = [value - base for value in values]
        fewer = _digits_needed(differences)
        # A subtraction may overflow, or round two values into one.
        if len(fewer) == len(digits) and max(fewer.values()) < longest:
            signed = [
                "+" * (0 <= difference < math.inf) + text
                for difference, text in zip(differences, _written(differences, fewer), strict=True)
            ]
            return Brief(number(base, _BASE_DIGITS), signed)
    return Brief("", _written(values, digits))


def rounded(*values: float) -> list[str]:
    """The values, each rounded as far as its nearest neighbour allows, to two digits at least."""
    return _written(values, _digits_needed(values))


def _written(values: Iterable[float], digits: dict[float, int]) -> list[str]:
    """The values as text, each finite one with its count of `digits`."""
    return [_to_digits(each, digits[each]) if each in digits else number(each) for each in values]


# A vertex stays for many steps, and a slider's neighbouring stops share many searches.
@lru_cache(maxsize=4096)
def _to_digits(value: float, digits: int) -> str:
    """A finite value as text, with that many significant digits, but two at least."""
    whole = len(str(round(abs(value)))) if 99 < abs(value) < 1e5 else 2  # 123, not 1.2e2
    text = f"{value + 0.0:.{max(digits, whole)}g}"
    # Beside 3e−5, it is easier to judge 2e−4 than 0.0002.
    needs_exponent = text.startswith(("0.000", "-0.000"))
    return _tidied(f"{Decimal(text):e}" if needs_exponent else text)


def _digits_needed(values: Iterable[float]) -> dict[float, int]:
    """Count, for each finite value, the significant digits that tell it from its neighbours."""
    finite = sorted(set(filter(math.isfinite, values)))
    if len(finite) < 2:
        return dict.fromkeys(finite, 3)
    digits, below = {}, 1e308  # a gap is capped, since the subtraction may overflow
    for value, following in pairwise([*finite, math.inf]):
        above = following - value
        # The power of ten just below the smaller gap. Rounding to it cannot close that gap.
        power = math.ceil(math.log10(above if above < below else below)) - 1
        count = math.floor(math.log10(abs(value))) - power + 1 if value else 1
        digits[value] = count if count < _FLOAT_DIGITS else _FLOAT_DIGITS
        below = above if above < 1e308 else 1e308
    return digits


def from_to(before: float, after: float) -> str:
    """How a value changed: "from 2.87 to 2.31", or between close values "from 2.8662 by −3e−7"."""
    base, (_, difference) = brief(before, after)
    return f"from {base} by {difference}" if base else "from {} to {}".format(*apart(before, after))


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
