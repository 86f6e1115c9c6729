"""Columns by the general method of EN 1992-1-1, and slender walls, by hand. Values are in N and mm."""

import math
from dataclasses import dataclass

import numpy as np
from hand_sections import E_S, F_YD, F_YK, WEIGHT, Concrete, Section, bar_area
from scipy.integrate import cumulative_trapezoid

ALONG = np.linspace(0, 1, 21)
"""From the base to the top."""


def inclination(length):
    """2004, (5.1)."""
    return min(max(2 / math.sqrt(length / 1000), 2 / 3), 1) / 200


def second_order_moment(curve, axial, first_order, length, cantilever):
    """The largest moment once the curvatures and the deflections agree, or infinity if they never do."""
    (known_moments, known_curvatures), moments, x = curve, first_order, ALONG * length
    for _ in range(200):
        if len(known_moments) < 2 or np.abs(moments).max() > known_moments[-1]:
            break
        curvatures = np.sign(moments) * np.interp(np.abs(moments), known_moments, known_curvatures)
        sway = cumulative_trapezoid(cumulative_trapezoid(curvatures, x, initial=0), x, initial=0)
        previous, moments = moments, first_order + axial * (sway[-1] * (1 if cantilever else ALONG) - sway)
        if np.abs(moments - previous).max() <= 1e-4 * np.abs(moments).max():
            return np.abs(moments).max()
    return math.inf


@dataclass(frozen=True)
class Column:
    concrete: Concrete
    width: float
    height: float
    length: float
    cantilever: bool
    axis: float
    rows: tuple
    """The number of bars in each, evenly spaced over the height."""
    diameter: float
    tie_spacing: float
    axial: float
    imposed_share: float
    eccentricities: tuple
    """At the base and at the top."""
    wind: float

    @property
    def levels(self):
        return np.linspace(self.axis, self.height - self.axis, len(self.rows))

    @property
    def sections(self):
        """In the plane of the height, and in that of the width."""
        one = bar_area(1, self.diameter)
        rows = tuple((level, count * one) for level, count in zip(self.levels, self.rows, strict=True))
        across = tuple((z, one) for count in self.rows for z in np.linspace(self.axis, self.width - self.axis, count))
        return (
            Section(self.concrete, ((self.width, self.height),), rows),
            Section(self.concrete, ((self.height, self.width),), across),
        )

    def actions(self, permanent, imposed, wind):
        """The axial force at the base, and the first-order moments along the column."""
        force = self.axial * (permanent * (1 - self.imposed_share) + imposed * self.imposed_share)
        moments = force * np.interp(ALONG, (0, 1), self.eccentricities) + wind * self.wind * self.length * (1 - ALONG)
        return force + permanent * WEIGHT * self.width * self.height * self.length, moments


def column_stands(column):
    """In every combination: each plane with its imperfection, the least eccentricity, and both planes by (5.39)."""
    concrete, sections, area = column.concrete, column.sections, column.width * column.height
    imperfection = inclination(column.length) * column.length * (1 if column.cantilever else 0.5)
    creep = concrete.creep(area / (column.width + column.height))
    squash = area * concrete.f_cd + bar_area(sum(column.rows), column.diameter) * F_YD
    lasting_axial, lasting_moments = column.actions(1, 0.3, 0)
    variable = ((1.5, 0.9), (1.05, 1.5), (0, 1.5), (1.5, 0)) if column.wind else ((1.5, 0),)
    for factors in [(permanent, *rest) for permanent in (1.35, 1.0) for rest in variable]:
        axial, moments = column.actions(*factors)
        uses = []
        for section, in_plane in zip(sections, (1, 0), strict=True):
            resistance = section.resistance(axial)[0]
            if axial * max(20, section.height / 30) > resistance:
                return False
            perfect, imperfect = in_plane * moments, in_plane * moments + axial * imperfection
            lasting = in_plane * lasting_moments + lasting_axial * imperfection
            curve = section.moment_curvature(axial, creep * lasting.max() / imperfect.max())
            for first_order in (perfect, imperfect) if in_plane else (imperfect,):
                uses.append(
                    second_order_moment(curve, axial, first_order, column.length, column.cantilever) / resistance
                )
        perfect, imperfect, across = uses
        exponent = np.interp(axial / squash, (0.1, 0.7, 1), (1, 1.5, 2))
        if imperfect > 1 or perfect**exponent + across**exponent > 1:
            return False
    return True


def is_sound_column(column):
    """Least and most steel, linear creep, and shear on 8 mm ties."""
    area, steel = column.width * column.height, bar_area(sum(column.rows), column.diameter)
    axial, moments = column.actions(1.35, 1.5, 1.5)
    shear, lever = abs(moments[0] - moments[-1]) / column.length, 0.9 * (column.height - column.axis)
    strength = min(bar_area(2, 8) / column.tie_spacing * F_YD * 2, column.width * column.concrete.strut_strength / 2.5)
    return (
        max(0.1 * axial / F_YD, 0.002 * area) <= steel <= 0.04 * area
        and column.actions(1, 0.3, 0)[0] <= 0.45 * column.concrete.f_ck * area
        and shear <= 0.9 * strength * lever
    )


@dataclass(frozen=True)
class Wall:
    concrete: Concrete
    length: float
    thickness: float
    storeys: int
    storey: float
    end_diameter: float
    """Of two bars at each of `ends`."""
    mesh: tuple
    """The diameter and spacing on each face, both ways."""
    axial: float
    wind: float

    @property
    def height(self):
        return self.storeys * self.storey

    @property
    def ends(self):
        return [place for offset in (50, 200, 350) for place in (offset, self.length - offset)]

    @property
    def mesh_area(self):
        return bar_area(2, self.mesh[0]) / self.mesh[1]

    @property
    def section(self):
        mesh = [((index + 0.5) * self.length / 40, self.mesh_area * self.length / 40) for index in range(40)]
        ends = [(place, bar_area(2, self.end_diameter)) for place in self.ends]
        return Section(self.concrete, ((self.thickness, self.length),), (*mesh, *ends))

    @property
    def permanent(self):
        return self.axial + WEIGHT * self.length * self.thickness * self.height


def wall_bending(wall):
    """M_Ed with the imperfection, over M_Rd under the same axial force."""
    return max(
        (1.5 * wall.wind + axial * inclination(wall.height)) * wall.height / wall.section.resistance(axial)[0]
        for axial in (wall.permanent, 1.35 * wall.permanent)
    )


def is_sound_wall(wall):
    """Least steel, shear, slenderness in its plane by (5.13N), and its compressed end as a column across it."""
    concrete, axial, thickness = wall.concrete, 1.35 * wall.permanent, wall.thickness
    strength = min(wall.mesh_area * F_YD * 1.5, thickness * concrete.strut_strength / (1.5 + 1 / 1.5))
    slenderness_limit = 20 * 0.7 * 1.1 * 0.7 / math.sqrt(axial / (wall.length * thickness * concrete.f_cd))
    neutral_axis, (depths, areas) = wall.section.resistance(axial)[1], np.array(wall.section.layers).T
    compression = axial + areas @ np.clip(E_S * 0.0035 * (depths / neutral_axis - 1), 0, F_YD)
    width = min(wall.length / 4, 1000)
    face = (bar_area(6, wall.end_diameter) + wall.mesh_area * width) / 2
    end = Section(concrete, ((width, thickness),), ((45, face), (thickness - 45, face)))
    curve = end.moment_curvature(compression, concrete.creep(thickness) * wall.permanent / compression)
    moment = second_order_moment(curve, compression, np.full(len(ALONG), 20 * compression), wall.storey, False)
    return (
        wall.mesh_area / thickness >= max(0.002, 0.5 * concrete.f_ctm / F_YK)
        and 1.5 * wall.wind <= 0.9 * strength * 0.72 * wall.length
        and 2 * wall.height * math.sqrt(12) / wall.length <= slenderness_limit
        and moment <= 0.95 * end.resistance(compression)[0]
    )
