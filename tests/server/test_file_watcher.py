from types import SimpleNamespace

import gbnm
from gbnm.server import file_watcher
from gbnm.server.file_watcher import ViewedFile
from gbnm.server.uploads import Upload
from gbnm.storage import files


def test_a_run_is_followed_from_before_its_first_evaluation_to_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(file_watcher, "_REST_FACTOR", 0)
    viewed, seen = ViewedFile(tmp_path / "run.json"), []

    def fun(x):
        viewed.refresh()
        seen.append((viewed.is_unfinished, viewed.upload.run.result.nfev if viewed.upload else 0))
        return x @ x

    run = gbnm.record(fun, [(-1, 1)] * 2, max_evals=8, path=viewed.path)
    assert seen == [(True, count) for count in range(8)]
    viewed.refresh()
    last = viewed.upload
    assert (viewed.is_unfinished, last.run.result.nfev) == (False, 8)
    assert viewed.is_source_of(last)
    assert not viewed.is_source_of(Upload(run))
    viewed.refresh()
    viewed.path.unlink()
    viewed.refresh()
    assert viewed.upload is last
    assert viewed.fault.startswith("Cannot open run.json")


def test_a_file_that_is_slow_to_read_is_read_seldom(tmp_path, monkeypatch):
    run = gbnm.record(sum, [(0, 1)], max_evals=5)
    viewed, clock, readings = ViewedFile(tmp_path / "run.json"), [0], []

    def slow_read(_):
        readings.append(clock[0])
        clock[0] += 3
        return run

    monkeypatch.setattr(file_watcher, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(files, "read", slow_read)
    while clock[0] < 70:
        viewed.path.write_text("." * clock[0])
        viewed.refresh()
        clock[0] += 1
    assert readings == [0, 30, 60]
