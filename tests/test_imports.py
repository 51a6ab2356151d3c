"""Imports run one way, inside functions too."""

import ast
import graphlib
import importlib.util
import subprocess
import sys

from gbnm.paths import APP_ROOT

# Recording needs the diagnosis for `result.message`, and the diagnosis reads a run's tables.
LAYERS = [
    *(["paths"], ["formatting"], ["engine"], ["problems"], ["runs"], ["diagnosis"]),
    ["api", "runs.recording", "runs.io", "runs.checkpoint"],
    *(["settings"], ["studies"], ["player"], ["course"], ["classroom"], ["server"], ["ui"]),
]
RANKS = {f"gbnm.{name}.": rank for rank, names in enumerate(LAYERS) for name in names}
FILES = {
    ".".join(path.relative_to(APP_ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (APP_ROOT / "gbnm").rglob("*.py")
}


def imported_by(module):
    package = module if FILES[module].name == "__init__.py" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{base}.{alias.name}" if f"{base}.{alias.name}" in FILES else base


IMPORTS = {module: set(imported_by(module)) for module in FILES}


def layer(module):
    """The rank of the narrowest entry that holds it. The public face is above all layers."""
    entries = [entry for entry in RANKS if f"{module}.".startswith(entry)]
    return RANKS[max(entries, key=len)] if entries else len(LAYERS)


def test_no_module_imports_from_a_later_layer():
    backwards = [
        (module, other)
        for module, others in IMPORTS.items()
        for other in others
        if other in FILES and layer(other) > layer(module)
    ]
    assert backwards == []


def test_there_is_no_circle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) >= set(FILES)


def test_only_the_driver_knows_what_lies_beyond_the_papers():
    engine = (
        name for name in FILES if name.startswith("gbnm.engine.") and "extensions" not in name
    )
    extensions = {name for name in FILES if ".extensions." in name and "hooks" not in name}
    knowing = [name for name in engine if IMPORTS[name] & extensions]
    assert knowing == ["gbnm.engine.optimizer"]


def test_the_library_and_the_scenes_need_numpy_alone():
    code = "import sys, gbnm.player.requests; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=APP_ROOT, text=True).split()
    assert not {"streamlit", "plotly", "scipy", "starlette"} & set(loaded)
