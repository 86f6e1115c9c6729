"""The values that go into the store and come out of it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rcverify.database.parameters import Parameters
from rcverify.database.quantities import Value, quantities_of

GUESSED = "guessed "
"""The start of the name of a series that its source does not name."""


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode("ascii")).hexdigest()


def given(parameters: Parameters) -> dict[str, Value]:
    return {name: value for name in quantities_of(type(parameters)) if (value := getattr(parameters, name)) is not None}


@dataclass(frozen=True, slots=True)
class Finding:
    """What is wrong with a row. `row` counts as a spreadsheet does, and `column` is the file's own heading."""

    row: int
    label: str
    column: str
    severity: Literal["refused", "flagged", "incomplete"]
    code: str
    reason: str


@dataclass(frozen=True, slots=True)
class Published:
    """Another program's result for a specimen. Some sources give only theta = test / model."""

    resistance: float | None
    theta: float | None


@dataclass(frozen=True, slots=True)
class Specimen:
    """One test. `resistance` is in kN, or in MPa for panels and laps, and `measure` says what it is."""

    hash: str
    family: str
    series: str
    label: str
    parameters: Parameters
    resistance: float | None
    measure: str
    failure_mode: str | None = None
    reference: str | None = None
    note: str | None = None
    published: Mapping[str, Published] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    dataset: str = ""
    version: int = 0
    row: int = 0

    @property
    def analysable(self) -> bool:
        return not self.missing


def specimen_hash(family: str, series: str, label: str, parameters: Parameters, result: tuple[Value, ...]) -> str:
    """Part of the stored format. Absent parameters are left out, so that a family can gain new ones."""
    return digest([family, series, label, given(parameters), result])


@dataclass(frozen=True)
class Provenance:
    citation: str = ""
    credit: str = ""
    licence: str = "not stated"
    transcription: str = ""  # Who or what copied the figures, where the file is not the compiler's own.


@dataclass(frozen=True)
class Dataset:
    """One immutable version of a dataset."""

    name: str
    version: int
    content_hash: str
    families: tuple[str, ...]
    specimens: int
    analysable: int
    flagged: int
    refused: int
    bundled: bool
    citation: str
    credit: str
    licence: str
    transcription: str
    file: str
    created: str


@dataclass(frozen=True, slots=True)
class Prediction:
    """A model's result for a specimen, in the unit and measure of the test. None: no failure was reached."""

    specimen_hash: str
    model: str
    solver_version: str
    strategy: str
    strategy_version: str
    resistance: float | None
    failure_mode: str | None = None
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class StoredCalibration:
    name: str
    payload_version: int
    payload: Mapping[str, Any]
    dataset_hashes: Mapping[str, str]
    created: str = ""

    @property
    def content_hash(self) -> str:
        return digest(json.loads(json.dumps([self.payload_version, dict(self.payload), dict(self.dataset_hashes)])))
