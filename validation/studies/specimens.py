"""From stored specimens to the tests that a model is run on, with an account of those left out."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import cast

from rcverify.database.records import GUESSED, Specimen
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import AnalysedMember, parse_member
from rcverify.validation.families import FAMILIES
from rcverify.validation.studies.study import Screened

NO_MEMBER = "its data do not make a valid member"

_CITED = re.compile(r"\[[\d, -]+\]|\(\d{4}[a-z]?\)")
_AFTER_FIRST_AUTHOR = re.compile(r"&| and | et al|[\[(/,\d]")


@dataclass(frozen=True)
class Case:
    """A test as an ordinary member."""

    specimen: Specimen
    member: AnalysedMember
    resistance: float
    """The test load, on the scale of the resistance that `analyse` reports."""


def series_of(specimen: Specimen) -> str:
    """The group of tests that share a laboratory, and so may share an error.

    Citations are cut to their first author, which joins spellings and sequels. Where the source names no series,
    beams of about one width stand in for it.
    """
    name = specimen.series.replace("_", " ").strip() if _is_name(specimen.series) else ""
    if _CITED.search(name):
        return _AFTER_FIRST_AUTHOR.split(name)[0].strip() or name
    width = getattr(specimen.parameters, "b", None)
    return name or (f"width {round(width, -1):g} mm" if width else specimen.dataset)


def _is_name(series: str) -> bool:
    """A ditto mark or a dash is no name."""
    return any(map(str.isalnum, series))


def series_is_guessed(specimen: Specimen) -> bool:
    """Whether the source names none."""
    return not _is_name(specimen.series) or specimen.series.startswith(GUESSED)


def name_of(specimen: Specimen) -> str:
    return f"{specimen.series or specimen.dataset} {specimen.label}".strip()


def as_member(specimen: Specimen, strategy: str | None = None) -> AnalysedMember:
    """The member of a specimen that has the data for it. Raises InputError otherwise."""
    family = FAMILIES.get(specimen.family)
    if family is None:
        raise InputError([Fault(name_of(specimen), f"a {specimen.family} test is not analysed by a solver")])
    tables = dict(family.member(specimen))
    if strategy:
        tables["analysis"] = {**tables.get("analysis", {}), "strategy": strategy}
    return cast("AnalysedMember", parse_member({"format": 1, "name": name_of(specimen)[:200], **tables}))


def as_case(specimen: Specimen, strategy: str | None = None) -> Case | Screened:
    family = FAMILIES[specimen.family]
    if reason := family.reason_to_screen(specimen):
        return Screened(specimen, reason, ", ".join(specimen.missing))
    try:
        return Case(specimen, as_member(specimen, strategy), family.resistance(specimen))
    except InputError as error:
        return Screened(specimen, NO_MEMBER, "; ".join(map(str, error.faults)))
