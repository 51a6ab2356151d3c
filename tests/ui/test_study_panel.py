"""What a page says while a study runs and after it is cancelled, with a stand-in for its job."""

from concurrent.futures import Future
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from gbnm.paths import APP_ROOT
from gbnm.server import studies
from gbnm.studies.papers.reproduction import TABLES, citation
from gbnm.ui.papers.view import title


@pytest.fixture
def rerunning(monkeypatch):
    """The Papers page, with a rerun that never gets anywhere."""
    lease = SimpleNamespace(results=Future(), end=lambda grace: None)
    monkeypatch.setattr(studies, "start", lambda study: lease)
    page = AppTest.from_file(APP_ROOT / "pages" / "papers.py", default_timeout=60).run()
    page.button[0].click().run()
    assert page.button[0].label == "Cancel"
    return page


def words(page):
    return " ".join(each.value for each in (*page.main.markdown, *page.main.caption))


def test_a_table_stands_under_its_own_citation_while_another_is_rerun(rerunning):
    first = rerunning.selectbox[0].value
    other = next(name for name in TABLES if citation(name) != citation(first))
    rerunning.selectbox[0].set_value(other).run()
    assert citation(other) in words(rerunning)
    assert title(other) in words(rerunning)
    assert title(first) not in words(rerunning)
    assert "Your earlier choice is still running" in rerunning.get("progress")[0].proto.text


def test_the_stored_results_are_not_called_partial_after_cancel(rerunning):
    rerunning.button[0].click().run()
    assert "Cancelled" in words(rerunning)
    assert "Stored" in words(rerunning)
    assert "partial" not in words(rerunning)
