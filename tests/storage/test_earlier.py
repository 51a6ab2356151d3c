"""Going on from earlier evaluations: `gbnm.record(..., earlier=...)`."""

import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gbnm
from gbnm.engine import method
from gbnm.engine.restarts.decision import Decision
from gbnm.storage import files
from gbnm.storage.exports import evaluations_csv

pytestmark = pytest.mark.filterwarnings("error")

HERE = Path(__file__).parent
PRESETS = pytest.mark.parametrize(
    "options", [gbnm.Options(), gbnm.Options.tuned()], ids=["papers", "tuned"]
)
SQUARE = [(-2, 2), (-2, 2)]
X, F, G = [[0.0, 1.0], [1.0, 0.5], [-1.0, 0.0]], [2.0, 0.35, -0.1], [-1.0, -1.0, 1.0]


class Killed(BaseException):
    """Nothing catches it, so the file stays as a kill leaves it."""


def wells(x):
    return (x[0] ** 2 - 1) ** 2 + x[1] ** 2 + 0.1 * x[0]


class Counted:
    """A function that notes its calls, and raises `error` after `fails_after` of them."""

    def __init__(self, fun=wells, fails_after=None, error=Killed):
        self.fun, self.fails_after, self.error, self.calls = fun, fails_after, error, []

    def __call__(self, x):
        if len(self.calls) == self.fails_after:
            self.failed_at = x.tolist()
            raise self.error
        self.calls.append(tuple(x.tolist()))
        return self.fun(x)

    def record(self, bounds=SQUARE, **changes):
        return gbnm.record(self, bounds, **{"max_evals": 60, "seed": 1} | changes)


def reopened(run):
    return files.loads(files.dumps(run).encode(), "copy")


def never():
    return Counted(fails_after=0)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


@PRESETS
@pytest.mark.parametrize("budget", [1, 2, 3, 150])
def test_a_chain_of_runs_with_one_seed_never_evaluates_an_earlier_point(options, budget):
    first = Counted()
    run, known = first.record(max_evals=300, options=options), first.calls
    for _ in range(2):
        fun, before, steps = Counted(), run, []
        run = fun.record(max_evals=budget, options=options, earlier=before, callback=steps.append)
        assert len(fun.calls) == run.result.nfev == steps[-1].nfev == budget
        assert not set(fun.calls) & set(known)
        assert list(map(tuple, run.earlier.x.tolist())) == known
        assert before.result.x.tolist() in steps[0].simplex.tolist()
        assert run.result.fun == min(map(wells, known + fun.calls))
        assert [round(each.x[0]) for each in run.result.optima] == [-1, 1]
        assert run.result.success
        assert run.new_evaluations.tolist() == [step.nfev for step in steps]
        assert len(evaluations_csv(run).splitlines()) == 1 + budget
        assert files.dumps(reopened(run)) == files.dumps(run)
        assert reopened(run).result.nfev == budget
        known = known + fun.calls


def test_the_same_seed_draws_other_restarts():
    first = Counted().record(max_evals=400)
    second = Counted().record(max_evals=400, earlier=first)
    old, new = (set(run.tables["candidates"]["x"].ravel().tolist()) for run in (first, second))
    assert old
    assert new
    assert not old & new


@PRESETS
def test_a_corner_that_the_method_asks_for_again_costs_nothing(options):
    fun = Counted(sum)
    run = fun.record(earlier={"x": [[-2, -2]], "fun": [-4]}, options=options, max_evals=200)
    assert run.reused.sum() > 1
    assert (-2, -2) not in fun.calls
    assert len(fun.calls) == 200


def test_a_run_ends_even_if_every_point_of_the_box_is_an_earlier_one():
    x = 1e16 + np.array([0, 2, 4])
    run = never().record([(x[0], x[-1])], earlier={"x": x, "fun": [3, 1, 2]})
    assert (run.result.nfev, run.result.fun) == (0, 1)


def test_a_restart_breaks_a_circle_of_tests_among_earlier_points(monkeypatch):
    def to_a_small_test(facts):
        return Decision("T6", "nothing", "small_test", facts)

    monkeypatch.setattr(method, "decide", to_a_small_test)
    first = Counted(sum).record(max_evals=200)
    run = Counted(sum).record(earlier=first, max_evals=200)
    assert run.result.nfev == 200
    assert run.reused.sum() > method.LONGEST_RETRACING
    assert "probabilistic_restart" in run.tables["steps"]["kind"]


def test_a_box_that_fixes_every_variable_needs_no_call(path):
    run = never().record([(1, 1)], earlier={"x": [1], "fun": [7]}, path=path)
    assert (run.result.nfev, run.result.fun, len(run.result.optima)) == (0, 7, 1)
    assert gbnm.load(path).result.fun == 7


@pytest.mark.parametrize(
    ("fun", "constraints", "best"),
    [
        (F, G, 1),
        (F, [3, 1, 2], 1),
        (F, [-1, np.nan, np.nan], 0),
        ([np.nan, np.inf, 5], [-1, -1, 1], 2),
    ],
)
def test_the_first_search_starts_from_the_best_point_feasible_first(fun, constraints, best):
    table = {"x": X, "fun": fun, "constraints": constraints}
    run = Counted().record(constraints=lambda x: 9.0, earlier=table, max_evals=5)
    assert run.tables["evaluations"]["x"][0].tolist() == run.result.x.tolist() == X[best]


def test_of_two_values_at_one_point_the_better_serves():
    table = {"x": [[0.0, 1], [-0.0, 1], [0.0, 1]], "fun": [np.nan, -5, -4]}
    assert Counted().record(earlier=table, max_evals=2).result.fun == -5


def test_a_start_that_was_never_tried_gives_way_with_a_warning_unless_no_point_has_a_value():
    table = {"x": X, "fun": F}
    assert Counted().record(earlier=table, x0=X[0]).tables["evaluations"]["x"][0].tolist() == X[2]
    with pytest.warns(UserWarning, match="x0 is not used"):
        Counted().record(earlier=table, x0=[2, 2])
    fun = Counted()
    fun.record(earlier={"x": X, "fun": [np.nan] * 3}, x0=[2, 2])
    assert fun.calls[0] == (2, 2)


def test_restarts_keep_away_from_earlier_points_and_a_cluster_counts_once():
    rng = np.random.default_rng(0)
    left = rng.uniform([-2, -2], [0, 2], (2000, 2))
    x = np.vstack([left, rng.normal([1, 1], 1e-3, (5000, 2))])
    options = gbnm.Options(small_tol=0.01)
    run = Counted().record(earlier={"x": x, "fun": wells(x.T)}, options=options, max_evals=200)
    memory = run.tables["memory"]["x"][: run.tables["steps"]["memory"][0]]
    assert len(memory) < 100
    assert np.count_nonzero(memory[:, 0] > 0) == 1
    candidates = run.tables["candidates"]
    assert (candidates["x"][candidates["winner"]][:3, 0] > 0).sum() == 3


def test_points_and_optima_outside_new_bounds_are_left_out():
    first = Counted().record(max_evals=300)
    outside = np.count_nonzero(first.tables["evaluations"]["x"][:, 0] < 0)
    with pytest.warns(UserWarning, match=f"{outside} of the 300 earlier points lie outside"):
        run = Counted().record([(0, 2), (-2, 2)], earlier=first, max_evals=1)
    assert len(run.earlier.x) == 300 - outside
    assert [round(each.x[0]) for each in run.result.optima] == [1]
    with pytest.warns(UserWarning, match="300 of the 300"):
        assert Counted().record([(5, 6), (5, 6)], earlier=first).earlier is None


def test_an_optimum_on_a_bound_holds_only_while_that_bound_stays():
    first = Counted(sum).record(options=gbnm.Options.tuned())
    for bounds, count in (([(-2, 3), (-2, 2)], 1), ([(-3, 2), (-2, 2)], 0)):
        assert len(Counted(sum).record(bounds, earlier=first, max_evals=1).result.optima) == count


def test_the_false_optima_of_a_loose_tolerance_are_not_handed_on_to_its_cure():
    first = Counted().record(options=gbnm.Options(flat_tol=10), max_evals=40)
    assert len(first.result.optima) > 2
    assert not Counted().record(earlier=first, max_evals=1).result.optima


def test_the_tuned_preset_polishes_an_optimum_that_is_handed_on():
    def bowl(x):
        return 1 + (x - 0.3) @ (x - 0.3)

    first = Counted(bowl).record(max_evals=200)
    assert first.result.optima[0].confirmed
    run = Counted(bowl).record(earlier=first, options=gbnm.Options.tuned(), max_evals=100)
    assert run.result.optima[0].fun - 1 < (first.result.fun - 1) / 10


def test_a_maximised_run_keeps_its_sign_and_says_what_fun_must_return():
    first = Counted().record()
    first = replace(first, labels=first.labels._replace(maximise=True))
    with pytest.warns(UserWarning, match="must return those negatives"):
        run = Counted().record(earlier=first, max_evals=1)
    assert run.sign == -1
    assert run.result.fun <= first.result.fun


def npz():
    file = io.BytesIO()
    np.savez(file, x=X, fun=F, constraints=G)
    return np.load(io.BytesIO(file.getvalue()))


FRAME = pd.DataFrame(np.column_stack([X, F, G]), columns=list("abfg"), index=[7, 3, 5])
NULLABLE = FRAME.convert_dtypes()
RECORDS = [("x", float, 2), ("fun", float), ("constraints", float)]
TABLES = {
    "lists": {"x": X, "fun": F, "constraints": G, "note": "ignored"},
    "columns": {"x": np.array(X, order="F"), "fun": np.c_[F], "constraints": np.c_[G]},
    "list of arrays": {"x": list(np.array(X)), "fun": tuple(F), "constraints": G},
    "text": {"x": np.array(X).astype(str).tolist(), "fun": list(map(str, F)), "constraints": G},
    "pandas": {"x": FRAME[["a", "b"]], "fun": FRAME["f"], "constraints": FRAME[["g"]]},
    "nullable": {"x": NULLABLE[["a", "b"]], "fun": NULLABLE["f"], "constraints": NULLABLE["g"]},
    "frame of lists": pd.DataFrame({"x": X, "fun": F, "constraints": G}),
    "structured": np.array(list(zip(X, F, G, strict=True)), dtype=RECORDS),
    "npz": npz(),
}


@pytest.mark.parametrize("kind", TABLES)
def test_every_kind_of_table_is_read_alike(kind):
    earlier = Counted().record(constraints=min, earlier=TABLES[kind], max_evals=1).earlier
    assert (earlier.x.tolist(), earlier.fun.tolist()) == (X, F)
    assert earlier.constraints.tolist() == np.c_[G].tolist()


@pytest.mark.parametrize(
    "fun",
    [
        [1, None, 3],
        np.ma.array([1, 0, 3], mask=[0, 1, 0]),
        [1, np.ma.masked, 3],
        pd.Series([1, pd.NA, 3], dtype="Int64"),
        pd.Series([1, pd.NA, 3], dtype=object),
    ],
)
def test_a_missing_value_counts_as_nan(fun):
    run = Counted().record(earlier={"x": X, "fun": fun}, max_evals=1)
    np.testing.assert_equal(reopened(run).earlier.fun, [1, np.nan, 3])


def test_one_point_or_one_variable_needs_no_nesting():
    one_point, one_variable = {"x": [0, 1], "fun": -9}, {"x": [0, 1], "fun": [0, -9]}
    assert Counted().record(earlier=one_point, max_evals=2).result.x.tolist() == [0, 1]
    assert Counted(sum).record([(0, 1)], earlier=one_variable, max_evals=2).result.x == [1]


@pytest.mark.parametrize("x", [[], np.empty((0, 2)), FRAME[["a", "b"]][:0]])
def test_an_empty_table_changes_nothing(x):
    run = Counted().record(constraints=min, earlier={"x": x, "fun": []})
    assert files.dumps(run) == files.dumps(Counted().record(constraints=min))


@pytest.mark.parametrize(
    ("earlier", "cause"),
    [
        (FRAME, r'no "x"; it has \[.a., .b., .f., .g.\]. From a pandas table'),
        ({"x": X, "f": F}, 'no "fun"'),
        ((X, F), "not a tuple"),
        (np.array(X), "not a ndarray"),
        ({"x": X, "fun": F[:1]}, "a row for each of the 1 values"),
        ({"x": np.transpose(X), "fun": F}, r"shape \(2, 3\). Transpose it"),
        ({"x": F, "fun": F}, "a column for each of the 2 bounds, not 1"),
        ({"x": X, "fun": X}, "one number for each point"),
        ({"x": [[0, 1], [0], [1, 1]], "fun": F}, "rows of equal length"),
        ({"x": X, "fun": [1, "failed", 2]}, '"fun".* must be real numbers.*failed'),
        ({"x": X, "fun": [1j, 2, 3]}, "complex"),
        ({"x": X, "fun": F, "constraints": G[:2]}, '"constraints".* a row for each'),
        ({"x": X, "fun": F, "constraints": FRAME["g"] <= 0}, "not True or False"),
        ({"x": X, "fun": F, "constraints": G}, "1 values .* but 0 functions"),
        (gbnm.record(sum, [(0, 1)], max_evals=2), "a run of 1 variables, but bounds has 2"),
    ],
)
def test_a_table_that_does_not_fit_is_refused_by_its_cause_before_any_call(earlier, cause, path):
    with pytest.raises(ValueError, match=cause):
        never().record(earlier=earlier, path=path)
    assert not list(path.parent.iterdir())


@pytest.mark.parametrize("has_path", [False, True])
def test_another_number_of_constraints_is_an_error_that_gives_its_evaluation(has_path, path):
    with pytest.raises(ValueError, match=r"0 values .* but 1 functions"):
        never().record(earlier={"x": X, "fun": F}, constraints=min)
    fun, table = Counted(), TABLES["lists"]
    with pytest.raises(ValueError, match=r"returned 2 values .* but 1 before") as caught:
        fun.record(earlier=table, constraints=lambda x: x, path=path if has_path else None)
    (x,) = fun.calls
    assert f"x = {list(x)}, f = {wells(x)}" in str(caught.value)
    assert not path.exists()


@pytest.mark.parametrize("sample", sorted(HERE.glob("*.json*")), ids=lambda path: path.name)
def test_the_path_of_a_file_of_any_version_serves(sample):
    old = gbnm.load(sample)
    count = len(old.constraint_names)
    arguments = {"constraints": (lambda x: [1e9] * count) if count else None, "max_evals": 3}
    run = Counted(lambda x: 1e9).record(
        old.bounds, earlier=str(sample), options=replace(old.options), **arguments
    )
    assert len(run.earlier.x) == old.result.nfev + (len(old.earlier.x) if old.earlier else 0)
    assert run.result.fun == old.result.fun


@PRESETS
@pytest.mark.parametrize("after", [0, 1, 2, 31])
@pytest.mark.parametrize("is_passed_again", [False, True])
def test_a_kill_loses_no_point_and_resuming_gives_the_unbroken_run(
    path, options, after, is_passed_again
):
    first = Counted().record(max_evals=300)
    same = {"options": options, "path": path, "resume": True}
    with pytest.raises(Killed):
        Counted(fails_after=after).record(earlier=first, **same)
    if after:
        killed = gbnm.load(path)
        assert (killed.result.nfev, len(killed.earlier.x)) == (after, 300)
    fun = Counted()
    fun.record(earlier=first if is_passed_again or not after else None, **same)
    assert len(fun.calls) == 60 - after
    assert path.read_text() == files.dumps(Counted().record(earlier=first, options=options))


def test_the_earlier_points_are_in_the_file_before_the_first_call(path):
    seen = []
    Counted(lambda x: seen.append(path.read_bytes()) or 0).record(
        earlier={"x": X, "fun": F}, path=path, max_evals=1
    )
    path.write_bytes(seen[0])
    assert gbnm.load(path).result.x.tolist() == X[2]
    with pytest.raises(ZeroDivisionError):
        Counted(fails_after=0, error=ZeroDivisionError).record(path=path, resume=True)
    assert gbnm.load(path).earlier.x.tolist() == X


def test_resuming_with_other_earlier_points_is_refused(path):
    Counted().record(earlier={"x": X[:2], "fun": F[:2]}, path=path)
    with pytest.raises(ValueError, match="earlier has points that it did not begin with"):
        never().record(earlier={"x": X, "fun": F}, path=path, resume=True)


def test_a_file_is_its_own_earlier_run_only_when_it_is_resumed(path):
    for budget in (30, 60):
        Counted(fails_after=30).record(earlier=path, path=path, resume=True, max_evals=budget)
    with pytest.raises(FileExistsError, match="earlier and path are both"):
        never().record(earlier=str(path), path=path)
    assert path.read_text() == files.dumps(Counted().record())


def test_changed_options_are_refused_briefly_with_the_way_on(path):
    Counted().record(path=path)
    with pytest.raises(ValueError, match="earlier=, with a new path") as caught:
        never().record(path=path, resume=True, options=gbnm.Options.tuned())
    assert len(str(caught.value)) < 250


def change_the_steps(path):
    """Give a journal another seed, so that the method takes other steps, as on another machine."""
    header, *rows = map(json.loads, path.read_text().splitlines())
    header["seed"] += 1
    path.write_text("\n".join(map(json.dumps, [header, *rows])))


def test_a_file_that_moves_between_machines_again_and_again_keeps_to_one_budget(path):
    same = {"path": path, "resume": True, "max_evals": 100}
    with pytest.raises(Killed):
        Counted(fails_after=20).record(**same)
    for spent in (20, 40):
        change_the_steps(path)
        with pytest.warns(UserWarning, match=f"its {spent} evaluations"), pytest.raises(Killed):
            Counted(fails_after=20).record(seed=None, **same)
        assert f"It has made {spent + 20} of 100" in gbnm.load(path).result.message
    change_the_steps(path)
    with pytest.warns(UserWarning, match="cannot retrace"), pytest.warns(RuntimeWarning):
        Counted(fails_after=0, error=OSError).record(seed=None, **same)
    run = Counted(fails_after=40).record(seed=None, **same)
    assert (len(run.earlier.x), run.result.nfev, run.termination) == (60, 40, "budget")


def test_a_run_whose_seed_could_not_be_kept_resumes_from_its_points(path):
    Counted().record(seed=np.random.default_rng(0)).save(path)
    with pytest.warns(UserWarning, match="cannot retrace"):
        run = Counted(fails_after=10).record(path=path, resume=True, seed=None, max_evals=70)
    assert (len(run.earlier.x), run.result.nfev) == (60, 10)


def test_resuming_with_a_function_of_another_name_warns_and_keeps_the_title(path):
    gbnm.record(wells, SQUARE, max_evals=10, path=path)
    with pytest.warns(UserWarning, match="function 'wells', and is resumed with 'sum'"):
        gbnm.record(sum, SQUARE, max_evals=20, path=path, resume=True)
    assert gbnm.load(path).labels.title == "wells"


@pytest.mark.parametrize("has_path", [False, True])
@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_the_run_keeps_the_point_at_which_the_function_raised(path, has_path, error):
    fun = Counted(fails_after=9, error=error)
    with pytest.warns(RuntimeWarning, match="after 9 evaluations"):
        run = fun.record(earlier={"x": X, "fun": F}, path=path if has_path else None)
    for each in (run, gbnm.load(path) if has_path else reopened(run)):
        assert each.result.nfev == 9
        if error is KeyboardInterrupt:
            assert each.failed_at is None
        else:
            assert each.failed_at.tolist() == fun.failed_at


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fun": [1]}, "earlier has the wrong shape"),
        ({"x": [[9, 9]] * 3}, "an earlier point lies outside"),
        ({"constraints": [[1]] * 3}, "earlier does not match the constraints"),
        ({"optima": [{"row": 3, "confirmed": True}]}, "earlier.optima points outside"),
        ({"spent": 60}, "earlier.spent does not fit"),
    ],
)
def test_damaged_earlier_points_are_refused_with_the_cause(change, cause):
    document = json.loads(files.dumps(Counted().record(earlier={"x": X, "fun": F})))
    document["earlier"] |= change
    with pytest.raises(ValueError, match=f"damaged: {cause}"):
        files.loads(json.dumps(document).encode(), "bad")


def test_the_samples_with_earlier_points_open_whole():
    sample = HERE / "earlier-version-3.json"
    old, new = json.loads(sample.read_bytes()), json.loads(files.dumps(gbnm.load(sample)))
    assert old["earlier"]["optima"]
    assert old["failed_at"]
    assert all(new[key] == old[key] for key in old.keys() - {"options"})
    run = gbnm.load(HERE / "earlier-journal-version-2.jsonl")
    assert (run.earlier.x.tolist(), run.result.nfev) == (old["earlier"]["x"], 12)
