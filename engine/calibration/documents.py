"""Calibrations as TOML files: the shipped one, and those that users pass around."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.reading.files import read_mapping

CALIBRATION_FORMAT = 2
"""Format 1 has no surface."""
MOST_CALIBRATIONS = 200
SHIPPED = "shipped"
SHIPPED_FILE = Path(__file__).with_name("shipped.toml")


def as_document(calibrations: Iterable[Calibration]) -> dict[str, Any]:
    """In the oldest format that can hold them, which earlier releases can read too."""
    entries = [each.to_json() for each in calibrations]
    version = CALIBRATION_FORMAT if any("surface" in each for each in entries) else 1
    return {"calibration_format": version, "calibrations": entries}


def from_document(document: Mapping[str, Any], origin: str) -> tuple[Calibration, ...]:
    version, entries = document.get("calibration_format"), document.get("calibrations")
    if type(version) is int and version > CALIBRATION_FORMAT:
        raise InputError([Fault("calibration_format", "is of a newer rcverify", "Upgrade rcverify.")], origin)
    if (
        version not in (1, CALIBRATION_FORMAT)
        or not isinstance(entries, list)
        or not 0 < len(entries) <= MOST_CALIBRATIONS
    ):
        problem = f"this is not a file of 1 to {MOST_CALIBRATIONS} calibrations"
        raise InputError([Fault("", problem, "`rcverify calibrate --out` writes one.")], origin)
    found, faults = [], []
    for index, entry in enumerate(entries):
        try:
            found.append(Calibration.from_json(entry))
        except InputError as error:
            faults += [Fault(f"calibrations.{index}.{each.key}".rstrip("."), each.problem) for each in error.faults]
    if faults:
        raise InputError(faults, origin)
    return tuple(found)


def read_calibrations(path: str | PathLike[str]) -> tuple[Calibration, ...]:
    """The calibrations of a file that `rcverify calibrate --out` wrote. Raises InputError."""
    return from_document(read_mapping(path), str(path))


@cache
def shipped_calibrations() -> tuple[Calibration, ...]:
    if not SHIPPED_FILE.exists():  # Only while they are generated for the first time.
        return ()
    return from_document(tomllib.loads(SHIPPED_FILE.read_text(encoding="utf-8")), SHIPPED_FILE.name)
