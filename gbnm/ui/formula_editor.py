"""The fields in which a visitor types a problem. A mistake loses neither text nor the last run."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from ..problems.formula import FormulaError
from ..problems.formula.vocabulary import FUNCTIONS, MAX_LENGTH, MAX_NESTING, MAX_VARIABLES
from ..problems.typed import Typed, typed_notes, typed_problem, with_stated_goal
from .binding import bound
from .controls import Controls
from .shell import plain

_HELP = (
    f"Variables x, y, z or x1 to x{MAX_VARIABLES}; pi and e; `^` for powers; `2x` and `|x|`; "
    f"`a if x > 0 else b`; and {', '.join(FUNCTIONS)}. At most {MAX_LENGTH:,} characters, nested "
    f"{MAX_NESTING} deep. You can also paste LaTeX, MATLAB or Mathematica."
)


class _Draft(NamedTuple):
    """What the visitor has typed, while it has a mistake that stops it from being run."""

    typed: Typed
    error: ValueError
    based_on: Typed  # the last problem that had no mistake


def formula_editor(controls: Controls) -> None:
    """Show the fields for the formula, constraints, goal and bounds, and any mistake in them."""

    def draft() -> _Draft | None:
        """The draft, unless the settings have since moved on to another typed problem."""
        faulty = st.session_state.get("draft")
        return faulty if faulty and faulty.based_on == controls.get().typed else None

    def current() -> Typed:
        """What the fields should show: the draft if there is one, or else the running problem."""
        return faulty.typed if (faulty := draft()) else controls.get().typed

    def submit(**changes: Any) -> None:
        """Adopt the edited problem if it is valid, and otherwise hold it as the draft."""
        typed = current()._replace(**changes)
        try:
            typed = with_stated_goal(typed) if "formula" in changes else typed
            typed_problem(typed)
        except ValueError as error:
            st.session_state.draft = _Draft(typed, error.with_traceback(None), controls.get().typed)
        else:
            st.session_state.draft = None
            controls.adopt(controls.get().with_typed(typed))

    def field(name: str) -> dict[str, Any]:
        return bound(f"typed_{name}", getattr(current(), name), lambda new: submit(**{name: new}))

    def bounds() -> list[list[float]]:
        """The bounds as typed, completed by the running problem's for any further variables."""
        good = controls.get().problem.bounds
        return [list(side) for side in (*current().bounds, *good[len(current().bounds) :])]

    def edit_bound(axis: int, end: int) -> Callable[[float], None]:
        def edit(value: float) -> None:
            edited = bounds()
            edited[axis][end] = value
            submit(bounds=tuple(map(tuple, edited)))

        return edit

    st.text_input("Formula", help=_HELP, **field("formula"))
    st.text_area(
        "Constraints, one to a line",
        placeholder="x^2 + y^2 <= 4\n1 < x < 2",
        height=68,
        **field("constraints"),
    )
    with st.container():
        if faulty := draft():
            _report(faulty.error)
        else:
            for note in typed_notes(current()):
                st.caption(plain(note))
    st.radio(
        "Goal",
        (False, True),
        format_func=("Minimise", "Maximise").__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **field("maximise"),
    )
    for axis, name in enumerate(controls.get().problem.names):
        for end, (column, word) in enumerate(zip(st.columns(2), ("from", "to"), strict=True)):
            widget = bound(
                f"typed_bound_{axis}_{end}", float(bounds()[axis][end]), edit_bound(axis, end)
            )
            column.number_input(f"{plain(name)} {word}", step=1.0, format="%g", **widget)


def _report(error: ValueError) -> None:
    """Show a mistake and, for one in a formula, point at its position."""
    reason = error.reason if isinstance(error, FormulaError) else str(error)
    st.error(
        f"{plain(reason)}{'' if reason.endswith('?') else '.'} The last good run is still shown."
    )
    if isinstance(error, FormulaError):
        st.code(error.pointer(reach=12), language=None)
