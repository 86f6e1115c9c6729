"""A layout says which column of a table holds which value, and in what unit."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from rcverify.database.families import Family
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.standards.sheets.errors import DataError, unknown
from rcverify.standards.sheets.headings import PLAIN_UNITS, Heading, heading_key, is_unit, split_heading
from rcverify.standards.unit_names import as_weight, in_usual_case
from rcverify.standards.units import UnitError, convert

PREDICTED, THETA = "predicted:", "theta:"  # Headings of other programs' results, before the model's name.
INPUT = "input:"  # Before the name of a column that only serves to compute others.

_FRACTIONS = {"": "1", "-": "1", "1": "1", "%": "0.01", "percent": "0.01", "‰": "0.001", "permille": "0.001"}
_SPELLINGS = {"kn*m": "kNm", "kn-m": "kNm", "kn m": "kNm", "kn·m": "kNm", "kn.m": "kNm", "in.": "in"}
_TONS = ("tf", "short_ton_force", "long_ton_force")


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
    translations: Mapping[str, str] = field(default_factory=dict)  # What to read in place of a cell, by `cell_key`.


def sources_in(unit: str, **headings: str) -> dict[str, Source]:
    return {name: Source(heading, unit) for name, heading in headings.items()}


@dataclass(frozen=True)
class Layout:
    """Without a source for the label, the tests are numbered from 1."""

    family: Family
    sources: Mapping[str, Source]
    constants: Mapping[str, Value] = field(default_factory=dict)
    name: str | None = None
    provenance: Provenance = field(default_factory=Provenance)
    refine: Callable[[dict[str, Value]], None] | None = None
    private: tuple[str, ...] = ()  # Headings of columns that are not kept, such as contact details.
    ignored: tuple[str, ...] = ()  # Headings that were not understood, for the user to see.
    computed: Mapping[str, str] = field(default_factory=dict)  # The formula of each parameter that no column holds.
    relate: Callable[[Sequence[dict[str, Value]]], None] | None = None  # Adds what only all rows together tell.
    scratch_columns: int = 0  # Beyond the headings, where the compilers kept figures of their own.
    foreign: tuple[str, ...] = ()  # Headings which show that a like table is another one.

    def matches(self, header: Sequence[str]) -> int:
        keys = {key for heading in header for key in _keys(heading)}
        return sum(heading_key(source.heading) in keys for source in self.sources.values())

    def locate(self, header: Sequence[str]) -> dict[str, int]:
        return {name: _position(source, header) for name, source in self.sources.items()}


def cell_key(cell: str) -> str:
    return " ".join(cell.casefold().split())


def _keys(heading: str) -> set[str]:
    """A column under several rows of headings goes by its own name, or by that with its groups or its unit."""
    if not isinstance(heading, Heading):
        return {heading_key(heading)}
    return {heading_key(name + unit) for name in heading.spellings for unit in ("", heading.unit_below)}


def _position(source: Source, header: Sequence[str]) -> int:
    key = heading_key(source.heading)
    found = [index for index, heading in enumerate(header) if key in _keys(heading)]
    if source.occurrence is None and len(found) > 1:
        found = [index for index in found if header[index] == source.heading] or found
        if len(found) > 1:
            raise DataError(f"{len(found)} columns are headed {source.heading!r}, so it is not clear which to read.")
    if not found:
        raise unknown("column", source.heading, filter(None, header))
    if len(found) < (source.occurrence or 1):
        raise DataError(f"{source.occurrence} columns headed {source.heading!r} are needed, and {len(found)} found.")
    return found[(source.occurrence or 1) - 1]


def column_unit(source: Source, heading: Heading, stored: str) -> str:
    """The unit that the layout or the table states. Where several are stated, they must agree."""
    in_heading = split_heading(heading)[1]
    if source.unit is not None:
        unit = source.unit
    elif heading.unit_below and not is_unit(in_heading):
        unit = heading.unit_below
    else:
        unit = in_heading or (heading.unit_above if stored else "")
    last_word = re.split(r"[\s_,]", heading)[-1]
    factor = unit_factor(unit, stored, f"The column {heading!r}")
    for other in (in_heading, heading.unit_below, last_word if PLAIN_UNITS.fullmatch(last_word) else ""):
        if other and (factors := _factors(other, stored)) and not any(math.isclose(factor, each) for each in factors):
            origin = "its heading" if source.unit is None else "the mapping"
            raise DataError(
                f"The column {heading!r} is in {other} by the table, and in {unit or 'no unit'} by {origin}. "
                "Correct the one that is wrong."
            )
    return unit


def _factors(written: str, stored: str) -> list[Decimal]:
    """For each unit that this may mean. There is none for a remark such as "test"."""
    found = []
    for unit in _TONS if written.lower() in ("t", "ton", "tons") else [as_weight(written)]:
        with suppress(DataError):
            found.append(unit_factor(unit, stored, ""))
    return found


def unit_factor(unit: str, stored: str, where: str) -> Decimal:
    """The factor from a table's unit to the stored one. It is decimal, so that 0.35 m gives exactly 350 mm."""
    unit = " ".join(unit.replace("²", "2").split())
    if not stored:
        if unit.lower() not in _FRACTIONS:
            raise DataError(f"{where} is a pure number, and cannot be in {unit!r}.")
        return Decimal(_FRACTIONS[unit.lower()])
    if not unit:
        raise DataError(f"{where} has no unit. Give it one, such as [{stored}].")
    # No test is measured in megametres or millipascals.
    unit = _SPELLINGS.get(unit.lower()) or in_usual_case(unit)
    if unit == stored:
        return Decimal(1)
    try:
        return Decimal(repr(convert(1.0, unit, stored)))
    except UnitError as error:
        raise DataError(f"{where}: {error}") from None
