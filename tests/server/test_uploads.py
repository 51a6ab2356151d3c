"""An uploaded file is read by a worker, which refuses one that would exhaust the server."""

import json
from pathlib import Path

import pytest

from gbnm.server.uploads import open_upload
from gbnm.storage import files

SAMPLES = Path(__file__).parents[1] / "storage"


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json*")), ids=lambda path: path.name)
def test_every_released_file_is_opened_outside_the_servers_process(path, monkeypatch):
    expected = files.dumps(files.load(path))
    monkeypatch.setattr(files, "parse", lambda *_: 1 / 0)
    assert files.dumps(open_upload(path.read_bytes(), path.name).run) == expected


def test_a_mass_of_empty_lists_is_refused_with_the_cause():
    with pytest.raises(ValueError, match="Cannot open big: it is not a GBNM run file"):
        open_upload(b"[" + b"[]," * 1_000_000 + b"[]]", "big")


def test_a_small_journal_whose_replay_would_be_vast_is_refused():
    first, rest = (SAMPLES / "journal-version-2.jsonl").read_text("utf-8").split("\n", 1)
    setup = json.loads(first)
    setup["options"]["n_candidates"] = 5_000_000
    with pytest.raises(ValueError, match="n_candidates = 5,000,000, its run is too large"):
        open_upload(f"{json.dumps(setup)}\n{rest}".encode(), "small")
