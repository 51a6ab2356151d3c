"""Refusing JSON that is large but is not a run, before any of it is parsed.

Parsed JSON can take thirty times the memory of its text: `[],` is three bytes, and a list is 64. So
the lists, objects and values of a text are first counted, which takes no memory. Most of a real
file's are in tables, whose columns all have the same number of rows.
"""

import re
from collections.abc import Mapping

from ..runs.tables import SCHEMA

_FREE_ITEMS = 500_000  # this many may lie anywhere, since they take little memory
_SHARE_IN_TABLES = 0.5  # of any others; the rest allows for the header, the optima and the memory
_ADDED_LATER = "doubt"  # the one column that a file of version 1 lacks

# For each column of each table, whether its rows are lists. The table "memory" is left out, because
# it has only one column, which nothing confirms.
_TABLES = {
    name: {key: bool(column.width) for key, column in columns.items() if key != _ADDED_LATER}
    for name, columns in SCHEMA.items()
    if len(columns) > 1
} | {"earlier": {"x": True, "fun": False, "constraints": True}}


def is_safe_to_parse(text: str) -> bool:
    """Return whether a text has few items, or has most of them in the tables of a run."""
    if len(text) <= _FREE_ITEMS or (items := _items(text, 0, len(text))) <= _FREE_ITEMS:
        return True
    in_tables = sum(_items_in_table(text, name, columns) for name, columns in _TABLES.items())
    return in_tables >= _SHARE_IN_TABLES * (items - _FREE_ITEMS)


def _items(text: str, start: int, end: int) -> int:
    """Return roughly how many lists, objects and values lie in a part of the text."""
    return sum(text.count(mark, start, end) for mark in "[{,")


def _items_in_table(text: str, name: str, columns: Mapping[str, bool]) -> int:
    """Return how many items a table has, or 0 unless all its columns are there and equally long."""
    table = re.search(rf'"{name}"\s*:\s*\{{', text)
    if not table:
        return 0
    items, lengths = 0, set()
    for column, has_lists in columns.items():
        opening = re.compile(rf'"{column}"\s*:\s*\[').search(text, table.end())
        if not opening:
            return 0
        # A column holds no colon, so it ends at the last bracket before the next key's.
        start, colon = opening.end(), text.find(":", opening.end())
        end = text.rfind("]", start, colon if colon >= 0 else len(text))
        lists, commas = text.count("[", start, end), text.count(",", start, end)
        if end < 0 or text.count("{", start, end) or (lists and not has_lists):
            return 0
        lengths.add(lists if has_lists else commas + 1)
        items += lists + commas
    return items if len(lengths) == 1 else 0
