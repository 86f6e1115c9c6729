"""Where the bars of a plane member end, and what surrounds them there."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcverify.engine.member import Beam, Region, Wall, polygons
from rcverify.engine.member.fields import Point
from rcverify.engine.member.lines import Array, Line
from rcverify.engine.member.reinforcement import Bar

Plane = Beam | Wall | Region


def _to_sides(member: Plane, points: Array, axis: int) -> Array:
    """From each point to each side, with a sign, along x (axis 0) or y (axis 1). Infinite for a side off that line."""
    sides = np.array([side for outline in (member.outline, *member.holes) for side in polygons.sides(outline)])
    (first, last), (below, above) = sides[..., axis].T, sides[..., 1 - axis].T
    level = points[:, [1 - axis]]
    crosses = (below > level) != (above > level)
    at = first + (level - below) * (last - first) / np.where(above == below, 1, above - below)
    return np.asarray(np.where(crosses, at - points[:, [axis]], np.inf))


def faces_around(member: Plane, points: Array, axis: int) -> Array:
    """From each point to the face of the concrete before it, and to that after it, along that axis.

    Both are infinite for a point that is not in the concrete.
    """
    ahead = _to_sides(member, points, axis)
    is_inside = (np.isfinite(ahead) & (ahead > 0)).sum(axis=1, keepdims=True) % 2 == 1
    return np.array([np.where(is_inside & side, np.abs(ahead), np.inf).min(axis=1) for side in (ahead <= 0, ahead > 0)])


def distance_to_faces(member: Plane, points: Array, axis: int) -> Array:
    """From each point to the nearer face of the concrete along that axis."""
    return np.asarray(np.abs(_to_sides(member, points, axis)).min(axis=1))


@dataclass(frozen=True)
class BarEnd:
    member: Plane
    index: int
    is_last: bool

    @property
    def key(self) -> str:
        return f"bars.{self.index}"

    @property
    def bar(self) -> Bar:
        return self.member.bars[self.index]

    @property
    def form(self) -> str:
        return self.bar.anchorage[self.is_last]

    @cached_property
    def line(self) -> Line:
        """The bar, measured from this end."""
        path = self.bar.path(self.member.box)
        return Line(path[::-1] if self.is_last else path)

    @property
    def side(self) -> str:
        names = ("first", "last") if self.bar.points else ("bottom", "top") if self.bar.y is None else ("left", "right")
        return names[self.is_last]

    @cached_property
    def _inside(self) -> Point:
        """A point of the anchorage that is clear of the face at which the bar ends."""
        return self.line.point(min(self.line.length / 2, 15 * (self.bar.diameter or 0.0)))

    def leaves_the_member(self) -> bool:
        """Into a wall's foundation or loading beam, or through an edge that is fixed or cut."""
        member, tip = self.member, self.line.point(0.0)
        if isinstance(member, Wall):
            return self.bar.y is None and not 1 < tip[1] < member.geometry.height - 1
        edges = list(member.rigid_edges)
        if isinstance(member, Region):
            edges += [member.contact(support) for support in member.supports if support.edge]
        return any(Line(edge).nearest(np.array([tip]))[1][0] < 1 for edge in edges)

    def face_cover(self) -> float:
        outlines = (self.member.outline, *self.member.holes)
        distance = min(polygons.nearest_side(outline, self._inside).distance for outline in outlines)
        return distance - (self.bar.diameter or 0.0) / 2

    def confining_cover(self, least_cover: float) -> float:
        """The least of the covers and half the clear spacing. Unless it is stated, the side cover is the least cover
        of any bar, as far as that leaves a clear spacing of one diameter."""
        bar, phi = self.bar, self.bar.diameter or 0.0
        count, free = bar.count or 1, self.member.thickness_at(*self._inside) - (bar.count or 1) * phi
        side = (
            bar.cover
            if bar.cover is not None
            else min(least_cover, max((free - (count - 1) * phi) / 2, free / count / 2))
        )
        across = min(side, (free - 2 * side) / (count - 1) / 2) if count > 1 else bar.cover or free / 2
        return min(self.face_cover(), across, *self._half_gaps_to_other_layers())

    def _half_gaps_to_other_layers(self) -> list[float]:
        """Entries at one level lie side by side or are lapped, and crossing bars do not split the cover."""
        here, gaps = np.array([self._inside]), []
        direction = self.line.direction(self.line.nearest(here)[0])[0]
        for other, path in zip(self.member.bars, self.member.bar_paths(), strict=True):
            line = Line(path)
            along, distance = line.nearest(here)
            gap = distance[0] - ((self.bar.diameter or 0.0) + (other.diameter or 0.0)) / 2
            if gap > 1 and 0 < along[0] < line.length and abs(line.direction(along)[0] @ direction) > 0.95:
                gaps.append(float(gap) / 2)
        return gaps

    def has_poor_bond(self) -> bool:
        """Unless stated: a corroded bar, or one flatter than 45 degrees with much fresh concrete below it as drawn."""
        if self.bar.bond is not None or self.bar.corrosion:
            return self.bar.bond != "good"
        box, y = self.member.box, self._inside[1]
        is_flat = abs(self.line.direction(np.zeros(1))[0, 1]) < math.sqrt(0.5)
        return bool(is_flat and y - box.bottom > 250 and (box.height <= 600 or box.top - y < 300))

    def behind_end_support(self) -> tuple[int, float] | None:
        """For a bottom bar that ends at or behind a beam's outer support: that support, and the bar's length beyond
        its inner face."""
        beam = self.member
        if not isinstance(beam, Beam):
            return None
        along = np.linspace(0, self.line.length, 2001)
        x, y = self.line.at(along).T
        sense = 1 if x[0] < x[-1] else -1
        index, support = min(enumerate(beam.supports), key=lambda entry: sense * entry[1].x)
        past = sense * (x - support.x) - beam.seat_length(support) / 2
        first = int((past >= 0).argmax())
        if support.is_an_end or first == 0 or y[first] > beam.geometry.section.height / 2:
            return None
        return index, float(np.interp(0.0, past[first - 1 : first + 1], along[first - 1 : first + 1]))
