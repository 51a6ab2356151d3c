"""Joins a JavaScript module with all that it imports.

Each module becomes a function that runs once and returns its exports, so it keeps its own scope.
The functions run in the order in which a browser would run the modules.
"""

import json
import posixpath
from functools import lru_cache
from pathlib import Path

from ...paths import PLAYER
from .module import ADDRESS, JoinError, Module, parse


def joined(entry: str, folder: Path = PLAYER) -> str:
    """Return one module that does what `entry` does, and imports nothing.

    `entry` is a path in `folder`, such as "hosts/phone.js". An edited file is read afresh.
    Raises `JoinError` for a module that cannot be joined.
    """
    modules = _in_running_order(entry, folder)
    parts = ["const $modules = {};"]
    parts += [_as_function(path, module, entry) for path, module in modules.items()]
    parts += [
        f"export const {name} = {_exports_of(entry)}.{name};" for name in modules[entry].exports
    ]
    return "\n\n".join(parts) + "\n"


def _in_running_order(entry: str, folder: Path) -> dict[str, Module]:
    """Return `entry` and all that it imports by their paths, each after those that it imports."""
    modules: dict[str, Module] = {}

    def add(path: str, importers: list[str]) -> None:
        if path in importers:
            circle = " imports ".join([*importers[importers.index(path) :], path])
            raise JoinError(f"Modules may not import each other in a circle: {circle}.")
        file = folder / path
        if not file.is_file():
            raise JoinError(f"{' imports '.join([*importers[-1:], path])}, which does not exist.")
        module = _parsed(path, file, file.stat().st_mtime_ns, file.stat().st_size)
        for each in module.imports:
            if each.path not in modules:
                add(each.path, [*importers, path])
            for name, _ in each.names:
                if name not in modules[each.path].exports:
                    raise JoinError(f"{path} imports {name}, which {each.path} does not export.")
        modules[path] = module

    add(entry, [])
    return modules


@lru_cache(maxsize=1024)
def _parsed(path: str, file: Path, modified: int, size: int) -> Module:
    """Return the module in `file`. Its time and its size only make the cache notice an edit."""
    return parse(path, file.read_text(encoding="utf-8"))


def _as_function(path: str, module: Module, entry: str) -> str:
    """Return the statement that runs a module and keeps its exports."""
    lines = [f"{_exports_of(path)} = (() => {{"]
    if ADDRESS in module.body:
        # The joined script has the entry's address, and each module keeps the one it would have.
        relative = posixpath.relpath(f"/{path}", f"/{posixpath.dirname(entry)}")
        lines.append(f"const {ADDRESS} = new URL({json.dumps(relative)}, import.meta.url).href;")
    for each in module.imports:
        lines.append(f"const {each.whole or _braces(each.names)} = {_exports_of(each.path)};")
    lines += [module.body.strip(), f"return {_braces(list(module.exports.items()))};", "})();"]
    return "\n".join(lines)


def _exports_of(path: str) -> str:
    return f"$modules[{json.dumps(path)}]"


def _braces(pairs: list[tuple[str, str]]) -> str:
    """Return pairs of a key and a variable as `{ a, b: c }`."""
    entries = (key if key == variable else f"{key}: {variable}" for key, variable in pairs)
    return f"{{ {', '.join(entries)} }}"
