"""What a family of tests is: how a specimen becomes a member, and which specimens cannot."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from rcverify.database.records import Specimen

S = TypeVar("S")
P = TypeVar("P")

Table = dict[str, Any]
"""A table of a member file."""

MOST_OVER_BOUND = 1.3
"""Hardening and strut action explain a test load up to about this multiple of a simple plastic bound."""
HOT_ROLLED_RATIO, HOT_ROLLED_STRAIN = 1.15, 0.10
HARDENING = (
    f"A given tensile strength of the main bars is reached at a strain of {HOT_ROLLED_STRAIN:g} if it is at least "
    f"{HOT_ROLLED_RATIO} times the yield stress, as in hot-rolled bars. All else is as in ductility class B."
)


@dataclass(frozen=True)
class Screen(Generic[S]):
    """A reason to leave a specimen out. It sees the specimen alone, never a prediction."""

    reason: str
    applies: Callable[[S], bool]


@dataclass(frozen=True)
class Family(Generic[S]):
    name: str
    """As in calibrations."""
    title: str
    assumptions: tuple[str, ...]
    """What is taken for granted because the tables do not say."""
    screens: tuple[Screen[S], ...]
    """In order: a specimen is counted under the first that applies, and later ones may rely on the earlier."""
    member: Callable[[S], Mapping[str, Any]]
    """The tables of a member file, without `format` and `name`."""
    resistance: Callable[[S], float]
    """The test load in N (MPa for a panel), on the scale of the resistance that `analyse` reports."""
    stored_as: str
    """The family of the database whose tests it screens. Several families may share one."""

    def reason_to_screen(self, specimen: S) -> str | None:
        return next((screen.reason for screen in self.screens if screen.applies(specimen)), None)


def parameters(specimen: Specimen, kind: type[P]) -> P:
    assert isinstance(specimen.parameters, kind)
    return specimen.parameters


def known(value: P | None) -> P:
    """A value that the screens have vouched for."""
    assert value is not None
    return value


def _exceeds_bound(specimen: Specimen) -> bool:
    bound = specimen.parameters.plastic_bound(specimen.measure)
    return bound is not None and known(specimen.resistance) > MOST_OVER_BOUND * bound


def screen_of(kind: type[P], reason: str, applies: Callable[[P], object]) -> Screen[Specimen]:
    """A screen that needs only the parameters."""
    return Screen(reason, lambda specimen: bool(applies(parameters(specimen, kind))))


NO_RESULT = Screen[Specimen]("no test load is given", lambda specimen: specimen.resistance is None)
DUPLICATE = Screen[Specimen]("a second entry of one test", lambda specimen: "duplicate" in specimen.flags)
INCOMPLETE = Screen[Specimen]("data that an analysis needs are missing", lambda specimen: not specimen.analysable)
OVER_BOUND = Screen[Specimen](
    f"the test load is over {MOST_OVER_BOUND} times a simple plastic capacity, so steel or load is misreported",
    _exceeds_bound,
)


def mm(length: float) -> str:
    return f"{length:.10g} mm"


def mm2(area: float) -> str:
    return f"{area:.10g} mm2"


def mpa(stress: float) -> str:
    return f"{stress:.10g} MPa"


def kn(newtons: float) -> str:
    return f"{newtons / 1e3:.10g} kN"


def steel(fy: float | None, fu: float | None) -> Table:
    """With a measured tensile strength, whose strain the tables do not give."""
    table: Table = {"fym": mpa(known(fy))}
    if fu and fu >= known(fy):
        table |= {"fum": mpa(fu)} | ({"eps_u": HOT_ROLLED_STRAIN} if fu >= HOT_ROLLED_RATIO * known(fy) else {})
    return table


def concrete(strength: float | None, aggregate: float | None = None) -> Table:
    return {"fcm": mpa(known(strength))} | ({"aggregate": mm(aggregate)} if aggregate else {})


def web(direction: str, ratio: float | None, fy: float | None) -> list[Table]:
    """One entry of distributed steel, or none."""
    return [{"direction": direction, "ratio": ratio, "steel": {"fym": mpa(known(fy))}}] if ratio else []
