"""A run as CSV, as Python lines that repeat it, and as a list of searches."""

import csv
import io
import runpy

import pytest

from gbnm.problems.typed import Typed
from gbnm.runs.searches import searches, spent_on_known_optima
from gbnm.settings.python_lines import python_lines
from gbnm.settings.settings import Settings
from gbnm.storage import exports
from gbnm.storage.csv_text import csv_text

TYPED = Settings.of("typed").with_typed(
    Typed("f(a, b) = a b", "a + b ≤ 3\n0 < a < 2", maximise=True)
)


@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings.of("test1", x0=(3, 4), memory="all"),
        Settings.of("mckinnon2", restarts=False),
        Settings.of("noisy", noise=0.3).tuned().changed(alpha=0.1),
        TYPED,
    ],
)
def test_the_python_lines_repeat_the_run(settings, tmp_path):
    (tmp_path / "again.py").write_text(python_lines(settings), "utf-8")
    assert repr(runpy.run_path(tmp_path / "again.py")["result"]) == repr(settings.run().result)


def test_csv_has_every_digit_in_the_users_own_terms():
    run = TYPED.run()
    rows = list(csv.DictReader(io.StringIO(exports.evaluations_csv(run))))
    assert len(rows) == 1000
    assert all(float(row["f"]) == float(row["a"]) * float(row["b"]) for row in rows)
    best = next(csv.DictReader(io.StringIO(exports.optima_csv(run))))
    assert (float(best["f"]), best["feasible"]) == (pytest.approx(2.25, abs=1e-4), "True")


def test_text_in_a_csv_is_never_a_spreadsheet_formula():
    assert (
        csv_text(["=1+1", "-x", "-0.5"], [["@a", -1.5, "b"]]) == "'=1+1,'-x,-0.5\r\n'@a,-1.5,b\r\n"
    )


def test_the_list_of_searches_accounts_for_the_budget():
    found = searches(Settings.of("himmelblau", seed=1, max_evals=500).run())
    assert sum(search.cost for search in found) == 500
    assert [search.new for search in found] == [True, True, False, True, False, True, False]
    assert spent_on_known_optima(found) == found[2].cost + found[4].cost
