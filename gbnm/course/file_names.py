"""What the name of a lesson's file decides: its place in the order, and its key in addresses."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

# Hidden files, and what systems and editors leave beside a file: ._a.toml, .#a.toml, ~$a.toml.
_IGNORED_PREFIXES = (".", "~")
# A number only sets the order if something parts it from the name: 3-view, but not 3d-view.
_ORDER_NUMBER = re.compile(r"^\d+-")


def lesson_files(folder: Path) -> list[Path]:
    """Return the lesson files in a folder, with 2 before 10, and whatever their case."""
    paths = (path for path in folder.glob("*") if path.suffix.lower() == ".toml")
    return sorted(
        (path for path in paths if not path.name.startswith(_IGNORED_PREFIXES)), key=_place
    )


def _place(path: Path) -> tuple[list[str | int], str]:
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


def as_key(name: str) -> str:
    """Return a name in lower case, with a hyphen for each run of spaces or punctuation."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name).lower())
    return "-".join(words) or "lesson"


def key_of(path: Path) -> str:
    """Return the key that a file has unless another file claims it too."""
    return _ORDER_NUMBER.sub("", as_key(path.stem))


def released_key(path: Path) -> str:
    """Return the key that earlier releases gave a file, and that links may still hold."""
    return (path.stem.lstrip("0123456789").lstrip("-") or path.stem).lower()


def distinct_keys(paths: Sequence[Path]) -> dict[Path, str]:
    """Return a key of its own for each file. Our files come first in `paths`, then a lecturer's.

    A key that several claim goes to the file that it opened in earlier releases: the last folder's,
    and there the last in the alphabet. The others are known by their whole names.
    """
    folders = [path.parent for path in paths]

    def claim(path: Path) -> tuple[int, bool, str]:
        return folders.index(path.parent), released_key(path) == key_of(path), path.name

    owners = {key_of(path): path for path in sorted(paths, key=claim)}
    for path in [path for path in paths if path not in owners.values()]:
        key, count = as_key(path.stem), 1
        while key in owners:
            count += 1
            key = f"{as_key(path.stem)}-{count}"
        owners[key] = path
    return {path: key for key, path in owners.items()}
