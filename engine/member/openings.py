"""Openings through a beam, wall or region, placed by their centre."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, Tag

from rcverify.engine.member.fields import Polyline, Position, Size, Table, by_shape

CIRCLE_SIDES = 48


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> Polyline:
        """Anticlockwise."""
        return (self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)

    @classmethod
    def around(cls, points: Polyline) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), max(xs), min(ys), max(ys))


class _Centred(Table):
    x: Position = Field(description="Of the centre")
    y: Position = Field(description="Of the centre")


class RectangularOpening(_Centred):
    """A rectangular opening."""

    shape: Literal["rectangle"] = "rectangle"
    width: Size = Field(description="Along x")
    height: Size = Field(description="Along y")

    @property
    def box(self) -> Box:
        return Box(self.x - self.width / 2, self.x + self.width / 2, self.y - self.height / 2, self.y + self.height / 2)

    @property
    def polygon(self) -> Polyline:
        return self.box.corners

    @property
    def area(self) -> float:
        return self.width * self.height

    def contains(self, x: float, y: float) -> bool:
        return abs(x - self.x) < self.width / 2 and abs(y - self.y) < self.height / 2


class CircularOpening(_Centred):
    """A circular opening."""

    shape: Literal["circle"] = "circle"
    diameter: Size

    @property
    def box(self) -> Box:
        radius = self.diameter / 2
        return Box(self.x - radius, self.x + radius, self.y - radius, self.y + radius)

    @property
    def polygon(self) -> Polyline:
        angles = (2 * math.pi * side / CIRCLE_SIDES for side in range(CIRCLE_SIDES))
        radius = self.diameter / 2
        return tuple((self.x + radius * math.cos(angle), self.y + radius * math.sin(angle)) for angle in angles)

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    def contains(self, x: float, y: float) -> bool:
        return math.hypot(x - self.x, y - self.y) < self.diameter / 2


Opening = Annotated[
    Annotated[RectangularOpening, Tag("<rectangle>")] | Annotated[CircularOpening, Tag("<circle>")], by_shape()
]
