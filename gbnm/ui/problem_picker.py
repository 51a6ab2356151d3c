"""Choosing a problem, and saying what it is."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..problems.catalogue import PROBLEMS
from ..problems.problem import Problem
from .binding import bound
from .controls import Controls
from .formula_editor import formula_editor
from .shell import plain
from .state import PageState

_TITLES = {key: problem.title for key, problem in PROBLEMS.items()}
_TITLES |= {"typed": "Type your own formula…", "recorded": "Open a recorded run…"}


def problem_menu(
    keys: tuple[str, ...], chosen: str, on_choice: Callable[[str], None], **widget: Any
) -> None:
    """Show the menu of problems, with the visitor's own (typed or recorded) at the top."""
    own_first = sorted(keys, key=PROBLEMS.__contains__)
    st.selectbox(
        "Problem",
        own_first,
        format_func=_TITLES.__getitem__,
        **bound("problem", chosen, on_choice),
        **widget,
    )


def problem_details(controls: Controls) -> None:
    """Show the widgets that only the chosen problem has, if any."""
    if controls.get().problem_key == "noisy":
        controls.noise()
    elif controls.get().problem_key == "typed":
        formula_editor(controls)


def problem_picker(state: PageState) -> None:
    """Show the menu of the page's problems, and the chosen problem's own widgets."""
    problem_menu(state.PROBLEM_KEYS, state.settings.problem_key, state.choose_problem)
    problem_details(state.controls)


def describe(problem: Problem, small_print: str) -> None:
    """Show the problem's formula, with a line of small print under it."""
    with st.container(key="formula"):
        st.markdown(f"{_goal(problem)}  \n:small[:gray[{plain(small_print)}]]")


def introduce(problem: Problem, subject: str, small_print: str = "") -> None:
    """Show the page's `subject`, in Markdown, above the problem's formula and its small print."""
    aside = f" &ensp;:small[:gray[{plain(small_print)}]]" if small_print else ""
    with st.container(key="formula"):
        st.markdown(f"{subject}  \n{_goal(problem)}{aside}")


def _goal(problem: Problem) -> str:
    """The problem as Markdown: "min" or "max" and its formula, or its title if it has none."""
    goal = r"\max" if problem.maximise else r"\min"
    return f"${goal}\\ \\ {problem.formula}$" if problem.formula else plain(problem.title)
