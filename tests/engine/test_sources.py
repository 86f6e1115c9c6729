"""No source that decides a result is missing from the key under which that result is cached."""

import ast
import subprocess
import sys

import pytest

from rcverify.engine import sources
from rcverify.engine.solvers.solver import SOLVERS

SCRIPT = """
import sys
from rcverify.engine.sources import modules_in, reached_from
before = set(sys.modules)
import {package}.solve
loaded = (name for name in set(sys.modules) - before if name.startswith("rcverify."))
modules = {{name for name in loaded if not hasattr(sys.modules[name], "__path__")}}
print(len(modules), sorted(modules - set(reached_from(*modules_in("{package}")))))
"""


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
def test_the_key_covers_every_module_that_python_loads_for_a_solver(solver):
    script = SCRIPT.format(package=solver.package)
    count, missed = subprocess.check_output([sys.executable, "-c", script], text=True).split(maxsplit=1)
    assert int(count) > 20 and missed.strip() == "[]"


def test_imports_are_found_wherever_the_parser_finds_them():
    for module in sources.modules_in("rcverify.engine"):
        found = set(sources._imported_by(module))
        for node in ast.walk(ast.parse(sources._text_of(module))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rcverify"):
                assert all({node.module, f"{node.module}.{alias.name}"} & found for alias in node.names), module


def test_an_edit_at_any_depth_changes_the_digest(monkeypatch):
    kernel, text_of = "rcverify.engine.solvers.membrane.equilibrium", sources._text_of
    digests = {sources.source_digest.__wrapped__(kernel)}
    reached = sources.reached_from(kernel)
    assert any(module.startswith("rcverify.engine.materials.") for module in reached)
    for edited in reached:
        monkeypatch.setattr(sources, "_text_of", lambda module, at=edited: text_of(module) + "#" * (module == at))
        digests.add(sources.source_digest.__wrapped__(kernel))
    assert len(digests) == len(reached) + 1


def test_a_module_that_is_gone_is_an_error():
    with pytest.raises(ModuleNotFoundError):
        sources.source_digest("rcverify.engine.membrane.solve")
