"""The Penalty page: the adaptive linear penalty, on constrained Rosenbrock."""

import streamlit as st

from gbnm.player.requests import PenaltyClimb
from gbnm.player.sliders import PENALTY_WEIGHT
from gbnm.studies.duality import DOME, VALLEY
from gbnm.studies.papers import report
from gbnm.studies.papers.published import RECOVERED_TOLERANCE
from gbnm.ui import components, figures, shell
from gbnm.ui.embedding import show_figure
from gbnm.ui.penalty import charts, sentences
from gbnm.ui.penalty.state import STEPS, VIEWS, PenaltyState
from gbnm.ui.waiting import scenes_of

LESSON = "penalty"  # the course's lesson on the same subject

state = PenaltyState.current()
if state.is_figure:
    show_figure(state, PenaltyClimb(state.settings).query())
    st.stop()
view, weight = state.fields["view"], state.fields["lambda"]

with st.sidebar:
    st.radio("View", VIEWS, format_func=VIEWS.__getitem__, **state.widget("view"))
    st.latex(r"L = f + \lambda \max(0, g)")
    if view == "run":
        state.controls.sliders("penalty_step", *RECOVERED_TOLERANCE, is_main=True)
        for name, step in STEPS.items():
            st.button(
                f"{name}: s = {step:g}",
                on_click=state.change,
                kwargs={"penalty_step": step},
                width="stretch",
            )
        state.controls.seed_and_budget()
        st.caption(
            f"The paper gives no tolerances. We recover {report.RECOVERED} from its results; "
            "looser ones can end λ's climb early."
        )
    else:
        state.slider("lambda", PENALTY_WEIGHT.label, PENALTY_WEIGHT.values, is_main=True)
    if view == "slide":
        st.caption(
            "The constraint is x ≥ 2. From λ = 0.5 on, the linear penalty's minimum lies exactly "
            "on it. The quadratic penalty, λ max(0, g)², falls short for every finite λ."
        )

shell.notices(state.notices)
if view == "slide":
    shell.headline(
        "Points with x < 2 are forbidden (infeasible), so a **penalty** adds λ times their "
        "violation to f. Raise λ, and watch the minimum move out.",
        sentences.minima(weight),
        lesson=LESSON,
    )
    left, right = st.columns([1, 1.15])
    with left:
        figures.show(charts.landscape(weight), "landscape", height="stretch")
    with right:
        figures.show(charts.valley_floor(weight, 350), "floor")
        for column, chart in zip(st.columns(2), (charts.dual, charts.violation), strict=True):
            with column:
                figures.show(chart(weight, 275), chart.__name__)
elif view == "run":
    climb = PenaltyClimb(state.settings)
    (scene,) = scenes_of(climb)
    shell.headline(
        "GBNM finds λ by itself: each forbidden point that takes the lead raises λ by s times its "
        "violation.",
        f"{sentences.final_weight(scene.run.result.penalties[0])} The picture is the corner "
        "of the box where the minimum moves.",
    )
    components.player(climb.query(), "penalty_player", step=state.step)
else:
    shell.headline(
        "λ solves the problem exactly when the line of slope −λ stays under the optimal value "
        "function (Appendix B).",
        "The linear penalty's function is infinite to the left of 0, so it has such a line far "
        "more often.",
        lesson=LESSON,
    )
    notes = {
        VALLEY: (
            "Convex: the ordinary Lagrangian works at λ = 0.5 alone, the linear penalty from 0.5 "
            "up."
        ),
        DOME: (
            "Concave: no λ suits the ordinary Lagrangian, yet the linear penalty works from 3 up."
        ),
    }
    for column, (example, note) in zip(st.columns(2), notes.items(), strict=True):
        with column:
            figures.show(charts.optimal_value(example, weight, 520), example.title)
            st.markdown(f"{sentences.saddle_point(example, weight)}  \n:gray[{note}]")
