"""A layout says which column of a table holds which value, and in what unit."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from rcverify.database.errors import DataError, unknown
from rcverify.database.families import Family
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.database.sheets.reading import heading_key
from rcverify.standards.units import UnitError, convert

PREDICTED, THETA = "predicted:", "theta:"  # Headings of other programs' results, before the model's name.

_UNIT_IN_HEADING = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", re.DOTALL)
_FRACTIONS = {"": "1", "-": "1", "1": "1", "%": "0.01", "percent": "0.01", "‰": "0.001", "permille": "0.001"}
# Headings come in any letter case, and no test is measured in megametres or millipascals.
_SPELLINGS = {
    **{unit.lower(): unit for unit in ("mm", "cm", "m", "in", "ft", "mm2", "cm2", "m2", "in2", "psi", "ksi")},
    **{unit.lower(): unit for unit in ("Pa", "kPa", "MPa", "GPa", "N", "kN", "MN", "kip", "lbf", "kgf", "tf")},
    **dict.fromkeys(("knm", "kn*m", "kn-m", "kn m", "kn·m", "kn.m"), "kNm"),
    **{"n/mm2": "MPa", "kips": "kip", "in.": "in", "mm^2": "mm2", "lb": "lbf"},
}


@dataclass(frozen=True)
class Source:
    """Where one value comes from. A unit of None is read from the heading."""

    heading: str
    unit: str | None = None
    occurrence: int | None = None  # Which of several columns with this heading, from 1.
    zero_is_missing: bool = False
    several: Literal["mean", "first"] | None = None  # What to take, with a flag, where a cell lists several values.
    codes: Mapping[str, Value] | None = None
    extract: Callable[[str], str] | None = None  # Picks this value's part out of a cell that holds more.


@dataclass(frozen=True)
class Layout:
    family: Family
    sources: Mapping[str, Source]
    constants: Mapping[str, Value] = field(default_factory=dict)
    name: str | None = None
    provenance: Provenance = field(default_factory=Provenance)
    refine: Callable[[dict[str, Value]], None] | None = None
    private: tuple[str, ...] = ()  # Headings of columns that are not kept, such as contact details.
    ignored: tuple[str, ...] = ()  # Headings that were not understood, for the user to see.

    def matches(self, header: Sequence[str]) -> int:
        keys = set(map(heading_key, header))
        return sum(heading_key(source.heading) in keys for source in self.sources.values())

    def locate(self, header: Sequence[str]) -> dict[str, int]:
        return {name: _position(source, header) for name, source in self.sources.items()}


def _position(source: Source, header: Sequence[str]) -> int:
    key = heading_key(source.heading)
    found = [index for index, heading in enumerate(header) if heading_key(heading) == key]
    if source.occurrence is None and len(found) > 1:
        found = [index for index in found if header[index] == source.heading] or found
        if len(found) > 1:
            raise DataError(f"{len(found)} columns are headed {source.heading!r}, so it is not clear which to read.")
    if not found:
        raise unknown("column", source.heading, filter(None, header))
    if len(found) < (source.occurrence or 1):
        raise DataError(f"{source.occurrence} columns headed {source.heading!r} are needed, and {len(found)} found.")
    return found[(source.occurrence or 1) - 1]


def split_heading(heading: str) -> tuple[str, str]:
    """'fc [MPa]' and 'fc (MPa)' give the name and the unit."""
    match = _UNIT_IN_HEADING.fullmatch(heading) if len(heading) < 300 else None
    return (match[1], match[2].strip()) if match else (heading, "")


def unit_factor(unit: str, stored: str, where: str) -> Decimal:
    """The factor from a table's unit to the stored one. It is decimal, so that 0.35 m gives exactly 350 mm."""
    unit = " ".join(unit.replace("²", "2").split())
    if not stored:
        if unit.lower() not in _FRACTIONS:
            raise DataError(f"{where} is a pure number, and cannot be in {unit!r}.")
        return Decimal(_FRACTIONS[unit.lower()])
    if not unit:
        raise DataError(f"{where} has no unit. Give it one, such as [{stored}].")
    unit = _SPELLINGS.get(unit.lower(), unit)
    if unit == stored:
        return Decimal(1)
    try:
        return Decimal(repr(convert(1.0, unit, stored)))
    except UnitError as error:
        raise DataError(f"{where}: {error}") from None
