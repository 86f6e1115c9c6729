"""The names by which filters and formulas know a specimen's numbers."""

from __future__ import annotations

from collections.abc import Mapping

from rcverify.database.parameters import Beam, Lap
from rcverify.database.quantities import quantities_of
from rcverify.database.records import Specimen, given
from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.standards.unit_names import measure
from rcverify.validation.families import STORED_AS

_LAP_RATIOS = ("cover_ratio", "length_ratio", "cover_spread")


def units_of(family: str) -> dict[str, str]:
    """Of every number that a specimen of the family may have."""
    stored = quantities_of(STORED_AS[family].parameters)
    own = {name: each.unit for name, each in stored.items() if each.form in ("number", "count")}
    derived = dict.fromkeys(_LAP_RATIOS, "") if family == "lap" else {n: u for n, (_, u) in PARAMETERS.items()}
    return derived | own


def texts_of(family: str) -> list[str]:
    stored = quantities_of(STORED_AS[family].parameters)
    return [name for name, each in stored.items() if each.form in ("text", "yes-no")]


def numbers_of(specimen: Specimen, of_member: Mapping[str, float]) -> dict[str, float]:
    """In N and mm. The parameters of the specimen's member win, because a family may have corrected them."""
    units, tested = units_of(specimen.family), specimen.parameters
    found = {
        name: value * float(measure(units[name]).size)
        for name, value in given(tested).items()
        if name in units and isinstance(value, int | float)
    }
    if isinstance(tested, Beam) and tested.steel_area:
        found = {"As": tested.steel_area} | found
        found = {fy: 0.0 for fy, ratio in (("fyv", tested.rho_v), ("fyh", tested.rho_h)) if not ratio} | found
    if isinstance(tested, Lap) and tested.diameter and tested.length and tested.c_min and tested.c_max:
        ratios = tested.c_min / tested.diameter, tested.length / tested.diameter, tested.c_max / tested.c_min
        found = ({} if tested.Ktr else {"km": 0.0}) | found | dict(zip(_LAP_RATIOS, ratios, strict=True))
    return found | dict(of_member)
