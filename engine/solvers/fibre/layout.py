"""The plain arrays that the kernels work on.

A section's axial force and strain are positive in compression, as a column's loads are. Those of a fibre are positive
in tension, as in every law, and section.py turns the one into the other.

A column bends in one plane or in two. With two, each curvature, moment and unknown is followed by that across the
width. With one, every lever that ends in `_z` is zero.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TOLERANCE = 1e-6
"""Of the out-of-balance forces, relative to the applied load."""

# The curves of a station, and the load patterns.
COVER, CORE = 0, 1
HELD, SCALED = 0, 1
ROWS = 8
"""Of each state on a path."""
# Why a path ended.
LOAD_FELL, STRAIN_LIMIT, COLLAPSED, HELD_NOT_CARRIED, NOT_CONVERGED, OUT_OF_STEPS = range(6)


class Sections(NamedTuple):
    """The fibres of every station. Levers run from the centroid of the gross section."""

    lever: Floats
    lever_z: Floats
    """[layer] In space, each is a cell of a grid."""
    area: Floats
    """[station, curve, layer]"""
    concrete: Floats
    """[station, curve] The `Constants` of the concrete's law."""
    bar_lever: Floats
    bar_lever_z: Floats
    """[bar]"""
    bar_area: Floats
    """[station, bar]"""
    steel: Floats
    """[bar] A `Steel`."""
    faces: Floats
    faces_z: Floats
    """The levers of the two faces; in space, of the corners."""
    depth: float
    """In the direction of bending."""
    crushing_strain: float
    """The analysis ends when a face reaches it."""


class SectionResponse(NamedTuple):
    """The forces of a section, and its tangent stiffness."""

    force: float
    moment: float
    axial: float
    coupling: float
    bending: float
    moment_z: float
    coupling_z: float
    bending_z: float
    between_planes: float


class Chain(NamedTuple):
    """Stations joined by straight links, and their loads.

    The unknowns are the rotation of the base, the deflection of each station and the rotation of the top.
    """

    x: Floats
    length: Floats
    """[station] The length of column that it stands for."""
    hinge_length: Floats
    """[station] The same while its section softens."""
    kink: Floats
    """[station, 3] The kink at station i from unknowns i, i + 1 and i + 2."""
    free: Floats
    """[unknown] 1, or 0 where it is restrained."""
    force: Floats
    """[pattern, station]"""
    moment: Floats
    """[pattern, station] First order."""
    sway: Floats
    """[plane] The square of its effective length over that of its ends. It multiplies the second-order moments."""

    def of_plane(self, plane: int) -> "Chain":
        own = slice(plane, None, len(self.sway))
        return self._replace(free=self.free[own], moment=self.moment[:, own], sway=self.sway[own])


class State(NamedTuple):
    strain: Floats
    curvature: Floats
    unknowns: Floats


class History(NamedTuple):
    """The `Memory` of every fibre."""

    concrete: Floats
    """[station, curve, field, layer] Layers lie side by side, so that several can be worked on at once."""
    steel: Floats
    """[station, bar, field]"""


class Path(NamedTuple):
    """The states in equilibrium, in order. The first is that under the held loads."""

    rows: Floats
    ending: int
    iterations: int
    cutbacks: int

    def of_plane(self, plane: int) -> "Path":
        """Its curvatures, deflections and moments."""
        return self._replace(rows=self.rows[:, [0, 5, 6, 7, 4, 1, 2, 3]]) if plane else self

    @property
    def strain(self) -> Floats:
        return self.rows[:, 0]

    @property
    def curvature(self) -> Floats:
        return self.rows[:, 1]

    @property
    def curvature_z(self) -> Floats:
        return self.rows[:, 5]

    @property
    def deflection(self) -> Floats:
        return self.rows[:, 2]

    @property
    def moment(self) -> Floats:
        return self.rows[:, 3]

    @property
    def load_factor(self) -> Floats:
        return self.rows[:, 4, 0]

    @property
    def residual(self) -> Floats:
        return self.rows[:, 4, 1]

    @property
    def travel(self) -> Floats:
        """The scaled loads times the displacements on which they work."""
        return self.rows[:, 4, 2]
