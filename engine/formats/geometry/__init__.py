"""How the dimensions of a member scatter (Miceli, Gino and Castaldo 2024, Table 5), and members with other ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from rcverify.engine.member import Region, Wall
from rcverify.engine.member.reinforcement import Web
from rcverify.standards.basics.non_linear import size_deviation
from rcverify.standards.provenance import Traced
from rcverify.standards.trace import Trace

MICELI = "Miceli, Gino and Castaldo 2024, Table 5"
WIDTH, HEIGHT, THICKNESS = "geometry.width", "geometry.height", "geometry.thickness"
COVER, ECCENTRICITY = "geometry.cover_deviation", "geometry.eccentricity_deviation"

Values = Mapping[str, float]


class Dimension(NamedTuple):
    """Normally distributed, in mm."""

    mean: float
    std: float


COVER_DEVIATION = Dimension(0.0, 5.0)


@dataclass(frozen=True)
class Slenderness:
    """For a kind whose resistance may hang on its geometry so much that even the direct formats must vary it."""

    is_slender: Callable[[Any], bool]
    deviations: Callable[[Trace, Any], dict[str, Traced]]
    """One standard deviation of each dimension."""
    perturbed: Callable[..., Any]
    """The member, with the dimensions that are named changed by so many mm."""


@dataclass(frozen=True)
class Geometry:
    """By default nothing scatters."""

    dimensions: Callable[[Any], dict[str, Dimension]] = lambda member: {}
    realise: Callable[[Any, Values], Any] = lambda member, values: member
    slenderness: Slenderness | None = None


def built_size(nominal: float) -> Dimension:
    return Dimension(nominal + min(0.003 * nominal, 3.0), float(size_deviation.plain(size=nominal)))


def same_steel(webs: tuple[Web, ...], thinning: float) -> tuple[Web, ...]:
    """Thinner concrete holds the same bars."""
    return tuple(web.model_copy(update={"ratio": web.ratio / thinning}) if web.ratio else web for web in webs)


def _with_thickness(member: Wall | Region, values: Values) -> Wall | Region:
    geometry = member.geometry.model_copy(update={"thickness": values[THICKNESS]})
    webs = same_steel(member.web, values[THICKNESS] / member.geometry.thickness)
    return member.model_copy(update={"geometry": geometry, "web": webs})


NOMINAL = Geometry()
BY_THICKNESS = Geometry(lambda member: {THICKNESS: built_size(member.geometry.thickness)}, _with_thickness)
