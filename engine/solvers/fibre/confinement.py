"""The core that ties confine, and how well.

Arching between ties and between held bars follows Mander, Priestley and Park 1988 (recalled, not confirmed).
"""

import math
from dataclasses import dataclass

from rcverify.engine.member import Column
from rcverify.engine.member.column import BarPlace
from rcverify.engine.member.column_profiles import Disc, Profile, Strips, bends_across_width
from rcverify.engine.member.reinforcement import Ties, round_area
from rcverify.engine.member.sections import Circle, Rectangle


@dataclass(frozen=True)
class Core:
    """The concrete inside the centre line of the ties."""

    profile: Profile
    effective_ratio: float
    """Times the stress in the ties, it gives the effective lateral pressure."""


def core_of(column: Column, ties: Ties) -> Core | None:
    """None where the file does not show a closed cage: a flanged section, ties by ratio, or too few bars."""
    if ties.diameter is None or ties.spacing is None or (ties.legs or 0) < 2 or ties.cross_legs < 2:
        return None
    length, section = column.geometry.length, column.geometry.section
    first, last = ties.span(0.0, length)
    enclosed = [bar for bar in column.bars if bar.span(0.0, length)[0] <= first and bar.span(0.0, length)[1] >= last]
    places = [place for bar in enclosed for place in column.bar_places(bar)]
    if len(places) < 4:
        return None
    bar_diameter = math.sqrt(4.0 * max(place.area for place in places) / math.pi)
    cage = _Cage(places, bar_diameter, ties.diameter * math.sqrt(1 - (ties.corrosion or 0.0)), ties.spacing)
    has_ring = any(bar.ring is not None for bar in enclosed)
    if isinstance(section, Circle) or (isinstance(section, Rectangle) and has_ring):
        return _round_core(cage, section.centroid, min(section.width, section.height))
    return _rectangular_core(column, cage, ties.legs or 0, ties.cross_legs) if isinstance(section, Rectangle) else None


@dataclass(frozen=True)
class _Cage:
    places: list[BarPlace]
    bar_diameter: float
    tie_diameter: float
    spacing: float

    @property
    def margin(self) -> float:
        """From the centre of a bar to that of the tie around it."""
        return (self.bar_diameter + self.tie_diameter) / 2

    def arching(self, side: float) -> float:
        """The share of a side of the core that is left midway between two ties."""
        return max(0.0, 1.0 - max(self.spacing - self.tie_diameter, 0.0) / (2.0 * side))

    def ratio(self, legs: int, side: float) -> float:
        return legs * round_area(self.tie_diameter) / (self.spacing * side)


def _round_core(cage: _Cage, centre: float, outer_diameter: float) -> Core:
    reach = max(math.hypot(place.y - centre, place.z) for place in cage.places)
    diameter = min(2.0 * (reach + cage.margin), outer_diameter)
    return Core(Disc(diameter / 2), cage.arching(diameter) ** 2 * cage.ratio(2, diameter))


def _rectangular_core(column: Column, cage: _Cage, legs: int, cross_legs: int) -> Core | None:
    section = column.geometry.section
    levels = sorted({place.y for place in cage.places})
    outer_rows = [[place.z for place in cage.places if place.y == level] for level in (levels[0], levels[-1])]
    along_height, along_width = levels[-1] - levels[0], 2.0 * min(min(max(row), -min(row)) for row in outer_rows)
    if along_height <= 0.0 or along_width <= 0.0:
        return None
    low, high = max(levels[0] - cage.margin, 0.0), min(levels[-1] + cage.margin, section.height)
    depth, width = high - low, min(along_width + 2.0 * cage.margin, section.width)
    # A bar is held where a leg ends at it.
    sides = [(along_width, min(legs, len(row)) - 1) for row in outer_rows]
    sides += [(along_height, min(cross_legs, len(levels)) - 1)] * 2
    arches = sum(gaps * max(side / gaps - cage.bar_diameter, 0.0) ** 2 / 6.0 for side, gaps in sides)
    effectiveness = max(0.0, 1.0 - arches / (depth * width)) * cage.arching(depth) * cage.arching(width)
    in_plane = (low - section.centroid, high - section.centroid, width)
    strip = (-width / 2, width / 2, depth) if bends_across_width(column) else in_plane
    return Core(Strips((strip,)), effectiveness * min(cage.ratio(legs, width), cage.ratio(cross_legs, depth)))
