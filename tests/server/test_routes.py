import gc
import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from urllib.parse import urlencode

import pytest

import gbnm
from gbnm.answers import runs
from gbnm.answers.work import Call
from gbnm.player.requests import OneRun, Pair, PenaltyClimb, ThreeMethods, read_request
from gbnm.player.scene import SceneKey
from gbnm.problems.typed import Typed
from gbnm.server.jobs import JOBS
from gbnm.server.uploads import Upload
from gbnm.server.workers import LANES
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
    token, shared = upload.token, [cache.size for cache in JOBS._caches.values()]
    assert get(f"_gbnm/show?upload={token}")[0] == 200
    assert get(f"_gbnm/show?upload={token[:-1]}")[0] == 404
    assert get(f"_gbnm/grid?upload={token}&size=5")[0] == 200
    assert get(f"_gbnm/file?upload={token}")[0] == 200
    assert get("_gbnm/show?problem=recorded")[0] == 400
    assert [cache.size for cache in JOBS._caches.values()] == shared
    del upload
    gc.collect()
    assert get(f"_gbnm/show?upload={token}")[0] == 404


def endless(seed):
    return urlencode(OneRun(ENDLESS.changed(seed=seed)).query())


@pytest.fixture
def idle_lanes():
    """Stop whatever the test leaves running."""
    yield
    JOBS.close()


def test_long_runs_are_limited_and_leave_room_for_short_ones_and_grids(
    get, monkeypatch, idle_lanes
):
    monkeypatch.setitem(LANES, "long", LANES["long"]._replace(most_jobs=1))
    with JOBS.lease([SceneKey(ENDLESS.changed(seed=1))]) as lease:
        assert get(f"_gbnm/show?{endless(1)}", patient=False)[0] == 202
        assert get(f"_gbnm/show?{endless(2)}") == (429, "The server is busy.")
        assert get("_gbnm/show?seed=12345&max_evals=50")[0] == 200
        assert get(f"_gbnm/grid?{endless(1)}&window=0,0.5,0,0.5")[0] == 200
        assert not lease.results.done()


def test_long_runs_that_are_fetched_ahead_leave_room_for_one_that_is_wanted(get, idle_lanes):
    addresses = [f"_gbnm/show?{endless(seed)}&ahead=1" for seed in range(100, 112)]
    with ThreadPoolExecutor(12) as players:
        statuses = {status for status, _ in players.map(partial(get, patient=False), addresses)}
    assert statuses == {202, 429}
    assert get(f"_gbnm/show?{endless(3)}", patient=False)[0] == 202


def test_a_run_that_nobody_asks_for_again_is_stopped(get):
    key = SceneKey(ENDLESS.changed(seed=4))
    assert get(f"_gbnm/show?{endless(4)}", patient=False)[0] == 202
    with JOBS.lease([key]) as lease:
        pass
    assert "nobody wanted it" in str(lease.results.exception(timeout=60))
    assert JOBS.task_of(key) is None


@pytest.mark.parametrize(
    "address",
    [
        "grid?problem=camel&window=0.1,0.2,0.3,0.4&size=7",
        "grid?formula=x1*x2*x3&bounds=0,1,0,1,1,2&max_evals=20&step=3&size=7",
        "activity?activity=blind&problem=camel&points=0.1,0.2",
        "activity?activity=test&test=77",
        "file?max_evals=21&kind=optima",
        "page?max_evals=21",
    ],
)
def test_an_answer_is_computed_once_for_all_and_by_a_worker(get, monkeypatch, address):
    submitted, submit = [], JOBS.workers.submit
    monkeypatch.setattr(
        JOBS.workers, "submit", lambda *job: submitted.append(job[1]) or submit(*job)
    )
    monkeypatch.setattr(Call, "compute", lambda *_: 1 / 0)  # only in the server's own process
    with ThreadPoolExecutor(8) as players:
        ((status, text),) = set(players.map(get, [f"_gbnm/{address}"] * 8))
    assert (200, text) == (status, get(f"_gbnm/{address}")[1])
    assert sum(isinstance(task, Call) for task in submitted) == 1


def test_an_unexpected_error_is_logged_and_ends_in_a_message_that_is_not_retried(
    get, monkeypatch, caplog
):
    monkeypatch.setattr(runs, "course_outline", lambda *_: 1 / 0)
    status, text = get("_gbnm/show?max_evals=5")
    assert status == 422  # the player retries only after 202, 429, and 500 or more
    assert text.startswith("This could not be computed")
    assert "ZeroDivisionError" in caplog.text
