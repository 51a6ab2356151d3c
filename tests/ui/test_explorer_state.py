from urllib.parse import parse_qsl

import pytest
import streamlit as st

from gbnm.player.text.outcome import outcome
from gbnm.server.uploads import Upload
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from gbnm.ui.explorer.state import ExplorerState


def opened(address):
    return ExplorerState(Query(dict(parse_qsl(address))))


def test_griewank_in_twelve_variables_opens_with_no_serious_finding():
    chosen = opened("")
    chosen.choose_problem("griewank12")
    settings = opened("problem=griewank12").settings
    assert chosen.settings == settings
    assert not any(each.serious for each in outcome(settings.run(), settings).findings)


@pytest.mark.parametrize("budget", [300, 1000, 9000])
def test_a_link_keeps_the_budget_that_it_names(budget):
    assert opened(f"problem=griewank12&max_evals={budget}").settings.max_evals == budget


@pytest.mark.parametrize(("named", "kept"), [("", 1000), ("&max_evals=7000", 7000)])
def test_the_next_problem_keeps_the_visitors_budget_but_not_the_last_problems(named, kept):
    state = opened(f"problem=rosenbrock{named}")
    state.choose_problem("f1")
    assert state.settings.max_evals == kept


def test_an_uploaded_run_is_still_there_after_back_and_forward(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    upload = Upload(Settings(max_evals=20).run())
    opened("problem=recorded").open_upload(upload)
    back = opened("problem=camel")
    assert back.upload is None
    assert opened("problem=recorded").upload is upload
    back.choose_problem("recorded")
    assert back.upload is upload
