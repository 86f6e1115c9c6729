"""A member as the plane-stress solver sees it: a shape, steel, supports and loads. Hashable, so meshes are reused."""

from dataclasses import dataclass
from typing import Literal

from rcverify.engine.solution.analysis import Point

Polygon = tuple[Point, ...]


def rectangle(left: float, bottom: float, right: float, top: float) -> Polygon:
    return (left, bottom), (right, bottom), (right, top), (left, top)


@dataclass(frozen=True)
class Zone:
    outline: Polygon
    thickness: float
    is_stiff: bool = False
    """A loading beam: elastic, and no part of the member."""


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float


@dataclass(frozen=True)
class Shape:
    outline: Polygon
    thickness: float
    element_size: float
    zones: tuple[Zone, ...] = ()
    holes: tuple[Polygon, ...] = ()
    circles: tuple[Circle, ...] = ()
    marks: tuple[Point, ...] = ()
    """Points on the outline that should be nodes, such as the edges of plates."""


@dataclass(frozen=True)
class Bar:
    key: str
    points: tuple[Point, ...]
    area: float
    prestress: float = 0.0


@dataclass(frozen=True)
class Web:
    key: str
    axis: int
    """0 for steel along x, 1 along y."""
    area_per_length: float
    box: tuple[float, float, float, float]
    """Left, bottom, right, top."""


@dataclass(frozen=True)
class Support:
    start: Point
    end: Point
    direction: Point
    holds: Literal["mean", "all", "rotation"] = "mean"
    """Of the displacements along the line. A plate that is free to rotate holds their mean."""


@dataclass(frozen=True)
class LineLoad:
    start: Point
    end: Point
    force: Point
    """The total, spread evenly."""


@dataclass(frozen=True)
class Problem:
    shape: Shape
    bars: tuple[Bar, ...]
    webs: tuple[Web, ...]
    supports: tuple[Support, ...]
    loads: tuple[tuple[LineLoad, ...], ...]
    """For each entry of `[[loads]]`."""
    plates: tuple[tuple[Point, Point], ...] = ()
    mirror: float | None = None
    """The x of the axis of symmetry, if the shape is only the part to the left of it."""
    assumptions: tuple[str, ...] = ()
