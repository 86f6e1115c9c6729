"""Loads and supports."""

import math
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from rcverify.engine.member.fields import (
    Force,
    InUnit,
    LineLoad,
    Moment,
    Place,
    Point,
    Position,
    SignedForce,
    SignedMoment,
    SignedStress,
    Size,
    Stress,
    Table,
    Text,
)
from rcverify.engine.member.reinforcement import Extent

Action = Literal["permanent", "imposed", "snow", "wind", "traffic", "design"]
Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "high"]
END_MOMENTS = {"height": ("moment_bottom", "moment_top"), "width": ("moment_z_bottom", "moment_z_top")}
MAGNITUDES = {
    "force": "N",
    "distributed": "N/mm",
    "moment": "N*mm",
    **{name: "N*mm" for names in END_MOMENTS.values() for name in names},
    "moment_left": "N*mm",
    "moment_right": "N*mm",
    "axial": "N",
    "stress": "MPa",
    "shear": "MPa",
    "normal_x": "MPa",
    "normal_y": "MPa",
}
"""The keys that grow with a load, and their units."""
_UNIT_VECTORS = {"down": (0.0, -1.0), "up": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}


class Load(Table):
    action: Action = Field(description="A design load is already factored")
    category: Category | None = Field(None, description='A to H for an imposed load; "high" for Nordic or alpine snow')
    constant: StrictBool = Field(False, description="Held while the other loads grow")
    case: Annotated[Text, Field(min_length=1, max_length=200)] | None = Field(
        None, description="The name of the only load case in which it acts; by default it acts in all"
    )


class BeamLoad(Load, Extent):
    """A downward load, as a `force` at `x`, `distributed`, or moving `axles`; or what a frame puts on the ends."""

    force: Force | None = None
    x: Position | None = None
    plate: Size | None = Field(None, description="Length of the loading plate")
    distributed: LineLoad | None = Field(None, description="Force per length")
    y: Position | None = Field(None, description="Its level; by default the top face. At the soffit it hangs")
    axles: Annotated[tuple[Force, ...], Field(min_length=1, max_length=20)] | None = Field(
        None, description="The forces of a group that moves both ways, between `from` and `to`"
    )
    spacings: Annotated[tuple[Size, ...], Field(max_length=20)] | None = Field(
        None, description="From each axle to the next"
    )
    moment_left: SignedMoment | None = Field(None, description="At an end that is cut; sagging is positive")
    moment_right: SignedMoment | None = None
    axial: SignedForce | None = Field(None, description="On the centroid of both ends; compression is positive")

    @property
    def is_on_the_ends(self) -> bool:
        return (self.moment_left, self.moment_right, self.axial) != (None, None, None)


class WallLoad(Load, Extent):
    """A horizontal or a downward load, as a `force` or `distributed`; or a `moment` in the wall's plane."""

    force: Force | None = None
    distributed: LineLoad | None = Field(None, description="Per length if vertical, and per height if horizontal")
    moment: Moment | None = Field(None, description="It turns the wall as a horizontal load above it would")
    direction: Literal["horizontal", "vertical"] | None = Field(None, description="Of a force or a distributed load")
    y: Position | None = Field(None, description="Its level; by default the top")
    x: Position | None = Field(None, description="Place of a vertical force; by default it is centric")
    plate: Size | None = Field(None, description="Length on which a vertical force below the top bears")
    towards: Literal["right", "left"] | None = Field(
        None, description="Of a horizontal load or a moment; by default right, and for wind both"
    )

    @property
    def is_lateral(self) -> bool:
        return self.direction != "vertical"

    @property
    def unit_vector(self) -> Point:
        return _UNIT_VECTORS["down" if self.direction == "vertical" else self.towards or "right"]


class PanelLoad(Load):
    """Uniform stresses on the edges, tension positive."""

    shear: Stress = 0.0
    normal_x: SignedStress = 0.0
    normal_y: SignedStress = 0.0


class RegionLoad(Load):
    """A `force` on a plate at a point of the outline; or a `force`, `distributed` load or `moment` on an `edge`."""

    force: Force | None = None
    x: Position | None = None
    y: Position | None = None
    plate: Size | None = Field(None, description="Length of the loading plate")
    distributed: LineLoad | None = Field(None, description="Force per length of the edge")
    moment: SignedMoment | None = Field(None, description="Anticlockwise. Its edge is a cut, which stays straight")
    edge: tuple[Place, Place] | None = Field(None, description="The two ends [x, y] of the loaded edge")
    direction: Literal["down", "up", "left", "right"] = "down"
    angle: Annotated[float, InUnit("deg", "20 deg", -180, 180)] | None = Field(
        None, description="By which the load is turned anticlockwise from its direction"
    )

    @property
    def unit_vector(self) -> Point:
        (x, y), turn = _UNIT_VECTORS[self.direction], math.radians(self.angle or 0.0)
        cos, sin = round(math.cos(turn), 15), round(math.sin(turn), 15)
        return x * cos - y * sin + 0.0, x * sin + y * cos + 0.0


class ColumnLoad(Load):
    """An axial compression, or a lateral load. A positive one adds to the moment of a positive eccentricity."""

    force: Force | None = None
    distributed: LineLoad | None = Field(None, description="Lateral force per length, over the whole length")
    direction: Literal["axial", "lateral"] = "axial"
    eccentricity: Position | None = Field(None, description="At both ends, from the centroid towards larger y")
    eccentricity_top: Position | None = None
    eccentricity_bottom: Position | None = None
    eccentricity_z: Position | None = Field(None, description="At both ends, across the width")
    moment_top: SignedMoment | None = Field(None, description="Positive if it compresses the face of larger y")
    moment_bottom: SignedMoment | None = Field(None, description="With the sign of moment_top, single curvature")
    moment_z_top: SignedMoment | None = Field(None, description="Positive if it compresses the face of larger z")
    moment_z_bottom: SignedMoment | None = None
    plane: Literal["height", "width"] | None = Field(
        None, description="In which a lateral force acts; by default height"
    )
    position: Position | None = Field(
        None, description="Height of a lateral load; by default the middle of a pinned column, else the top"
    )
    sense: Literal["positive", "negative"] | None = Field(
        None, description="Of a lateral load's moment; by default positive, and for wind both"
    )

    @property
    def sign(self) -> float:
        return -1.0 if self.sense == "negative" else 1.0

    @property
    def end_eccentricities(self) -> tuple[float, float]:
        """At the bottom and at the top. Equal signs bend the column in single curvature."""
        if self.eccentricity is not None:
            return self.eccentricity, self.eccentricity
        return self.eccentricity_bottom or 0.0, self.eccentricity_top or 0.0

    def eccentricities(self, plane: str) -> tuple[float, float]:
        return (self.eccentricity_z or 0.0,) * 2 if plane == "width" else self.end_eccentricities

    def end_moments(self, plane: str) -> tuple[float, float]:
        """At the bottom and at the top: those that it states, and those of its eccentricities."""
        (bottom, top), (lower, upper) = END_MOMENTS[plane], self.eccentricities(plane)
        sign, force = self.sign, self.force or 0.0
        return sign * (getattr(self, bottom) or 0.0) + force * lower, sign * (getattr(self, top) or 0.0) + force * upper

    def bends(self, plane: str) -> bool:
        return self.pushes_across(plane) or any(self.end_moments(plane))

    def pushes_across(self, plane: str) -> bool:
        return (
            self.direction == "lateral" and (self.plane or "height") == plane and bool(self.force or self.distributed)
        )


class BondLoad(Load):
    """The tensile stress in the bar."""

    stress: Stress


class ExternalLoad(Load):
    """A load on a member that was analysed elsewhere."""

    force: Force


Stiffness = Annotated[float, InUnit("N/mm", "200 kN/mm", 100, 1e10)]


class BeamSupport(Table):
    """A bearing under the soffit, or an end at which the beam is clamped or cut from a frame."""

    x: Position
    type: Literal["pin", "roller", "fixed", "cut"]
    plate: Size | None = Field(None, description="Length of the bearing plate")
    stiffness: Stiffness | None = Field(None, description="Vertical; by default it is rigid")
    rotational_stiffness: Annotated[float, InUnit("N*mm", "50000 kNm/rad", 1e6, 1e17, is_per_radian=True)] | None = (
        Field(None, description="Of a fixed end: the moment that would turn it by one radian")
    )

    @property
    def is_an_end(self) -> bool:
        """It holds the whole face, which stays plane, and the steel runs on through it."""
        return self.type in ("fixed", "cut")


class RegionSupport(Table):
    """A plate centred at a point of the outline, or a fixed edge."""

    type: Literal["pin", "roller", "fixed"]
    x: Position | None = None
    y: Position | None = None
    plate: Size | None = Field(None, description="Length of the bearing plate")
    direction: Literal["vertical", "horizontal"] | None = Field(
        None, description="Of a roller's reaction; by default vertical"
    )
    edge: tuple[Place, Place] | None = Field(None, description="The two ends [x, y] of a fixed edge")
    stiffness: Stiffness | None = Field(None, description="Of a roller, or vertically of a pin; by default it is rigid")

    @property
    def holds(self) -> tuple[bool, bool]:
        """Whether it holds x, and y."""
        if self.type != "roller":
            return True, True
        return self.direction == "horizontal", self.direction != "horizontal"
