"""Earlier points whose columns are in another order, or whose values are not those of `fun`."""

import numpy as np
import pandas as pd
import pytest

import gbnm

pytestmark = pytest.mark.filterwarnings("error")

PRESETS = pytest.mark.parametrize(
    "options", [gbnm.Options(), gbnm.Options.tuned()], ids=["papers", "tuned"]
)
BOX, NAMES = [(0, 6), (0, 6)], ["span", "chord"]


def drag(x):
    return 2 + (x[0] - 5) ** 2 + 3 * (x[1] - 1.2) ** 2


X = np.random.default_rng(0).uniform(0, 6, (50, 2))
F = drag(X.T)


def record(earlier, fun=drag, **changes):
    return gbnm.record(fun, BOX, earlier=earlier, **{"max_evals": 150, "seed": 0} | changes)


@PRESETS
@pytest.mark.parametrize(
    ("x", "f", "cause"),
    [(X, -F, "negate them"), (X[:, ::-1], F, "order of their columns"), (X, F / 1000, "units")],
    ids=["sign", "order", "units"],
)
def test_a_false_value_is_named_and_is_not_the_answer(options, x, f, cause, tmp_path):
    path = tmp_path / "run.json"
    for run in (record({"x": x, "fun": f}, options=options, path=path), gbnm.load(path)):
        result, (finding,) = run.result, gbnm.diagnose(run)
        assert not result.success
        assert result.fun == drag(result.x) == run.tables["evaluations"]["fun"][~run.reused].min()
        assert all(each.fun == drag(each.x) for each in result.optima)
        assert (finding.kind, finding.evidence["stored"]) == ("contradicted", f.min())
        assert finding.evidence["measured"] == pytest.approx(drag(x[f.argmin()]), rel=0.01)
        assert finding.text in result.message
        assert cause in finding.text


@PRESETS
def test_a_constraint_with_the_opposite_sign_is_named(options):
    def limit(x):
        return x[0] - 2

    table = {"x": [*X, (5, 1.2)], "fun": [*F, 2], "constraints": [*-limit(X.T), -3]}
    options = gbnm.Options(penalties=100) if options == gbnm.Options() else options
    result = record(table, constraints=limit, constraint_names=["limit"], options=options).result
    assert not result.success
    assert "limit = −3 at x = [5, 1.2]" in result.message
    assert result.feasible == (limit(result.x) <= options.feasibility_tol)


def noisy_drag(x):
    return drag(x) + np.random.default_rng(x.view(np.uint64)).normal(0, 0.5)


@PRESETS
@pytest.mark.parametrize(
    "fun",
    [
        noisy_drag,
        lambda x: np.sqrt(abs(x - 2)).sum(),
        lambda x: np.floor(drag(x)),
        lambda x: drag(x) if x[0] < 4 else 1e3,
    ],
    ids=["noise", "cusp", "stairs", "wall"],
)
def test_a_rough_function_does_not_contradict_its_own_run(options, fun):
    first = record(None, fun, options=options)
    result = record(first, fun, options=options).result
    assert "contradict" not in result.message
    assert result.fun <= first.result.fun


@PRESETS
def test_a_rounded_table_is_no_contradiction(options):
    table = {"x": [*X, (5, 1.24)], "fun": [*F.round(2), 2.0]}
    result = record(table, options=options).result
    assert result.success
    assert result.fun == pytest.approx(2)


@pytest.mark.parametrize(
    "columns",
    [
        pd.DataFrame({"chord": X[:, 1], "span": X[:, 0]}),
        pd.DataFrame({"number": range(50), "params_chord": X[:, 1], "Span (m)": X[:, 0]}),
        np.rec.fromarrays([X[:, 1], X[:, 0]], names="chord,span"),
        pd.DataFrame({"span": X[:, 0], "c": X[:, 1]}),
        pd.DataFrame(X),
    ],
    ids=["swapped", "decorated", "structured", "one label", "no labels"],
)
def test_labelled_columns_are_matched_to_the_names(columns):
    run = record({"x": columns, "fun": F}, names=NAMES, max_evals=1)
    assert run.earlier.x.tolist() == X.tolist()


def test_without_names_the_columns_keep_their_order():
    run = record({"x": pd.DataFrame(X, columns=["y", "x"]), "fun": F}, max_evals=1)
    assert run.earlier.x.tolist() == X.tolist()


def test_a_label_that_speaks_against_the_order_is_refused():
    with pytest.raises(ValueError, match=r"columns \['c', 'span'\], which are not in the order"):
        record({"x": pd.DataFrame(X, columns=["c", "span"]), "fun": F}, names=NAMES)


def test_constraints_are_matched_to_their_names():
    g = pd.DataFrame({"stress": -X[:, 1], "sag": -X[:, 0]})
    named = {"constraints": lambda x: -x, "constraint_names": ["sag", "stress"]}
    run = record({"x": X, "fun": F, "constraints": g}, max_evals=1, **named)
    assert run.earlier.constraints.tolist() == (-X).tolist()


def test_a_run_whose_variables_are_in_another_order_is_matched_by_name():
    same = {"options": gbnm.Options.tuned(), "seed": 0}
    first = gbnm.record(sum, [(0, 1), (2, 3), (4, 5)], names=list("abc"), max_evals=100, **same)
    bounds = [(2, 3), (4, 5), (0, 1)]
    run = gbnm.record(sum, bounds, names=list("bca"), earlier=first, max_evals=1, **same)
    assert [each.x.tolist() for each in run.result.optima] == [[2, 4, 0]]
