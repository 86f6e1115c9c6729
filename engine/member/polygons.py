"""Plane geometry of outlines. Simple questions are answered here, so that a plain beam never loads shapely."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcverify.engine.member.fields import Point, Polyline


class Side(NamedTuple):
    """A side of a polygon, seen from a point."""

    distance: float
    along: float
    """From `first` to the foot of the point."""
    first: Point
    last: Point

    @property
    def length(self) -> float:
        return math.dist(self.first, self.last)

    @property
    def foot(self) -> Point:
        return self.point_at(self.along)

    def point_at(self, along: float) -> Point:
        if along >= self.length:
            return self.last
        (x0, y0), (x1, y1) = self.first, self.last
        return x0 + (x1 - x0) / self.length * along, y0 + (y1 - y0) / self.length * along


def sides(polygon: Polyline) -> Iterator[tuple[Point, Point]]:
    return zip(polygon, (*polygon[1:], *polygon[:1]), strict=True)


def signed_area(polygon: Polyline) -> float:
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in sides(polygon)) / 2


def _runs_straight(before: Point, point: Point, after: Point) -> bool:
    (x0, y0), (x1, y1) = (point[0] - before[0], point[1] - before[1]), (after[0] - point[0], after[1] - point[1])
    return abs(x0 * y1 - x1 * y0) < 1e-9 * (x0 * x1 + y0 * y1)


def anticlockwise(polygon: Polyline) -> Polyline:
    """Also drops points that are no corners: those given twice in a row, and those along a straight side."""
    points = [first for first, last in sides(polygon) if first != last]
    around = zip(points[-1:] + points[:-1], points, points[1:] + points[:1], strict=True)
    corners = tuple(point for before, point, after in around if not _runs_straight(before, point, after))
    return corners if signed_area(corners) >= 0 else corners[::-1]


def contains(polygon: Polyline, point: Point) -> bool:
    x, y = point
    crossings = (
        x < x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in sides(polygon) if (y0 > y) != (y1 > y)
    )
    return sum(crossings) % 2 == 1


def nearest_side(polygon: Polyline, point: Point) -> Side:
    def seen(first: Point, last: Point) -> Side:
        length = math.dist(first, last)
        reach = ((point[0] - first[0]) * (last[0] - first[0]) + (point[1] - first[1]) * (last[1] - first[1])) / length
        side = Side(0.0, min(length, max(0.0, reach)), first, last)
        return side._replace(distance=math.dist(point, side.foot))

    return min(seen(first, last) for first, last in sides(polygon))


def solid_area(polygon: Polyline, holes: Sequence[Polyline]) -> float:
    if not holes:
        return abs(signed_area(polygon))
    from shapely import Polygon, union_all

    return float(Polygon(polygon).difference(union_all([Polygon(hole) for hole in holes])).area)
