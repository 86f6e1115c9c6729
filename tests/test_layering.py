"""Each top-level package imports only those below it."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
MAY_IMPORT = {
    "standards": set(),
    "engine": {"standards"},
    "database": {"standards"},
    "validation": {"standards", "engine", "database"},
    "report": {"standards", "engine", "database", "validation"},
    "cli": {"standards", "engine", "database", "validation", "report"},
}


def imported_packages(source):
    """Also those named in a string, as `import_module` takes them."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.append(node.value)
    return {name.split(".")[1] for name in names if name.startswith("rcverify.")} & set(MAY_IMPORT)


def test_every_form_of_import_is_seen():
    source = "import rcverify.cli.main\nfrom rcverify import report\ndef f():\n    load('rcverify.database.store')"
    assert imported_packages(source) == {"cli", "report", "database"}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_down(package):
    allowed = MAY_IMPORT[package] | {package}
    found = {path: imported_packages(path.read_text(encoding="utf-8")) for path in (ROOT / package).rglob("*.py")}
    assert found
    assert {path: names - allowed for path, names in found.items() if names - allowed} == {}
