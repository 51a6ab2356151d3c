"""Choosing a problem, and saying what it is."""

from typing import Any

import streamlit as st

from ..problems.catalogue import PROBLEMS
from ..problems.problem import Problem
from .controls import Controls, bound
from .shell import plain


def problem_picker(controls: Controls, keys: tuple[str, ...], **widget: Any) -> None:
    def choose(key: str) -> None:
        controls.adopt(controls.get().on_problem(key))

    settings = controls.get()
    titles = {key: PROBLEMS[key].title for key in keys}
    st.selectbox(
        "Problem",
        list(titles),
        format_func=titles.__getitem__,
        **bound(controls.prefix + "problem", settings.problem_key, choose),
        **widget,
    )
    if settings.problem_key == "noisy":
        controls.noise()


def describe(problem: Problem) -> None:
    goal = r"\max" if problem.maximise else r"\min"
    formula = f"${goal}\\ \\ {problem.formula}$" if problem.formula else plain(problem.title)
    with st.container(key="formula"):
        st.markdown(f"{formula}  \n:small[:gray[{plain(problem.lesson)}]]")
