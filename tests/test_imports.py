"""Imports run one way, inside functions too."""

import ast
import graphlib
import importlib.util
import subprocess
import sys

from gbnm.paths import APP_ROOT

ENGINE_LAYERS = [
    "space",
    "evaluation",
    "restarts",
    "search",
    "quadratic",
    "optimality",
    "extensions",
]
LAYERS = [
    *("paths", "formatting", "engine", "problems", "runs", "diagnosis", "api", "storage"),
    *("settings", "studies", "player", "course", "classroom", "answers", "server", "ui"),
]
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


def backward_imports(package, layers):
    """The imports by which one of the package's layers reaches a later one."""
    rank = {
        module: position
        for position, name in enumerate(layers)
        for module in FILES
        if f"{module}.".startswith(f"{package}.{name}.")
    }
    pairs = ((module, other) for module in rank for other in IMPORTS[module] if other in rank)
    return [(module, other) for module, other in pairs if rank[other] > rank[module]]


def test_no_module_imports_from_a_later_layer():
    assert backward_imports("gbnm", LAYERS) == []
    assert backward_imports("gbnm.engine", ENGINE_LAYERS) == []


def test_only_the_public_face_stands_outside_the_layers_and_no_layer_imports_it():
    face = {name for name in FILES if name.partition(".")[2].partition(".")[0] not in LAYERS}
    assert face == {"gbnm", "gbnm.__main__", "gbnm.cli", "gbnm.run", "gbnm.scipy_adapter"}
    assert [name for name in FILES.keys() - face if IMPORTS[name] & face] == []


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


def test_an_answer_knows_no_web_framework_no_thread_and_no_process():
    frameworks = {"starlette", "streamlit", "anyio", "asyncio", "multiprocessing"}
    answers = [name for name in FILES if name.startswith("gbnm.answers")]
    named = {other.partition(".")[0] for name in answers for other in IMPORTS[name]}
    assert not named & {*frameworks, "threading", "concurrent"}
    # Nor may it load them through another module, since a browser's Python cannot import them all.
    code = f"import sys, {', '.join(answers)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=APP_ROOT, text=True).split()
    assert not frameworks & set(loaded)
