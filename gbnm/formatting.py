"""Formatting numbers for sentences and labels."""

import math
from collections.abc import Iterable
from itertools import combinations

_FLOAT_DIGITS = 17  # enough significant digits to tell any two floats apart


def number(value: float, digits: int = 3) -> str:
    """The value to `digits` significant digits, with a true minus sign and a short exponent."""
    if not math.isfinite(value):
        return "undefined" if value != value else "∞" if value > 0 else "−∞"
    if 1000 <= abs(value) < 1e6:
        digits = max(digits, len(str(round(abs(value)))))  # 12345, not 1.23e4
    text = f"{value + 0.0:.{digits}g}"  # adding 0.0 turns −0 into 0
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
