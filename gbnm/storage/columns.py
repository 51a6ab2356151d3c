"""Matching the labels of a table's columns to the names that a run gives its variables."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np


def in_order_of(names: Sequence[str], table: Any, argument: str) -> Any:
    """Return a table's columns in the order of `names`, if its labels say which is which.

    Anything else is returned as it is. `argument` is what an error calls the table.
    """
    fields = table.dtype.names if isinstance(table, np.ndarray) else None
    labels = list(fields or getattr(table, "columns", ()))
    order = column_order(names, [str(label) for label in labels], argument)
    if fields:
        return np.column_stack([table[fields[column]] for column in order or range(len(fields))])
    return table[[labels[column] for column in order]] if order else table


def column_order(names: Sequence[str], labels: Sequence[str], argument: str) -> list[int] | None:
    """Return the column of each name, or None if the labels do not give one for every name.

    The columns then count in the order that they have. A label that speaks against that order
    raises a ValueError.
    """
    matches = [_column_of(name, labels) for name in names]
    # Two names that point to one column tell nothing about it.
    found = {at: each for at, each in enumerate(matches) if matches.count(each) == 1}
    order = [column for column in found.values() if column is not None]
    if names and len(order) == len(names):
        return order
    if any(column not in (at, None) for at, column in found.items()):
        raise ValueError(
            f"{argument} has the columns {list(labels)}, which are not in the order of "
            f"{list(names)}, and do not all have those names. Rename them, or put them in order."
        )
    return None


def _column_of(name: str, labels: Sequence[str]) -> int | None:
    """Return the one column whose label is `name`, or else has all its words, if there is one.

    So "width" finds "params_width" and "Width (mm)".
    """
    columns = [at for at, label in enumerate(labels) if label == name]
    if not columns and _words(name):
        columns = [at for at, label in enumerate(labels) if _words(name) <= _words(label)]
    return columns[0] if len(columns) == 1 else None


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", text.casefold()))
