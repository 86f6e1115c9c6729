"""What a family of tests is: how a specimen becomes a member, and which specimens cannot."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

S = TypeVar("S")

Table = dict[str, Any]
"""A table of a member file."""


@dataclass(frozen=True)
class Screen(Generic[S]):
    """A reason to leave a specimen out. It sees the specimen alone, never a prediction."""

    reason: str
    applies: Callable[[S], bool]


@dataclass(frozen=True)
class Family(Generic[S]):
    name: str
    """As in the database and in calibrations."""
    title: str
    assumptions: tuple[str, ...]
    """What is taken for granted because the tables do not say."""
    screens: tuple[Screen[S], ...]
    """In order: a specimen is counted under the first that applies, and later ones may rely on the earlier."""
    member: Callable[[S], Mapping[str, Any]]
    """The tables of a member file, without `format` and `name`."""
    resistance: Callable[[S], float]
    """The test load in N (MPa for a panel), on the scale of the resistance that `analyse` reports."""

    def reason_to_screen(self, specimen: S) -> str | None:
        return next((screen.reason for screen in self.screens if screen.applies(specimen)), None)


def mm(length: float) -> str:
    return f"{length:.10g} mm"


def mm2(area: float) -> str:
    return f"{area:.10g} mm2"


def mpa(stress: float) -> str:
    return f"{stress:.10g} MPa"


def kn(newtons: float) -> str:
    return f"{newtons / 1e3:.10g} kN"
