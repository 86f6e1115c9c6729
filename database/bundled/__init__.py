"""The datasets that ship with the package."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from rcverify.database.importing.files import parse_file
from rcverify.database.importing.parsing import Batch
from rcverify.database.records import Finding, Provenance, Specimen, digest

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Bundle:
    files: tuple[str, ...]
    provenance: Provenance
    batch: Batch

    @property
    def specimens(self) -> list[Specimen]:
        return self.batch.specimens


@cache
def manifest() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "datasets.toml").read_text(encoding="utf-8"))


@cache
def bundled_digest() -> str:
    """Changes whenever a release changes the bundled data, so that existing stores catch up."""
    return digest([manifest(), [path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.csv"))]])


@cache
def bundled_datasets() -> dict[str, Bundle]:
    return {name: _bundle(name, **entry) for name, entry in manifest().items()}


def _bundle(name: str, files: list[str], flags: list[list[Any]] | None = None, **provenance: str) -> Bundle:
    """The rows of several files are numbered on, as if the files stood one below the other."""
    whole = Batch()
    for file in files:
        part, before = parse_file(FOLDER / file).batch, max(whole.cells, default=0)
        whole.specimens += [replace(each, dataset=name, row=each.row + before) for each in part.specimens]
        whole.findings += [replace(each, row=each.row + before) for each in part.findings]
        whole.cells |= {row + before: cells for row, cells in part.cells.items()}
    labels = {specimen.row: specimen.label for specimen in whole.specimens}
    found = [Finding(row, labels[row], column, "flagged", code, reason) for row, column, code, reason in flags or []]
    return Bundle(tuple(files), Provenance(**provenance), whole.judged(found))
