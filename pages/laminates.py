"""The Laminates page: optimise one of the papers' composite plates, and inspect its designs."""

import streamlit as st

from gbnm.player.requests import OneRun
from gbnm.player.text.outcome import outcome
from gbnm.problems.laminates import DESIGNS
from gbnm.settings.links import explorer_link
from gbnm.ui import figures, shell
from gbnm.ui.laminates import charts
from gbnm.ui.laminates.stacks import stack_table, stacks_of
from gbnm.ui.laminates.state import LaminateState
from gbnm.ui.problem_picker import introduce, problem_picker
from gbnm.ui.waiting import scenes_of

SUBJECT = (
    "A **laminate** is a plate made of thin layers of fibres, called plies. The method chooses "
    "each ply's angle."
)

state = LaminateState.current()
settings, design = state.settings, DESIGNS[state.settings.problem_key]
tolerance = settings.options.feasibility_tol

with st.sidebar:
    problem_picker(state)
    state.controls.preset()
    state.controls.main_options()
    state.controls.seed_and_budget()
    state.controls.more_options()
    st.caption(
        "**Ex** is the plate's stiffness along x, and **Gxy** in shear. **νxy** is how much it "
        "narrows when stretched."
    )

run = scenes_of(OneRun(settings))[0].run
result, ended = run.result, outcome(run, settings)
is_alarming = ended.failure and not ended.quiet
change = ended.findings[0].change if ended.failure else ""
advice = ended.failure + (f" Try {change}." if change else "")
shell.notices([*state.notices, advice] if is_alarming else state.notices)
with shell.strip():
    introduce(design.problem, SUBJECT, advice if ended.quiet else design.problem.description)
    st.link_button("Watch this run in the Explorer", explorer_link(settings))

pictures = st.columns([1.15, 1, 1])
stacks = stacks_of(design, result)
selected = st.dataframe(
    stack_table(design, stacks, tolerance),
    key=f"stacks{hash(settings)}",
    height=270,
    row_height=29,
    on_select="rerun",
    selection_mode="single-row-required",
).selection.rows
stack = stacks[selected[0] if selected else 0]

with pictures[0]:
    figures.show(charts.ply_stack(stack), "plies")
with pictures[1]:
    figures.show(charts.stiffness(design, stack), "stiffness")
with pictures[2]:
    if design.limits:
        figures.show(charts.margins(design, stack, tolerance), "margins")
    else:
        st.caption("This problem has no constraints beyond the angles' bounds, 0° to 90°.")
