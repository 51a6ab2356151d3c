"""The Papers page's results: stored or rerun, as charts or as a table."""

from functools import cache
from html import escape

import streamlit as st

from ...formatting import plural
from ...paths import ASSETS
from ...studies.papers import report
from ...studies.papers.reproduction import TABLES, Reproduction
from ...studies.papers.rows import Row
from ...studies.papers.stored_results import stored_rows
from ...studies.runner import Results
from . import charts

Tables = dict[str, list[Row]]


def title(name: str) -> str:
    """The title of a table, or of the choice "all"."""
    return TABLES[name].title if name in TABLES else "All the tables"


def render(study: Reproduction, results: Results) -> None:
    """Show the stored results or the rerun's, with their switches and a download button."""
    st.html(_styles())
    with st.container(key="paper_results"):
        with st.container(horizontal=True, vertical_alignment="center"):
            heading = st.container(key="paper_heading")
            is_rerun = _wants_rerun(study, results)
            as_table = _switch("Form", {False: "Charts", True: "Table"}, False, "papers_form")
            if is_rerun:
                tables = study.summary(results)
                origin = _rerun_origin(study, results, tables)
            else:
                tables = {name: stored_rows(name) for name in study.names}
                origin = _stored_origin(tables)
            heading.markdown(f"**{title(study.table)}**  \n{origin}")
            st.download_button(
                "Download CSV",
                report.to_csv(tables).encode("utf-8-sig"),
                f"gbnm-{study.table}{'' if is_rerun else '-stored'}.csv",
                "text/csv",
                on_click="ignore",
            )
        st.html(f'<div class="papers" tabindex="0">{_body(tables, as_table)}</div>')


def _switch(label: str, captions: dict[bool, str], default: bool, key: str) -> bool:
    """Show a switch between two captions, and return the side that is chosen."""
    chosen = st.segmented_control(
        label,
        list(captions),
        format_func=captions.__getitem__,
        default=default,
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    return default if chosen is None else chosen


def _wants_rerun(study: Reproduction, results: Results) -> bool:
    """Whether to show the rerun. Once it has any results, a switch lets the visitor choose.

    Visitors share reruns, but one who arrives after a rerun has finished or stopped still opens on
    the stored results.
    """
    key = f"papers_{study.table}_{study.full}"
    on_arrival = st.session_state.setdefault(f"{key}_progress", results.progress)
    if not results.size or results.progress == on_arrival < 1:
        return False
    return _switch("Results", {False: "Stored", True: "Rerun"}, on_arrival < 1, key)


def _runs(rows: list[Row]) -> int:
    """The number of runs of each setting. It is the largest, as a mean omits runs with no value."""
    return max(row.ours.estimate.runs for row in rows)


def _stored_origin(tables: Tables) -> str:
    """The line that says that these are the stored results, and of how many runs."""
    runs = " or ".join(f"{count:,}" for count in sorted(set(map(_runs, tables.values()))))
    return f":blue-badge[Stored] :small[Full size, not computed now: {runs} runs of each setting.]"


def _rerun_origin(study: Reproduction, results: Results, tables: Tables) -> str:
    """The line that says that these results are a rerun, of what size, and whether partial."""
    runs = plural(max(map(_runs, tables.values())), "run")
    badge = "Rerun" if results.progress == 1 else "Rerun, partial"
    size = "full" if study.full else "quick"
    return f":orange-badge[{badge}] :small[At {size} size: up to {runs} of each setting.]"


def _body(tables: Tables, as_table: bool) -> str:
    """The HTML of the results. Several tables get an overview, and a heading each."""
    draw = _table if as_table else charts.charts
    if len(tables) == 1:
        return draw(*tables.values())
    titled = {title(name): rows for name, rows in tables.items()}
    sections = (f"<h5>{escape(name)}</h5>{draw(rows)}" for name, rows in titled.items())
    return f"<div>{charts.overview(titled)}{''.join(sections)}</div>"


def _table(rows: list[Row]) -> str:
    """The rows as an HTML table."""

    def cell(heading: str, text: str) -> str:
        content = charts.badge(text) if heading in report.AGREEMENT_HEADINGS else escape(text)
        return f"<td>{content}</td>"

    lines = report.labelled_cells(rows)
    head = "".join(f"<th>{escape(heading)}</th>" for heading in lines[0])
    body = "".join(f"<tr>{''.join(map(cell, line, line.values()))}</tr>" for line in lines)
    return f'<table class="paper"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


@cache
def _styles() -> str:
    return f"<style>{(ASSETS / 'papers.css').read_text(encoding='utf-8')}</style>"
