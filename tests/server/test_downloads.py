"""The files and the Python lines that the Export menu fetches."""

import json
from urllib.parse import urlencode

import numpy as np
import pytest

import gbnm
from gbnm.player.requests import OneRun, Pair, PenaltyClimb, ThreeMethods
from gbnm.server.uploads import Upload
from gbnm.settings.settings import Settings

CAMEL = Settings.of("camel", seed=4, max_evals=120)


@pytest.mark.parametrize(
    "shown",
    [
        OneRun(CAMEL),
        Pair(CAMEL, CAMEL.changed(n_candidates=1, small_tol=0.01)),
        ThreeMethods(CAMEL),
        PenaltyClimb(Settings.of("rosenbrock", max_evals=50)),
    ],
    ids=lambda shown: shown.NAME,
)
def test_the_run_file_and_the_python_lines_give_each_run_on_screen(get, shown, tmp_path):
    for scene, key in enumerate(shown.scene_keys()):
        query = urlencode(shown.query() | {"scene": scene})
        file = json.loads(get(f"_gbnm/file?{query}&kind=run")[1])
        (tmp_path / file["name"]).write_text(file["text"], encoding="utf-8")
        saved, expected, script = gbnm.load(tmp_path / file["name"]), key.settings.run(), {}
        np.testing.assert_array_equal(
            saved.tables["evaluations"]["x"], expected.tables["evaluations"]["x"]
        )
        exec(get(f"_gbnm/python?{query}")[1], script)
        np.testing.assert_array_equal(script["result"].x, expected.result.x)
    assert len(list(tmp_path.iterdir())) == len(shown.scene_keys())


def test_a_recorded_run_gives_its_tables_in_a_form_that_excel_reads(get):
    earlier = {"x": [[0.5, 0.5], [0.25, 0]], "fun": [0.5, 0.0625]}
    run = gbnm.record(lambda x: x @ x, [(-1, 1)] * 2, max_evals=30, seed=1, earlier=earlier)
    upload = Upload(run)
    for kind, rows in {"evaluations": 30, "earlier": 2, "optima": len(run.result.optima)}.items():
        file = json.loads(get(f"_gbnm/file?upload={upload.token}&kind={kind}")[1])
        assert file["name"].endswith(f"-{kind}.csv")
        assert file["text"].startswith("\ufeff")
        assert len(file["text"].splitlines()) == 1 + rows


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("file?kind=pdf", "must be one of run, evaluations"),
        ("file?max_evals=20&scene=1", "no such scene"),
        ("file?max_evals=20&kind=earlier", "no earlier points"),
        ("python?scene=1", "no such scene"),
        ("python?upload=x", "upload is not a setting"),
    ],
)
def test_a_file_that_does_not_exist_is_refused_with_the_cause(get, address, cause):
    status, text = get(f"_gbnm/{address}")
    assert status == 400
    assert cause in text
