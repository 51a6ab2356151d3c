"""A large file that is not a run is refused before it is parsed, and a real one never is."""

import gzip
import json
from pathlib import Path

import pytest

import gbnm
from gbnm.storage import files, outline

HERE = Path(__file__).parent
RUN, JOURNAL = (
    (HERE / name).read_text("utf-8") for name in ("version-3.json", "journal-version-2.jsonl")
)
SETUP, ROW = JOURNAL.splitlines()[:2]
FILLINGS = ["[]", "{}", '{"a":{"a":[]}}', "0", "0.5", '"ab"', "[[[[0]]]]"]
PLACES = {
    "alone": lambda junk: junk,
    "under the format": lambda junk: f'{{"format":"gbnm-run","version":3,"x":{junk}}}',
    "beside a run": lambda junk: RUN.replace("{", f'{{"more":{junk},', 1),
    "in a column": lambda junk: RUN.replace('"unprojected":', f'"unprojected":{junk},"was":'),
    "in a journal's setup": lambda junk: f'{SETUP[:-1]},"more":{junk}}}\n{ROW}',
    "in a journal's row": lambda junk: f'{SETUP}\n{{"x":{junk}}}\n{ROW}',
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("filling", FILLINGS)
def test_a_mass_of_tiny_values_is_refused_without_being_parsed(monkeypatch, place, filling):
    text, parsed, loads = PLACES[place](f"[{','.join([filling] * 600_000)}]"), [0], json.loads
    monkeypatch.setattr(json, "loads", lambda text: parsed.append(len(text)) or loads(text))
    with pytest.raises(ValueError, match=r"Cannot open big: .*(not a GBNM run file|damaged)"):
        files.loads(text.encode(), "big")
    assert max(parsed) <= len(SETUP)


def test_a_compressed_file_is_not_unpacked():
    with pytest.raises(ValueError, match="it is not a GBNM run file"):
        files.loads(gzip.compress(RUN.encode()), "run.json.gz")


def test_one_long_word_is_refused_before_every_row_is_given_room_for_it():
    document = json.loads(RUN)
    document["evaluations"]["role"] = ["a" * 1_000_000] + [""] * 400_000  # 1.6 TB as an array
    with pytest.raises(ValueError, match=r"evaluations\.role has an unknown word"):
        files.loads(json.dumps(document).encode(), "run.json")


def real_files():
    yield from (path.read_text("utf-8") for path in sorted(HERE.glob("*.json")))
    earlier = gbnm.record(lambda x: round(x[0] % 0.1, 2), [(0, 1)], max_evals=1500, seed=1)
    yield files.dumps(earlier)
    yield files.dumps(gbnm.record(lambda x: x[0], [(0, 1)], max_evals=3, earlier=earlier))
    yield files.dumps(
        gbnm.record(lambda x: 0, [(0, 1)] * 2, max_evals=60, options=gbnm.Options(n_candidates=500))
    )
    yield files.dumps(gbnm.record(sum, [(0, 1)] * 30, max_evals=40))


def test_a_real_file_opens_at_any_size_however_it_is_laid_out(monkeypatch):
    monkeypatch.setattr(outline, "_FREE_ITEMS", 0)  # so that these count as large
    for text in real_files():
        for each in (text, json.dumps(json.loads(text), indent=1, sort_keys=True)):
            assert files.loads(each.encode(), "run.json").step_count


@pytest.mark.parametrize(
    ("text", "cause"),
    [(RUN[:5000], "truncated"), (RUN[:5000].replace('"version": 3', '"version": 9'), "newer")],
    ids=["truncated", "newer"],
)
def test_a_large_files_fault_is_still_named(monkeypatch, text, cause):
    monkeypatch.setattr(outline, "_FREE_ITEMS", 0)
    with pytest.raises(ValueError, match=cause):
        files.loads(text.encode(), "run.json")
