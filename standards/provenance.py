"""Numbers that remember where they came from, so that a trace can say it of every input."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from rcverify.standards.trace import Trace

SourceKind = Literal["step", "file", "parameter", "analysis", "calibration", "derived", "assumed", "unstated"]


@dataclass(frozen=True)
class Source:
    kind: SourceKind
    ref: str = ""
    """A step's number, a key of the member file, a parameter's id, the name of an analysis, or a description."""
    note: str = ""
    """For a parameter, its citation or the overlay that set it."""


class Traced(float):
    """A float in N and mm with its source. Arithmetic gives a plain float, and so does a copy or a pickle."""

    __slots__ = ("source", "trace", "unit")
    source: Source
    unit: str | None
    trace: Trace | None

    def __new__(cls, value: float, source: Source, unit: str | None = None, trace: Trace | None = None) -> Traced:
        number = super().__new__(cls, value)
        number.source, number.unit, number.trace = source, unit, trace
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)


def from_file(key: str, value: float, unit: str | None = None) -> Traced:
    """A value of the member file. `unit` only names the dimension: the value is in N and mm whatever it says."""
    return Traced(value, Source("file", key), unit)


def from_analysis(name: str, value: float, unit: str | None = None) -> Traced:
    return Traced(value, Source("analysis", name), unit)


def from_calibration(name: str, value: float, unit: str | None = None) -> Traced:
    return Traced(value, Source("calibration", name), unit)


def derived(description: str, value: float, unit: str | None = None) -> Traced:
    """What follows from the member by geometry or statics, which no clause governs."""
    return Traced(value, Source("derived", description), unit)


def assumed(reason: str, value: float, unit: str | None = None) -> Traced:
    """A value taken for want of one in the member file."""
    return Traced(value, Source("assumed", reason), unit)
