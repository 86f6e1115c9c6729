"""A hash of the source that some code can reach, for the keys of what is cached.

It follows the imports and names no folder, so a file that is moved or added cannot drop out of a key.
"""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# Parsing every file would add a tenth of a second to each start. Relative imports, which this misses, fail the linter.
_IMPORT = re.compile(r"^[ \t]*(?:from (rcverify[\w.]*) import (\([^)]*\)|.*)|import (rcverify[\w.]*))", re.MULTILINE)


@cache
def _folder_of(package: str) -> Path | None:
    spec = find_spec(package)
    return Path(spec.origin).parent if spec and spec.origin else None


@cache
def _file_of(module: str) -> Path | None:
    """None for a name that is no module. Nothing is imported."""
    parts = module.split(".")
    if (folder := _folder_of(".".join(parts[:2]))) is None:
        return None
    path = folder.joinpath(*parts[2:])
    if parts[2:] and path.name not in _names_in(path.parent):
        return None
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


@cache
def _names_in(folder: Path) -> frozenset[str]:
    """As they are spelt: on Windows the class `Column` would otherwise pass for the module `column`."""
    return frozenset(path.stem for path in folder.glob("*"))


@cache
def _text_of(module: str) -> str:
    if (file := _file_of(module)) is None:
        raise ModuleNotFoundError(f"the source of {module} cannot be found")
    return file.read_text(encoding="utf-8")


def _imported_by(module: str) -> Iterator[str]:
    for source, names, whole in _IMPORT.findall(_text_of(module)):
        if whole:
            yield whole
        for name in re.findall(r"(\w+)(?: as \w+)?", names.partition("#")[0] if names[:1] != "(" else names):
            yield f"{source}.{name}" if _file_of(f"{source}.{name}") else source


def reached_from(*modules: str) -> list[str]:
    """These modules, and all of rcverify that they import, at any depth and inside functions too."""
    found, waiting = set[str](), list(modules)
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += _imported_by(module)
    return sorted(found)


def modules_in(package: str) -> list[str]:
    """At any depth."""
    start = _file_of(package)
    assert start is not None
    paths = (path.relative_to(start.parent).with_suffix("").parts for path in start.parent.rglob("*.py"))
    return sorted(".".join((package, *parts)).removesuffix(".__init__") for parts in paths)


@cache
def source_digest(*modules: str) -> str:
    digest = hashlib.sha256()
    for module in reached_from(*modules):
        digest.update(f"{module}\n{_text_of(module)}".encode())
    return digest.hexdigest()[:16]
