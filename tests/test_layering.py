"""Each top-level package imports only those below it, and so does each folder of the engine."""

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
ENGINE_ORDER = [
    *("errors", "display", "sources", "compiled"),
    *("results", "materials", "member", "loading", "solvers", "runs", "probability", "calibration", "formats"),
    *("code_checks", "routes", "kinds", "verification"),
]


def imported(source):
    """Also inside functions, for type checking only, and in a string as `import_module` takes it."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.append(node.value)
    return [name.split(".")[1:] for name in names if name.startswith("rcverify.")]


def imported_packages(source):
    return {parts[0] for parts in imported(source)} & set(MAY_IMPORT)


def imported_of_engine(source):
    """A name of the engine's own public interface counts as a folder that nothing in it may import."""
    return {"".join(parts[1:2]) for parts in imported(source) if parts[0] == "engine"}


def sources(place):
    paths = list(place.rglob("*.py")) if place.is_dir() else [place.with_suffix(".py")]
    return {path: path.read_text(encoding="utf-8") for path in paths}


def test_every_form_of_import_is_seen():
    source = "import rcverify.cli.main\nfrom rcverify import report\ndef f():\n    load('rcverify.database.store')"
    assert imported_packages(source) == {"cli", "report", "database"}
    source = "def f():\n    from rcverify.engine import kinds, check\nload(f'rcverify.engine.routes.{name}')"
    assert imported_of_engine(source) == {"kinds", "check", "routes"}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_down(package):
    allowed = MAY_IMPORT[package] | {package}
    found = {path: imported_packages(source) for path, source in sources(ROOT / package).items()}
    assert found
    assert {path: names - allowed for path, names in found.items() if names - allowed} == {}


def test_every_part_of_the_engine_has_its_place_in_the_order():
    parts = {path.relative_to(ROOT / "engine").parts[0].removesuffix(".py") for path in (ROOT / "engine").rglob("*.py")}
    assert parts - {"__init__"} == set(ENGINE_ORDER)


@pytest.mark.parametrize("part", ENGINE_ORDER)
def test_a_part_of_the_engine_imports_only_those_before_it(part):
    allowed = set(ENGINE_ORDER[: ENGINE_ORDER.index(part) + 1]) - ({"member"} if part == "probability" else set())
    found = {path: imported_of_engine(source) for path, source in sources(ROOT / "engine" / part).items()}
    assert {path: names - allowed for path, names in found.items() if names - allowed} == {}
