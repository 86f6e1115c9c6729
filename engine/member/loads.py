"""Loads and supports."""

from typing import Literal

from pydantic import Field, StrictBool

from rcverify.engine.member.fields import Force, LineLoad, Place, Point, Position, SignedStress, Size, Stress, Table
from rcverify.engine.member.reinforcement import Extent

Action = Literal["permanent", "imposed", "snow", "wind", "design"]
Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "high"]
_UNIT_VECTORS = {"down": (0.0, -1.0), "up": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}


class Load(Table):
    action: Action = Field(description="A design load is already factored")
    category: Category | None = Field(None, description='A to H for an imposed load; "high" for Nordic or alpine snow')
    constant: StrictBool = Field(False, description="Held while the other loads grow")


class BeamLoad(Load, Extent):
    """A load down on the top face: `force` at `x`, or `distributed`."""

    force: Force | None = None
    x: Position | None = None
    plate: Size | None = Field(None, description="Length of the loading plate")
    distributed: LineLoad | None = Field(None, description="Force per length")


class WallLoad(Load):
    """A horizontal load at a level, or a vertical load down on the top."""

    force: Force
    direction: Literal["horizontal", "vertical"]
    y: Position | None = Field(None, description="Level of a horizontal load; by default the top")
    x: Position | None = Field(None, description="Place of a vertical load; by default the middle")
    towards: Literal["right", "left"] | None = Field(
        None, description="Of a horizontal load; by default right, and for wind both"
    )

    @property
    def unit_vector(self) -> Point:
        return _UNIT_VECTORS["down" if self.direction == "vertical" else self.towards or "right"]


class PanelLoad(Load):
    """Uniform stresses on the edges, tension positive."""

    shear: Stress = 0.0
    normal_x: SignedStress = 0.0
    normal_y: SignedStress = 0.0


class RegionLoad(Load):
    """A force on a plate that is centred at a point of the outline."""

    force: Force
    x: Position
    y: Position
    plate: Size | None = Field(None, description="Length of the loading plate")
    direction: Literal["down", "up", "left", "right"] = "down"

    @property
    def unit_vector(self) -> Point:
        return _UNIT_VECTORS[self.direction]


class ColumnLoad(Load):
    """An axial compression, or a lateral load. A positive one adds to the moment of a positive eccentricity."""

    force: Force | None = None
    distributed: LineLoad | None = Field(None, description="Lateral force per length, over the whole length")
    direction: Literal["axial", "lateral"] = "axial"
    eccentricity: Position | None = Field(None, description="At both ends, from the centroid towards larger y")
    eccentricity_top: Position | None = None
    eccentricity_bottom: Position | None = None
    eccentricity_z: Position | None = Field(None, description="At both ends, across the width")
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


class BondLoad(Load):
    """The tensile stress in the bar."""

    stress: Stress


class ExternalLoad(Load):
    """A load on a member that was analysed elsewhere."""

    force: Force


class BeamSupport(Table):
    """A support under the soffit."""

    x: Position
    type: Literal["pin", "roller"]
    plate: Size | None = Field(None, description="Length of the bearing plate")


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

    @property
    def holds(self) -> tuple[bool, bool]:
        """Whether it holds x, and y."""
        if self.type != "roller":
            return True, True
        return self.direction == "horizontal", self.direction != "horizontal"
