"""Seeded columns that bend about both axes, and what structuralcodes finds for their sections. Values in N and mm."""

import math
import random
from dataclasses import dataclass

from column_cases import axial, column, rectangle, resistance
from scipy.optimize import least_squares
from shapely import box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import Sargin
from structuralcodes.sections import BeamSection

F_Y, E_S = 550.0, 200e3


@dataclass(frozen=True)
class SpaceColumn:
    width: float
    height: float
    fc: float
    bars: tuple
    """The place y and z of each, from the middle, and its diameter."""
    eccentricities: tuple
    length: float

    @property
    def curve(self):
        """EN 1992-1-1:2004, (3.14) and Table 3.1: the strain at the peak, and k."""
        peak = 0.7e-3 * self.fc**0.31
        return peak, 1.05 * 22000 * (self.fc / 10) ** 0.3 * peak / self.fc

    def member(self, ends="pinned"):
        rows = [
            {"count": 1, "diameter": f"{diameter} mm", "y": f"{y + self.height / 2} mm", "z": [f"{z} mm"]}
            for y, z, diameter in self.bars
        ]
        load = axial(eccentricity=self.eccentricities[0], eccentricity_z=self.eccentricities[1])
        section = rectangle(self.width, self.height)
        return column(self.length, ends, [load], section, rows, strategy="en1992", tension="none")

    def by_rcverify(self, ends="pinned"):
        return 1000 * resistance(self.member(ends), fc=self.fc, fy=F_Y)


def seeded(seed, slenderness=(0.6, 0.6)):
    """Every third has bars of mixed sizes. `slenderness` is the length over the lesser size."""
    draw = random.Random(seed)
    width, height, cover = draw.randrange(250, 550, 50), draw.randrange(300, 750, 50), draw.choice([40, 50, 60])
    across, along, diameter = draw.randint(2, 4), draw.randint(2, 4), draw.choice([16, 20, 25])
    bars = tuple(
        (
            (height - 2 * cover) * (i / (along - 1) - 0.5),
            (width - 2 * cover) * (j / (across - 1) - 0.5),
            diameter if seed % 3 else draw.choice([16, 20, 25]),
        )
        for i in range(along)
        for j in range(across)
        if i in (0, along - 1) or j in (0, across - 1)
    )
    angle, size = draw.uniform(0, 2 * math.pi), math.exp(draw.uniform(math.log(0.1), math.log(1.5)))
    eccentricities = round(size * height * math.cos(angle), 1), round(size * width * math.sin(angle), 1)
    length = max(draw.uniform(*slenderness) * min(width, height), 0.6 * height)
    return SpaceColumn(width, height, draw.choice([33.0, 38.0, 48.0]), bars, eccentricities, round(length))


def by_structuralcodes(case):
    """The highest force at these eccentricities until a corner reaches 3.5 per mille. A bar displaces its concrete."""
    peak, k = case.curve
    concrete = GenericMaterial(2400, Sargin(case.fc, eps_c1=-peak, eps_cu1=-3.5e-3, k=k))
    steel = ElasticPlasticMaterial(E_S, F_Y, 7850, eps_su=0.05)
    outline = box(-case.width / 2, -case.height / 2, case.width / 2, case.height / 2)
    for y, z, diameter in case.bars:
        half = diameter * math.sqrt(math.pi) / 4
        outline -= box(z - half, y - half, z + half, y + half)
    geometry = SurfaceGeometry(outline, concrete)
    for y, z, diameter in case.bars:
        geometry = add_reinforcement(geometry, (z, y), diameter, steel)
    calculator = BeamSection(geometry, integrator="fiber", mesh_size=0.001).section_calculator
    e_y, e_z = case.eccentricities

    def forces(bending, corner):
        """`bending` holds the strains across the height and the width, and `corner` the largest, in per mille."""
        middle = abs(bending).sum() / 2 - corner
        found = calculator.integrate_strain_profile([1e-3 * middle, *(1e-3 * bending / (case.height, case.width))])
        return -found.n, -found.m_y, found.m_z

    def misfit(bending, corner):
        force, about_y, about_z = forces(bending, corner)
        return (about_y - force * e_y) / case.height / 1e6, (about_z - force * e_z) / case.width / 1e6

    bending, highest = (-e_y / case.height, e_z / case.width), 0.0
    for corner in (tenths / 10 for tenths in range(5, 36)):
        found = least_squares(misfit, bending, args=(corner,), diff_step=1e-4)
        assert abs(found.fun).max() < 1e-4, f"structuralcodes found no such state for {case}"
        bending, highest = found.x, max(highest, forces(found.x, corner)[0])
    return highest
