import csv

import pytest

from gbnm.studies import Reproduction
from gbnm.studies.evolution import EVOLUTION_SETTINGS
from gbnm.studies.papers import report
from gbnm.studies.papers.reproduction import TABLES
from gbnm.studies.papers.stored_results import STORED_FILE, stored_rows
from gbnm.studies.runner import Results

TEXT = STORED_FILE.read_text(encoding="utf-8-sig")


def test_the_file_is_what_reproduce_writes_for_the_rows_and_published_figures_of_today():
    written = report.to_csv({table: stored_rows(table) for table in TABLES})
    assert list(csv.reader(TEXT.splitlines())) == list(csv.reader(written.splitlines()))


@pytest.mark.parametrize("table", TABLES)
def test_every_row_is_stored_at_full_size(table):
    study, rows = Reproduction(table, full=True), stored_rows(table)
    (runs,) = {cell.runs for cell in study.cells()}
    assert max(row.ours.estimate.runs for row in rows) == runs
    has_tuned = any(cell.slow for cell in study.cells())
    assert max(row.tuned.estimate.runs for row in rows) == (runs if has_tuned else 0)
    evolutionary = {f"EA {evolution}" for evolution in EVOLUTION_SETTINGS}
    for row, blank in zip(rows, study.summary(Results([]))[table], strict=True):
        assert row.method == blank.method or {row.method, blank.method} <= evolutionary
        assert bool(row.ours.agreement) == bool(row.published)
        assert row.ours.estimate.low <= row.ours.estimate.value <= row.ours.estimate.high
        if "±" in row.published:
            assert row.ours.published == pytest.approx(blank.ours.published)
