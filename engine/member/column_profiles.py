"""A column's section as seen in one plane of bending. Levers run from the centroid of the gross section."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np

from rcverify.engine.member import Column
from rcverify.engine.member.lines import Array
from rcverify.engine.member.sections import Circle

_SLICES = 64
"""Of a circle."""


@dataclass(frozen=True)
class Strips:
    """Rectangles (lowest lever, highest lever, width), which may lie side by side."""

    strips: tuple[tuple[float, float, float], ...]

    @property
    def faces(self) -> tuple[float, float]:
        return min(strip[0] for strip in self.strips), max(strip[1] for strip in self.strips)

    @property
    def second_moment(self) -> float:
        return sum(width * (high**3 - low**3) / 3 for low, high, width in self.strips)

    def between(self, levers: Array) -> tuple[Array, Array]:
        """The area between each lever and the next, and its first moment."""
        area, moment = np.zeros(len(levers) - 1), np.zeros(len(levers) - 1)
        for low, high, width in self.strips:
            inside = np.minimum(np.maximum(levers, low), high)
            part = width * (inside[1:] - inside[:-1])
            area += part
            moment += part * (inside[1:] + inside[:-1]) / 2
        return area, moment

    def in_cells(self, ys: Array, zs: Array) -> Array:
        """The area in each cell of a grid, and its two first moments. Each rectangle is centred on z = 0."""
        found = np.zeros((3, len(ys) - 1, len(zs) - 1))
        for low, high, width in self.strips:
            y, z = ys.clip(low, high), zs.clip(-width / 2, width / 2)
            area = np.outer(np.diff(y), np.diff(z))
            found += [area, area * (y[1:] + y[:-1])[:, None] / 2, area * (z[1:] + z[:-1]) / 2]
        return found


@dataclass(frozen=True)
class Disc:
    radius: float

    @property
    def faces(self) -> tuple[float, float]:
        return -self.radius, self.radius

    @property
    def second_moment(self) -> float:
        return np.pi * self.radius**4 / 4

    def between(self, levers: Array) -> tuple[Array, Array]:
        """The area between each lever and the next, and its first moment."""
        sine = np.clip(levers / self.radius, -1.0, 1.0)
        cosine = np.sqrt(1.0 - sine**2)
        return self.radius**2 * np.diff(np.arcsin(sine) + sine * cosine), -2 / 3 * self.radius**3 * np.diff(cosine**3)

    def in_cells(self, ys: Array, zs: Array) -> Array:
        edges = np.linspace(-self.radius, self.radius, _SLICES + 1)
        widths = self.between(edges)[0] / np.diff(edges)
        return Strips(tuple(zip(edges[:-1], edges[1:], widths, strict=True))).in_cells(ys, zs)


Profile = Strips | Disc


def bends_across_width(column: Column) -> bool:
    return column.analysis.planes == "width"


def profile_of(column: Column) -> Profile:
    section = column.geometry.section
    if isinstance(section, Circle):
        return Disc(section.diameter / 2)
    if bends_across_width(column):
        return Strips(tuple((-width / 2, width / 2, top - bottom) for bottom, top, width in section.layers))
    centroid = section.centroid
    return Strips(tuple((bottom - centroid, top - centroid, width) for bottom, top, width in section.layers))


def bar_rows(column: Column) -> list[tuple[int, float, float]]:
    """(entry of `bars`, lever, area), with the bars of an entry that share a lever as one."""
    across, centroid = bends_across_width(column), column.geometry.section.centroid
    areas: dict[tuple[int, float], float] = {}
    for index, bar in enumerate(column.bars):
        if bar.y is not None and not across:
            areas[index, bar.y - centroid] = bar.total_area
            continue
        for y, z, area in column.bar_places(bar):
            key = index, round(z if across else y - centroid, 9)
            areas[key] = areas.get(key, 0.0) + area
    return [(index, lever, area) for (index, lever), area in areas.items()]


def corners_of(column: Column) -> Array:
    """The levers across the height, and those across the width."""
    section = column.geometry.section
    if isinstance(section, Circle):
        angles = np.linspace(0, 2 * np.pi, _SLICES, endpoint=False)
        return np.asarray(section.diameter / 2 * np.array([np.cos(angles), np.sin(angles)]))
    corners = [(y - section.centroid, side * it.width / 2) for it in section.layers for y in it[:2] for side in (-1, 1)]
    return np.ascontiguousarray(np.transpose(corners))


def is_mirrored(column: Column, steels: Mapping[str, Hashable]) -> bool:
    """Whether the section is its own mirror image at every height, in the plane in which it is seen."""
    profile, rows = profile_of(column), bar_rows(column)

    def seen(sign: int) -> Counter[Hashable]:
        strips = profile.strips if isinstance(profile, Strips) else ()
        found: list[Hashable] = [(round(sign * (low + high), 6), round(high - low, 6), it) for low, high, it in strips]
        for index, lever, area in rows:
            bar = column.bars[index]
            found.append((round(sign * lever, 6), round(area, 6), bar.start, bar.end, steels[f"bars.{index}"]))
        return Counter(found)

    return seen(1) == seen(-1)
