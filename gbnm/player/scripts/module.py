"""Reads a JavaScript module: what it imports, what it exports, and the rest of its code."""

import posixpath
import re
from dataclasses import dataclass, field

from .masking import masked

_NAME = r"[\w$]+"
_LIST = r"\{(?P<names>[\w$,\s]*)\}"
_PATH = r'(?P<path>"\s*")'
_KEYWORD = re.compile(r"(?<![\w$#])(?<![^.]\.)(?:import(?!\s*:)|export(?!\s*[:(])|await)(?![\w$])")
_IMPORT = re.compile(
    rf"import\s*(?:(?:{_LIST}|\*\s*as\s+(?P<whole>{_NAME}))\s*from\s*)?{_PATH}\s*;"
)
_EXPORT_LIST = re.compile(rf"export\s*{_LIST}\s*(?:from\s*{_PATH}\s*)?;")
_EXPORT_DECLARATION = re.compile(
    rf"export\s+(?=(?:const\s|class\s|(?:async\s+)?function[\s*])[\s*]*(?P<name>{_NAME}))"
)
_OWN_ADDRESS = re.compile(r"import\.meta\.url\b")
_TOP_LEVEL_LINE = re.compile(r"^[\w$(\[]", re.MULTILINE)
_TOP_LEVEL_VARIABLE = re.compile(rf"^(?:let|var)\s+({_NAME})", re.MULTILINE)
_ADVICE = {
    "import": 'Write `import { name } from "./file.js";` or `import * as name from "./file.js";`.',
    "export": "Export a named `const`, `function` or `class`, or a list of names in braces.",
    "await": "Use `await` only inside an `async` function.",
}
# What stands for `import.meta.url` in a module's body. The joined script defines it.
ADDRESS = "$address"


class JoinError(Exception):
    """A module cannot be joined with the others. The message says where, and what to write."""


@dataclass(frozen=True)
class Import:
    """One statement that imports from the module at `path`."""

    path: str
    names: list[tuple[str, str]]  # each name as that module exports it, and as it is called here
    whole: str | None = None  # the name in `import * as name`


@dataclass
class Module:
    """A module taken apart. Its `body` is its code without the imports and the word `export`."""

    body: str = ""
    imports: list[Import] = field(default_factory=list)
    exports: dict[str, str] = field(default_factory=dict)  # each name, and its name in the body


def parse(path: str, source: str) -> Module:
    """Take apart the module at `path`, which is relative to the folder of all the modules."""
    module, code, at = Module(), masked(source), 0

    def error(start: int, advice: str) -> JoinError:
        number = source.count("\n", 0, start)
        line = source.split("\n")[number].strip()
        return JoinError(f"{path}, line {number + 1}: cannot join `{line}`. {advice}")

    def imported_path(statement: re.Match[str]) -> str:
        relative = source[slice(*statement.span("path"))][1:-1]
        if not relative.startswith(("./", "../")):
            raise error(statement.start(), "Import by a path that begins with ./ or ../.")
        return posixpath.normpath(posixpath.join(posixpath.dirname(path), relative))

    for keyword in _KEYWORD.finditer(code):
        start, replacement = keyword.start(), ""
        if keyword[0] == "await" and _follows_async(code, start):
            continue
        if found := _IMPORT.match(code, start):
            module.imports.append(Import(imported_path(found), _names(found), found["whole"]))
        elif found := _EXPORT_DECLARATION.match(code, start):
            module.exports[found["name"]] = found["name"]
        elif found := _EXPORT_LIST.match(code, start):
            names = _names(found)
            if found["path"]:  # passed on under names that cannot clash with the module's own
                hidden = [(theirs, f"$export_{public}") for theirs, public in names]
                module.imports.append(Import(imported_path(found), hidden))
                names = [(f"$export_{public}", public) for _, public in names]
            if {own for own, _ in names} & set(_TOP_LEVEL_VARIABLE.findall(code)):
                raise error(start, "Export no `let`: other modules would not see it change.")
            module.exports |= {public: own for own, public in names}
        elif found := _OWN_ADDRESS.match(code, start):
            replacement = ADDRESS
        else:
            raise error(start, _ADVICE[keyword[0]])
        module.body += source[at:start] + replacement
        at = found.end()
    module.body += source[at:]
    return module


def _names(statement: re.Match[str]) -> list[tuple[str, str]]:
    """Return the names in a statement's braces: `a as b` as (a, b), and a lone `a` as (a, a)."""
    entries = (entry.split() for entry in (statement["names"] or "").split(","))
    return [(words[0], words[-1]) for words in entries if words]


def _follows_async(code: str, index: int) -> bool:
    """Return whether `async` comes before `index` in the same top-level statement.

    Prettier indents all that is inside a statement, so a statement begins at a line's start.
    """
    starts = [line.start() for line in _TOP_LEVEL_LINE.finditer(code, 0, index + 1)]
    return bool(re.search(r"\basync\b", code[max(starts, default=0) : index]))
