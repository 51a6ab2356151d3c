"""A slider is locked only if its option cannot matter to anything that the page shows."""

from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

from gbnm.paths import APP_ROOT
from gbnm.ui import components, controls, sliders


@pytest.mark.parametrize(
    ("name", "address", "lock"),
    [
        ("density", "n_candidates=1", ""),
        ("density", "restarts=false", ""),
        ("compare", "view=sweep&n_candidates=1", ""),
        ("compare", "view=sweep&n_candidates=1&vary=small_tol", "Nr is 1"),
        ("compare", "view=basins", "restarts are off"),
    ],
)
def test_alpha_is_locked_only_where_it_shapes_nothing(monkeypatch, name, address, lock):
    shown = []
    monkeypatch.setattr(controls, "slider_group", lambda _, group, *a, **k: shown.extend(group))
    for module in (components, sliders):
        monkeypatch.setattr(module, "component", lambda _: lambda **_: None)
    page = AppTest.from_file(APP_ROOT / "pages" / f"{name}.py", default_timeout=60)
    page.query_params.update(parse_qsl(address))
    assert not page.run().exception
    (alpha,) = (each for each in shown if each.name == "alpha")
    assert alpha.idle == lock
    assert ("cannot matter" in alpha.help) == bool(lock)
