"""The plane shape that is meshed. Hashable, so that meshes are reused."""

from dataclasses import dataclass

from rcverify.engine.results.analysis import Point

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
