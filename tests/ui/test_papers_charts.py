import math
import re

import numpy as np
import pytest

from gbnm.studies import Reproduction
from gbnm.studies.papers.reproduction import TABLES
from gbnm.studies.papers.rows import AsinhScale
from gbnm.studies.papers.stored_results import stored_rows
from gbnm.studies.runner import Results
from gbnm.ui.papers.axis import Axis
from gbnm.ui.papers.charts import charts, marks


def stored(table, quantity):
    return next(row for row in stored_rows(table) if row.quantity == quantity)


@pytest.mark.parametrize("table", TABLES)
def test_every_stored_row_has_a_line_with_its_agreement_in_words(table):
    rows = stored_rows(table)
    lines = charts(rows).split('<div class="line"')[1:]
    assert all(row.position.panel.title for row in rows)
    assert sum('class="ours"' in line for line in lines) == len(rows)
    for words in ("= agrees", "▲ better", "▼ worse", "≠ differs"):
        expected = sum(row.ours.agreement == words[2:] for row in rows)
        assert sum(words in line for line in lines) == expected


@pytest.mark.parametrize("table", TABLES)
def test_a_rerun_is_drawn_from_its_first_run_when_intervals_are_endless(table):
    study = Reproduction(table)
    results = Results(cells := study.cells())
    results.store(cells[0], range(1), np.array([cells[0].measure(0)], dtype=float))
    html = charts(study.summary(results)[table])
    assert 'class="ours"' in html.partition("<figure")[2]
    assert all(0 <= float(at) <= 100 for at in re.findall(r"--(?:at|low|high): (.+?)%", html))


def test_ply_angles_show_their_scatter_and_lambdas_their_ratio():
    angle = marks(stored("globalized-4", "θ8 at 500"))["published"]
    assert angle[:3] == pytest.approx((45.18, 45.18 - 4.22, 45.18 + 4.22))
    row = stored("constrained-1", "Test 1: averaged λ2")
    assert marks(row)["published"].value == pytest.approx(100)
    assert marks(row)["ours"].value == pytest.approx(100 * row.ours.estimate.value / 98.4)


def test_an_axis_has_round_ticks_and_may_be_stretched():
    plain = Axis([0.02, 0.31, math.inf, math.nan], None)
    assert list(plain.ticks().values()) == ["0.1", "0.2", "0.3"]
    assert [plain.percent(x) for x in (0.02, 0.31, math.inf)] == pytest.approx([5, 95, 100])
    stretched = Axis([], AsinhScale(45, 0.1, (15, 75)))
    assert stretched.percent(45) == pytest.approx(50)
    assert stretched.percent(46) > 70
