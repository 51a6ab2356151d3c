import gc
import json
import time
from urllib.parse import urlencode

import pytest

import gbnm
from gbnm.player.requests import OneRun, Pair, PenaltyClimb, ThreeMethods, read_request
from gbnm.player.scene import SceneKey
from gbnm.problems.typed import Typed
from gbnm.server import handlers, workers
from gbnm.server.uploads import Upload
from gbnm.settings.links import Query
from gbnm.settings.settings import PROBLEM_KEYS, Settings

ENDLESS = Settings.of("plateau", max_evals=20_000, memory="all", n_candidates=1000, small_tol=0.1)


@pytest.mark.parametrize("key", PROBLEM_KEYS)
def test_a_request_is_read_back_from_its_own_address(key):
    settings = Settings.of(key, seed=3, alpha=0.02)
    if key == "typed":
        settings = settings.with_typed(Typed("x + y", "x + y >= 1", ((0, 1), (0, 2))))
    for request in (OneRun(settings), Pair(settings, settings.tuned()), ThreeMethods(settings)):
        query = Query(request.query())
        assert read_request(query) == request
        assert query.faults == query.unread() == []


def test_an_address_gives_its_run_its_contours_and_its_page(get):
    settings = Settings.of("camel", seed=4, max_evals=200)
    query = urlencode(OneRun(settings).query())
    (scene,) = json.loads(get(f"_gbnm/show?{query}")[1])["scenes"]
    assert len(scene["sentences"]) == settings.run().step_count
    grid = json.loads(get(f"_gbnm/grid?{query}&window=0.1,0.2,0.3,0.4&size=9")[1])
    assert (grid["window"], grid["size"]) == ([0.1, 0.2, 0.3, 0.4], 9)
    assert '"step": 7' in get(f"_gbnm/page?{query}&step=7")[1]
    climb = urlencode(PenaltyClimb(Settings.of("rosenbrock", max_evals=50)).query())
    assert json.loads(get(f"_gbnm/show?{climb}")[1])["layout"] == "charted"


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("show?max_evals=20001", "max_evals=20001: it must be a whole number from 1 to 20000"),
        ("show?n_candidates=1e9", "n_candidates"),
        ("show?formula=sine(x)", "sine"),
        ("show?problem=nothing", "must be one of"),
        ("show?programme=climb&problem=f1", "must be one of rosenbrock"),
        ("show?colour=red", "colour is not a setting"),
        ("show?axes=1,3", "axes"),
        ("show?scenario=none", "scenario"),
        ("grid?size=100000", "size"),
        ("grid?window=0,1,nan,1", "window"),
        ("grid?window=1,0,0,1", "left,right,bottom,top"),
        ("grid?max_evals=20&step=500", "no such scene or step"),
        ("grid?max_evals=20&scene=1", "no such scene or step"),
        ("what-if?step=2", "No search ends at that step"),
        ("what-if?upload=x&step=2", "upload is not a setting"),
        ("sweep?vary=seed", "vary"),
        ("sweep?was=1e9", "was"),
        ("change?before=max_evals%3D0", "max_evals"),
        ("change?before=problem%3Dcamel", "not of one problem"),
        ("page?step=-1", "step"),
    ],
)
def test_bad_input_is_refused_with_its_cause(get, address, cause):
    status, text = get(f"_gbnm/{address}")
    assert status == 400
    assert cause in text


def test_an_upload_is_known_only_by_its_token_and_only_while_its_visitor_holds_it(get):
    upload = Upload(gbnm.record(lambda x: x @ x, [(-1, 1)] * 2, max_evals=30, seed=1))
    token = upload.token
    assert get(f"_gbnm/show?upload={token}")[0] == 200
    assert get(f"_gbnm/show?upload={token[:-1]}")[0] == 404
    assert get("_gbnm/show?problem=recorded")[0] == 400
    del upload
    gc.collect()
    assert get(f"_gbnm/show?upload={token}")[0] == 404


def test_long_runs_are_limited_and_leave_room_for_short_ones(get, monkeypatch):
    monkeypatch.setitem(workers._MOST_JOBS, "long", 1)
    first, second = (urlencode(OneRun(ENDLESS.changed(seed=seed)).query()) for seed in (1, 2))
    assert get(f"_gbnm/show?{first}", patient=False)[0] == 202
    assert get(f"_gbnm/show?{second}") == (429, "The server is busy.")
    assert get("_gbnm/show?seed=12345&max_evals=50")[0] == 200


def test_a_run_goes_on_while_it_is_asked_for_and_no_longer(monkeypatch):
    monkeypatch.setattr(workers, "LEASE_SECONDS", 2.0)
    own, key = workers.Workers(), SceneKey(ENDLESS)
    answer = own.ask(key)
    for _ in range(25):
        time.sleep(0.1)
        assert own.ask(key) is answer
    assert answer.result(timeout=60) is None
    assert own.job_count == 0
    own.close()


def test_an_unexpected_error_is_logged_and_ends_in_a_message_that_is_not_retried(
    get, monkeypatch, caplog
):
    monkeypatch.setattr(handlers, "course_outline", lambda *_: 1 / 0)
    status, text = get("_gbnm/show?max_evals=5")
    assert status == 422  # the player retries only after 202, 429, and 500 or more
    assert text.startswith("This could not be computed")
    assert "ZeroDivisionError" in caplog.text
