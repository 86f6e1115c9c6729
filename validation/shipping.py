"""The shipped calibrations: every family on the public tests, with reference members that show when they are stale."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.database.importing.profiles import PROFILES
from rcverify.engine.calibration.documents import SHIPPED
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.validation.calibrating import calibrate
from rcverify.validation.recalibration import as_toml
from rcverify.validation.references import reference_resistances
from rcverify.validation.studies.study import Recipe, Study
from rcverify.validation.studies.validating import as_input_error, open_store, validate

if TYPE_CHECKING:
    from rcverify.database import Store
    from rcverify.engine.runs import Progress, Runner

CODE_FORMULA = Recipe(families=("beam",), rule="en1992-2004.V_Rd_c")
"""What the solver has to compete with on slender beams."""


@dataclass(frozen=True)
class Shipment:
    study: Study
    calibrations: tuple[Calibration, ...]
    references: Mapping[str, float]
    code_formula: Study
    citations: Mapping[str, str]

    def to_toml(self) -> str:
        head = "# Written by scripts/ship_calibrations.py. It holds statistics only; do not edit it.\n"
        return head + as_toml(self.calibrations, references=dict(self.references))


def _import_public(store: Store, files: list[Path]) -> None:
    with as_input_error():
        names = {store.import_file(path).dataset for path in files}
    if names != (wanted := {profile.name for profile in PROFILES}):
        problem = f"these files hold {', '.join(sorted(names))}, not {', '.join(sorted(map(str, wanted)))}"
        raise InputError([Fault("", problem, "docs/validation.md says where to get them.")])


def make_shipment(files: list[Path], runner: Runner, progress: Progress | None, subset: int | None = None) -> Shipment:
    """In a store of its own, so that nothing but the public tests can get in. The runner's cache lets it resume."""
    with tempfile.TemporaryDirectory() as folder:
        store = open_store(Path(folder, "public.duckdb"))
        _import_public(store, files)
        study = validate(Recipe(subset=subset), db=store, runner=runner, progress=progress)
        citations = {each.name: each.citation for each in store.datasets()}
        code_formula = validate(CODE_FORMULA, db=store)
    return Shipment(study, calibrate(study, SHIPPED), reference_resistances(runner), code_formula, citations)
