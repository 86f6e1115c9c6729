"""Combinations and load cases, as results state them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure


@dataclass(frozen=True)
class FactoredLoad:
    source: str
    """"loads.0", or "self_weight"."""
    part: str
    """Such as "span 2", where a distributed load is split. Otherwise empty."""
    action: str
    factor: float
    value: Measure
    """After factoring."""


@dataclass(frozen=True)
class Combination:
    name: str
    """Such as "1.35 G + 1.50 Q"."""
    clause: str
    leading: str | None
    loads: tuple[FactoredLoad, ...]


@dataclass(frozen=True)
class Case:
    """A combination on one model of the member, with its constant loads either held or scaled."""

    id: str
    title: str
    combination: Combination
    variant: str
    """Such as "constant loads held", or the plane of a column. Empty where there is only one."""
    design_action: Measure
    """The sum of the scaled design loads."""
    formats: Mapping[str, FormatResult]
