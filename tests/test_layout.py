"""No file imports another that imports it, however indirectly. `import-linter` holds the layers."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from helpers import PROJECT


def imports_of(path):
    package = ".".join(path.relative_to(PROJECT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))


def test_no_files_import_each_other():
    files = {
        ".".join(path.relative_to(PROJECT).with_suffix("").parts).removesuffix(".__init__"): path
        for folder in ("exmor", "ui")
        for path in (PROJECT / folder).rglob("*.py")
    }
    graph = {name: set(imports_of(path)) & files.keys() for name, path in files.items()}
    assert "ui.model.workbench" in graph["ui.model.course"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(files)
