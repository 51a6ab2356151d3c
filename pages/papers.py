"""The Papers page: our stored results beside the published ones, and a button to rerun them."""

import streamlit as st

from gbnm.studies.papers import report
from gbnm.studies.papers.reproduction import TABLES, Reproduction, citation
from gbnm.ui import shell
from gbnm.ui.papers import view
from gbnm.ui.papers.state import PapersState
from gbnm.ui.study_panel import study_panel

state = PapersState.current()

with st.sidebar:
    table = st.selectbox("Table", [*TABLES, "all"], format_func=view.title, **state.widget("table"))
    size = st.radio(
        "Size of a rerun",
        ("quick", "full"),
        format_func=str.capitalize,
        captions=(
            "A few runs, and one EA setting.",
            "The papers' numbers of runs, and the best of eight EA settings.",
        ),
        **state.widget("size"),
    )
    st.caption(
        "**Ours** uses the default options and the paper's fixed λ; ± is the standard deviation. "
        "**Tuned** is `Options.tuned()`, given no λ.\n\n"
        f"**λ from 0** uses {report.RECOVERED}, which we recover from the paper's "
        "results, and lets λ adapt. **Our own λ** is its average, held fixed.\n\n"
        "**Agrees** means that the gap is within what chance explains, at 95 %. So about one row "
        "in twenty disagrees by luck, and a quick study agrees more easily than a full one.\n\n"
        "**Nr** is the number of candidates for each restart. **Pnfm** is the share of runs that "
        "miss at least one minimum. **EA** is the evolutionary "
        "algorithm, with its population, mutation and crossover."
    )

shell.notices(state.notices)
shell.headline(
    "Does our code behave as the method's authors report? We repeat their experiments, and set our "
    "figures beside theirs.",
    citation(table) if table in TABLES else "Both papers are by Luersen and co-authors (2004).",
)
study_panel(
    "papers_study",
    Reproduction(table, size == "full"),
    "Run the experiment",
    view.render,
    partial_note="",  # the stored results may be on show, and a partial rerun has its own badge
)
