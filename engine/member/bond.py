"""A lap or an anchorage of one bar."""

from typing import Annotated, Literal

from pydantic import Field

from rcverify.engine.member.base import MOST_ENTRIES, MemberBase
from rcverify.engine.member.fields import Bare, Count, Diameter, Gap, InUnit, Size, Table
from rcverify.engine.member.loads import BondLoad
from rcverify.engine.member.materials import Concrete, Steel
from rcverify.engine.member.reinforcement import Bond, round_area
from rcverify.engine.member.settings import BondVerification


class Links(Table):
    """Links along the lap or anchorage."""

    diameter: Diameter
    legs: Count = Field(description="Legs that cross the plane of splitting")
    spacing: Size
    bars: Count = Field(description="Anchored bars, or pairs of lapped bars, in that plane")


class BondGeometry(Table):
    """The bar and what confines it."""

    diameter: Diameter
    length: Size = Field(description="Of the lap or anchorage")
    c_min: Gap = Field(description="Least of the cover, the side cover and half the clear spacing")
    c_max: Gap | None = Field(None, description="Larger of the side cover and half the clear spacing; by default c_min")
    links: Links | None = None
    K_tr: Annotated[float, Bare(0, 1)] | None = Field(None, description="Density of the links, in place of `links`")
    k_m: Annotated[float, Bare(0, 12)] = Field(0.0, description="Efficiency of the links: 12, 6 or 0")
    bond: Bond = "good"
    end: Literal["straight", "hook", "loop", "u-bar"] = "straight"
    share_lapped: Annotated[float, Bare(0.01, 1, hint="Give a fraction: 0.5 for 50 %.")] = Field(
        1.0, description="Share of the bars that are lapped in one section"
    )
    transverse_pressure: Annotated[float, InUnit("MPa", "2 MPa", 0, 100)] = 0.0

    @property
    def link_density(self) -> float:
        """K_tr as given or from the links, before any cap."""
        if self.links is None:
            return self.K_tr or 0.0
        links = self.links
        return links.legs * round_area(links.diameter) / (links.bars * self.diameter * links.spacing)


class BondMember(MemberBase):
    """A lap or an anchorage of a bar in tension."""

    kind: Literal["lap", "anchorage"]
    concrete: Concrete
    steel: Steel
    geometry: BondGeometry
    loads: tuple[BondLoad, ...] = Field((), max_length=MOST_ENTRIES)
    verification: BondVerification = Field(default_factory=BondVerification.model_construct)

    def steel_specs(self) -> dict[str, Steel]:
        return {"steel": self.steel}

    def load_totals(self) -> tuple[float, ...]:
        """In MPa."""
        return tuple(load.stress for load in self.loads)
