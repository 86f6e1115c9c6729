"""Bars, distributed steel and tendons."""

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from rcverify.engine.member.fields import (
    Area,
    Bare,
    Count,
    Diameter,
    Gap,
    InUnit,
    Place,
    Polyline,
    Position,
    Size,
    Stress,
    Table,
    Text,
)
from rcverify.engine.member.materials import PrestressingSteel, Steel
from rcverify.engine.member.openings import Box
from rcverify.standards.basics.old_steel import MOST_LOSS

MOST_POINTS = 500
PARABOLA_SEGMENTS = 32
MOST_WEB_RATIO = 0.15

Corrosion = Annotated[float, Bare(0, MOST_LOSS, hint="Give a fraction, up to 0.6: 0.1 for a loss of 10 %.")]
BarEnd = Literal["straight", "hook", "loop", "u-bar", "plate"]
LOOPS = ("loop", "u-bar")
"""Two words for one form: the bar turns back on itself, and both legs are in tension."""
Bond = Literal["good", "poor"]
Path = Annotated[tuple[Place, ...], Field(min_length=2, max_length=MOST_POINTS)]


def _both_ends(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, value)


BarEnds = Annotated[
    tuple[BarEnd, BarEnd], BeforeValidator(_both_ends, json_schema_input_type=BarEnd | tuple[BarEnd, BarEnd])
]


def round_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


class Extent(Table):
    """An entry that may cover only a part of the member."""

    start: Position | None = Field(None, alias="from", description="Where it begins; by default at the member's end")
    end: Position | None = Field(None, alias="to", description="Where it ends; by default at the member's end")

    def span(self, first: float, last: float) -> tuple[float, float]:
        """`from` and `to`, in a member that runs from `first` to `last`."""
        return first if self.start is None else self.start, last if self.end is None else self.end


class BarGroup(Extent):
    area: Area | None = Field(None, description="Of all the bars of this entry together")
    count: Count | None = Field(None, description="Number of bars")
    diameter: Diameter | None = None
    anchorage: BarEnds = Field(("straight", "straight"), description="Of both ends, or of the first and the last")
    cover: Gap | None = Field(None, description="Least clear cover, for the check of the anchorage")
    bond: Bond | None = Field(None, description="Bond condition, for the check of the anchorage")
    surface: Literal["ribbed", "plain"] | None = Field(None, description="By default ribbed")
    corrosion: Corrosion | None = Field(None, description="The share of the section that is lost")
    steel: Steel | None = Field(None, description="In place of [steel]")

    @property
    def total_area(self) -> float:
        """What corrosion has left."""
        sound = self.area if self.area is not None else (self.count or 0) * round_area(self.diameter or 0.0)
        return sound * (1 - (self.corrosion or 0.0))


class Bar(BarGroup):
    """Bars that lie side by side through the thickness: horizontal, vertical or along a polyline."""

    y: Position | None = Field(None, description="Level of horizontal bars")
    x: Position | None = Field(None, description="Place of vertical bars")
    points: Path | None = Field(None, description="Corners [x, y] of inclined or bent bars")

    def path(self, member: Box) -> Polyline:
        if self.points is not None:
            return self.points
        if self.y is not None:
            return tuple((x, self.y) for x in self.span(member.left, member.right))
        assert self.x is not None
        return tuple((self.x, y) for y in self.span(member.bottom, member.top))


class RegionBar(Bar):
    """Bars of a region, typed or drawn."""

    layer: Text | None = Field(None, description="Layer of the DXF drawing: each line on it becomes such an entry")


class ColumnBar(BarGroup):
    """A row or a ring of bars along a column."""

    y: Position | None = Field(None, description="Level of a row in the section")
    z: Annotated[tuple[Position, ...], Field(min_length=1, max_length=100)] | None = Field(
        None, description="Place of each bar of a row, from the middle of the width; by default evenly spaced"
    )
    ring: Size | None = Field(None, description="Diameter of the circle through the centres of a ring of bars")
    turn: Annotated[float, InUnit("deg", "45 deg", 0, 360)] | None = Field(
        None, description="Of a ring's first bar from the lowest point; by default `check` finds the worst"
    )
    side_distance: Size | None = Field(None, description="From the side faces to the centres of a row's outer bars")


class Web(Extent):
    """Distributed steel. `from` and `to` run along the member: x in a beam or region, up a wall or column."""

    direction: Literal["vertical", "horizontal"]
    ratio: Annotated[float, Bare(0, MOST_WEB_RATIO, hint="Give a fraction: 0.005 for 0.5 %.")] | None = Field(
        None, description="Steel area over the concrete area of the web"
    )
    diameter: Diameter | None = None
    legs: Count | None = Field(None, description="Bars side by side through the thickness")
    spacing: Size | None = None
    across: tuple[Position, Position] | None = Field(None, description="Limits across the member; by default its faces")
    corrosion: Corrosion | None = Field(None, description="The share of the section that is lost")
    steel: Steel | None = Field(None, description="In place of [steel]")

    def ratio_in(self, thickness: float) -> float:
        """What corrosion has left."""
        of_legs = (self.legs or 0) * round_area(self.diameter or 0.0) / ((self.spacing or math.inf) * thickness)
        return (of_legs if self.ratio is None else self.ratio) * (1 - (self.corrosion or 0.0))


class Ties(Web):
    """The ties of a column. `legs` counts those along the section's height, which carry the shear."""

    direction: Literal["horizontal"] = "horizontal"
    cross_legs: Count = Field(2, description="Legs along the section's width")


class Tendon(Extent):
    """A bonded tendon: straight at `y`, along `points`, or the parabola through three points."""

    area: Area
    prestress: Stress = Field(description="Stress in the steel after all losses")
    initial_prestress: Stress | None = Field(
        None, description="After the immediate losses. With [serviceability], the later losses are checked against it"
    )
    steel: PrestressingSteel
    y: Position | None = Field(None, description="Level of a straight tendon")
    points: Path | None = Field(None, description="Corners [x, y] of a polyline")
    parabola: tuple[Place, Place, Place] | None = Field(None, description="First, any middle, and last point [x, y]")

    def path(self, member: Box) -> Polyline:
        if self.points is not None:
            return self.points
        if self.y is not None:
            return tuple((x, self.y) for x in self.span(member.left, member.right))
        assert self.parabola is not None
        (x0, y0), (x1, y1), (x2, y2) = self.parabola
        slope = (y1 - y0) / (x1 - x0)
        curvature = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)
        xs = (x0 + (x2 - x0) * step / PARABOLA_SEGMENTS for step in range(PARABOLA_SEGMENTS))
        return (*((x, y0 + (x - x0) * (slope + curvature * (x - x1))) for x in xs), (x2, y2))
