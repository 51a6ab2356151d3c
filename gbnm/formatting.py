"""Numbers as a sentence should show them."""

import math
from collections.abc import Iterable
from itertools import combinations


def number(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return "undefined" if value != value else "∞" if value > 0 else "−∞"
    if 1000 <= abs(value) < 1e6:
        digits = max(digits, len(str(round(abs(value)))))  # 12345, not 1.23e4
    text = f"{value + 0.0:.{digits}g}"
    if "e" in text:
        mantissa, exponent = text.split("e")
        text = f"{mantissa}e{int(exponent)}"
    return text.replace("-", "−")


def apart(*values: float) -> list[str]:
    """The numbers, with just enough digits to show their order."""
    closeness = 10.0
    for a, b in combinations(values, 2):
        if 0 < abs(a - b) < math.inf:
            closeness = max(closeness, abs(a / (a - b)))
    digits = min(17, 2 + int(math.log10(closeness) + 0.3))
    return [number(value, digits) for value in values]


def point(x: Iterable[float], digits: int = 3, most: int = 4) -> str:
    parts = [number(value, digits) for value in x]
    return f"({', '.join(parts if len(parts) <= most else [*parts[: most - 1], '…'])})"


def percent(share: float) -> str:
    return f"{number(100 * share, 2 if share < 0.995 else 3)} %"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def setting(value: float | bool | str) -> str:
    """An option's value on a widget or in a legend."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        return value.replace("_", " ")
    return "1e−4" if value == 1e-4 else number(value, 15)
