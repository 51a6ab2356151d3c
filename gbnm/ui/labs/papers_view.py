"""The Papers page's state and tables."""

from html import escape

import streamlit as st

from ...studies import report
from ...studies.papers import TABLES, Reproduction
from ...studies.runner import Results
from ..state import Field, PageState

_VERDICTS = {"agrees": "= agrees", "better": "▲ better", "worse": "▼ worse", "differs": "≠ differs"}
_COLOURS = {"better": "#009e7338", "worse": "#d55e0038", "differs": "#e69f0038"}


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
    tables = study.summary(results)
    for name, rows in tables.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{title(name)}** :gray[{report.tally(rows)}]", width="stretch")
            if name == study.names[0]:
                st.download_button(
                    "Download CSV",
                    report.to_csv(tables).encode("utf-8-sig"),
                    f"gbnm-{study.table}.csv",
                    "text/csv",
                    on_click="ignore",
                )
        with st.container(height=530 if len(tables) == 1 else "content", border=False):
            st.html(_html(report.records(rows)))


def _html(records: list[dict[str, str]]) -> str:
    def cell(text: str) -> str:
        if text in _VERDICTS:
            return f'<td style="background: {_COLOURS.get(text, "none")}">{_VERDICTS[text]}</td>'
        return f"<td>{escape(text)}</td>"

    head = "".join(f"<th>{escape(heading)}</th>" for heading in records[0])
    body = "".join(f"<tr>{''.join(map(cell, record.values()))}</tr>" for record in records)
    return f'<table class="paper"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
