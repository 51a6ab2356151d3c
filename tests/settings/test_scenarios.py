"""Each scenario shows what its text promises. The tests by name check its further claims."""

import numpy as np
import pytest

from gbnm.engine.density import densities
from gbnm.paths import ASSETS, SCENARIOS_VARIABLE
from gbnm.runs.ledger import events, searches
from gbnm.settings.scenarios import all_scenarios
from gbnm.studies.start_patterns import unit_grid

SCENARIOS, NOTICES = all_scenarios()


def run_of(key, **changes):
    return SCENARIOS[key].settings.changed(**changes).run()


def restart_points(key):
    candidates = run_of(key).tables["candidates"]
    return candidates["x"][candidates["winner"] & (candidates["step"] <= SCENARIOS[key].step)]


def test_all_the_files_load():
    assert not NOTICES
    assert len(SCENARIOS) == len(list((ASSETS / "scenarios").iterdir())) >= 10


@pytest.mark.parametrize("key", SCENARIOS)
def test_the_promised_events_happen_at_the_step(key):
    scenario, happening = SCENARIOS[key], events(run_of(key))
    assert scenario.shows
    assert scenario.from_step < scenario.step
    for event in scenario.shows:
        assert scenario.step in happening[event]


def test_shrink_follows_two_points_worse_than_the_worst():
    tables, step = run_of("shrink").tables, SCENARIOS["shrink"].step
    spent = tables["steps"]["nfev"][step - 1]
    assert (
        tables["evaluations"]["fun"][spent : spent + 2].min()
        > tables["steps"]["values"][step - 1, -1]
    )


def test_the_small_test_escapes_from_the_bound():
    run = run_of("bound")
    stuck, test = searches(run)[1:3]
    best = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][:, 0]]
    assert best[stuck.last, 0] == 0
    assert best[test.last].round(3).tolist() == [0.176, 1.972]


def test_without_the_shape_test_the_needle_is_saved_as_an_optimum():
    assert run_of("degenerate").tables["steps"]["kind"][1:36].tolist() == ["contract_inside"] * 35
    assert [0, 0] in [each.x.tolist() for each in run_of("degenerate", shape_tol=0).result.optima]


def test_the_flat_test_saves_evaluations_on_the_plateau():
    assert searches(run_of("plateau"))[0].cost == 7
    assert 45 <= searches(run_of("plateau", flat_tol=0))[0].cost <= 60


def test_the_restart_patterns():
    second, third = restart_points("random-restarts")
    assert np.linalg.norm(third - second) < 2
    assert searches(run_of("random-restarts"))[2].cost == 65
    corners = {tuple(np.sign(x)) for x in restart_points("grid-restarts") if abs(x).min() > 4.5}
    assert len(corners) == 4
    wide = restart_points("wide-memory")
    assert abs(wide).min() > 3.5
    assert len(wide) > 2 * 4


def test_a_narrow_memory_leaves_phi_level():
    run, step = run_of("narrow-memory"), SCENARIOS["narrow-memory"].step
    memory = (run.tables["memory"]["x"][: run.tables["steps"]["memory"][step]] + 5) / 10
    phi = densities(unit_grid(2, 200), memory, run.options.alpha).phi
    assert (phi > 0.99 * phi.max()).mean() > 0.97


def test_the_tolerances():
    loose = run_of("loose-tolerance")
    assert len(loose.result.optima) == 1
    assert loose.tables["steps"]["values"][1, 0] > 50
    tight, usual = (
        run_of("tight-tolerance"),
        run_of("tight-tolerance", small_tol=1e-5, flat_tol=1e-12),
    )
    assert (searches(tight)[0].cost, searches(usual)[0].cost) == (220, 92)
    assert (len(tight.result.optima), len(usual.result.optima)) == (2, 4)


def test_the_penalty_steps():
    small = run_of("small-penalty-step").result
    assert small.penalties[0] < 0.001
    assert not small.optima[0].feasible
    assert small.optima[0].x == pytest.approx([1, 1], abs=0.01)
    usual = run_of("small-penalty-step", penalty_step=0.001)
    assert usual.tables["steps"]["penalties"][searches(usual)[0].last, 0] > 0.49
    large = run_of("large-penalty-step")
    assert large.tables["steps"]["penalties"][SCENARIOS["large-penalty-step"].step, 0] > 500
    assert large.result.optima[0].x == pytest.approx([2, 4], abs=0.01)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_lecturer_adds_one_without_code(tmp_path, monkeypatch, encoding):
    text = (
        'title = "λ"\r\ntext = "t"\r\nquestion = "q"\r\nanswer = "a"\r\nstep = 3\r\n[settings]\r\n'
    )
    files = {
        "mine": 'formula = "x^2"\r\nrestarts = false',
        "typo": "alfa = 1",
        "range": "alpha = -1",
    }
    for name, settings in files.items():
        (tmp_path / f"{name}.toml").write_bytes((text + settings).encode(encoding))
    monkeypatch.setenv(SCENARIOS_VARIABLE, str(tmp_path))
    scenarios, notices = all_scenarios()
    assert (scenarios["mine"].title, scenarios["mine"].settings.typed.formula) == ("λ", "x^2")
    assert "range.toml is left out: alpha=-1" in notices[0]
    assert "alfa is not a setting" in notices[1]


@pytest.mark.parametrize(
    "name", ["._a.toml", ".#a.toml", "~$a.toml", ".a.toml.swp", "a.toml~", "#a.toml#", ".DS_Store"]
)
def test_what_systems_and_editors_leave_behind_is_passed_over(tmp_path, monkeypatch, name):
    (tmp_path / name).write_bytes(b"\0\5\26\7")
    monkeypatch.setenv(SCENARIOS_VARIABLE, str(tmp_path))
    assert all_scenarios() == (SCENARIOS, [])
