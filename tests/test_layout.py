"""The rules of docs/development.md about imports."""

import ast
import subprocess
import sys
from pathlib import Path

import antvrp

ROOT = Path(antvrp.__file__).parent
LAYERS = [
    {"model"},
    {"runtime"},
    {"kernels"},
    {"savings", "construction", "local_search", "pheromone"},
    {"colony"},
    {"aco", "route_rules"},
    {"methods"},
    {"io"},
    {"datasets"},
    {"sweep"},
    {"plot"},
    {"export"},
    {"cli", "course"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
ALLOWED = {("model/instance.py", "io"), ("io/__init__.py", "export")}  # Instance.from_frame and io.write


def nodes():
    for path in ROOT.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            yield path.relative_to(ROOT).as_posix(), node


def imports():
    for file, node in nodes():
        if isinstance(node, ast.ImportFrom) and node.module.startswith("antvrp"):
            for alias in node.names:
                yield file, [*node.module.split(".")[1:], alias.name]


def test_no_layer_imports_a_later_one():
    upward = {
        (file, parts[0])
        for file, parts in imports()
        if LEVEL[parts[0]] > LEVEL.get(file.partition("/")[0].removesuffix(".py"), len(LAYERS))
    }
    assert upward == ALLOWED


def test_no_module_uses_anothers_underscore_names():
    assert [(file, parts) for file, parts in imports() if any(part.startswith("_") for part in parts)] == []
    foreign = {
        node.attr
        for _, node in nodes()
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.startswith("__")
        and not ast.unparse(node.value).startswith(("self", "super()", "filled"))
    }
    of_numba, of_python = {"_cache", "_definitions", "_getvalue"}, {"_current_frames", "_exit", "_replace", "_time64"}
    assert foreign == of_numba | of_python


def test_the_papers_method_on_a_generated_instance_loads_a_small_core():
    code = """
import sys, antvrp
antvrp.solve(antvrp.load("toy-8"), "sbas")
print(*(module.__file__ for name, module in sys.modules.items() if name.startswith("antvrp")), sep="\\n")
"""
    files = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT.parent).splitlines()
    assert 1000 < sum(len(Path(file).read_bytes().splitlines()) for file in files) <= 8000
