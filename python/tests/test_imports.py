"""The package's modules use each other one way."""

import ast
import graphlib
from pathlib import Path

import wcdp


def test_no_modules_import_each_other():
    uses = {}
    for path in Path(wcdp.__file__).parent.glob("_[a-z]*.py"):
        uses[path.stem] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module == "wcdp":
                uses[path.stem].update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("wcdp."):
                uses[path.stem].add(node.module.removeprefix("wcdp."))
    order = list(graphlib.TopologicalSorter(uses).static_order())
    assert order.index("_policy") < order.index("_result") < order.index("_problem")
