"""The Papers page's state, and its results: kept or fresh, as charts or as a table."""

from functools import cache
from html import escape

import streamlit as st

from ...formatting import plural
from ...paths import ASSETS
from ...studies.papers import report
from ...studies.papers.agreement import Row
from ...studies.papers.reproduction import TABLES, Reproduction
from ...studies.papers.stored_results import stored_rows
from ...studies.runner import Results
from ..state import Field, PageState
from . import charts

Tables = dict[str, list[Row]]


class PapersState(PageState):
    FIELDS = {
        "table": Field.choice("globalized-2", *TABLES, "all"),
        "size": Field.choice("quick", "full"),
    }

    def query(self) -> dict[str, str]:
        return self.fields


def title(name: str) -> str:
    return TABLES[name].title if name in TABLES else "All the tables"


def render(study: Reproduction, results: Results) -> None:
    st.html(_styles())
    with st.container(key="paper_results"):
        with st.container(horizontal=True, vertical_alignment="center"):
            heading = st.container(key="paper_heading")
            is_fresh = _wants_fresh(study, results)
            form = _switch("Form", ("Charts", "Table"), "Charts", "papers_form")
            if is_fresh:
                tables = study.summary(results)
                origin = _fresh_origin(study, results, tables)
            else:
                tables = {name: stored_rows(name) for name in study.names}
                origin = _kept_origin(tables)
            heading.markdown(f"**{title(study.table)}**  \n{origin}")
            st.download_button(
                "Download CSV",
                report.to_csv(tables).encode("utf-8-sig"),
                f"gbnm-{study.table}{'' if is_fresh else '-kept'}.csv",
                "text/csv",
                on_click="ignore",
            )
        st.html(f'<div class="papers" tabindex="0">{_body(tables, form)}</div>')


def _switch(label: str, options: tuple[str, ...], default: str, key: str) -> str:
    chosen = st.segmented_control(
        label, options, default=default, required=True, key=key, label_visibility="collapsed"
    )
    return chosen or default


def _wants_fresh(study: Reproduction, results: Results) -> bool:
    """Visitors share finished reruns, but one who arrives after the end still opens on the kept."""
    key = f"papers_{study.table}_{study.full}"
    is_finished = results.size > 0 and results.progress == 1
    default = st.session_state.setdefault(f"{key}_default", "Kept" if is_finished else "Fresh")
    return results.size > 0 and _switch("Results", ("Kept", "Fresh"), default, key) == "Fresh"


def _runs(rows: list[Row]) -> int:
    """Of each setting. A mean counts fewer where some runs had no value."""
    return max(row.ours.estimate.runs for row in rows)


def _kept_origin(tables: Tables) -> str:
    runs = " or ".join(f"{count:,}" for count in sorted(set(map(_runs, tables.values()))))
    return f":blue-badge[Kept] :small[Full size, not computed now: {runs} runs of each setting.]"


def _fresh_origin(study: Reproduction, results: Results, tables: Tables) -> str:
    runs = plural(max(map(_runs, tables.values())), "run")
    badge = "Fresh" if results.progress == 1 else "Fresh, partial"
    size = "full" if study.full else "quick"
    return f":orange-badge[{badge}] :small[Rerun at {size} size: up to {runs} of each setting.]"


def _body(tables: Tables, form: str) -> str:
    draw = charts.charts if form == "Charts" else _table
    if len(tables) == 1:
        return draw(*tables.values())
    titled = {title(name): rows for name, rows in tables.items()}
    sections = (f"<h5>{escape(name)}</h5>{draw(rows)}" for name, rows in titled.items())
    return f"<div>{charts.scoreboard(titled)}{''.join(sections)}</div>"


def _table(rows: list[Row]) -> str:
    def cell(text: str) -> str:
        content = charts.verdict(text) if text in charts.SIGNS else escape(text)
        return f"<td>{content}</td>"

    records = report.records(rows)
    head = "".join(f"<th>{escape(heading)}</th>" for heading in records[0])
    body = "".join(f"<tr>{''.join(map(cell, record.values()))}</tr>" for record in records)
    return f'<table class="paper"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


@cache
def _styles() -> str:
    return f"<style>{(ASSETS / 'papers.css').read_text(encoding='utf-8')}</style>"
