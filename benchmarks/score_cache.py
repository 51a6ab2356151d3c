"""Each BBOB run's score on disk, so that an interrupted or repeated benchmark pays for it once."""

import hashlib
import json
from pathlib import Path

FOLDER = Path(__file__).parent / ".cache"

Case = tuple[int, int, int, int]  # dimension, function, instance, repeat


class ScoreCache:
    """The scores of one `recipe`: a text that changes whenever they could."""

    def __init__(self, recipe: str) -> None:
        self._folder = FOLDER / hashlib.sha256(recipe.encode()).hexdigest()[:16]
        self._folder.mkdir(parents=True, exist_ok=True)

    def __contains__(self, case: Case) -> bool:
        return self._path(case).exists()

    def __getitem__(self, case: Case) -> float:
        return json.loads(self._path(case).read_text())

    def __setitem__(self, case: Case, score: float) -> None:
        draft = self._path(case).with_suffix(".draft")  # so that Ctrl-C leaves no half of a file
        draft.write_text(json.dumps(score))
        draft.replace(self._path(case))

    def _path(self, case: Case) -> Path:
        return self._folder / "{}d-f{}-i{}-r{}.json".format(*case)
