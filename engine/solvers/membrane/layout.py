"""The arrays and records that the compiled kernels work on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.materials import steel
from rcverify.engine.materials.bond.law import Bond
from rcverify.engine.materials.plane_concrete import law
from rcverify.engine.solvers.records import Columns

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.uint32]


class Tie(NamedTuple):
    """Steel that controls the cracks in a cell: its ratio times fy and times Es, and its `Direction`."""

    strength: float
    stiffness: float
    cos: float
    sin: float


class SpringResponse(NamedTuple):
    strain: float
    stress: float
    modulus: float
    """To iterate with."""


class Cells(NamedTuple):
    corners: tuple[int, ...]
    """As long as an element has nodes, which makes that number a constant for the compiler."""
    nodes: Indices
    gradients: Floats
    """By cell, point, direction and node."""
    volumes: Floats
    elastic: Floats
    """The modulus of a cell that stays elastic, else zero."""
    struts: Floats
    """The strength of a cell in a stress field, else zero."""
    cracking: Floats
    """A `Cracking` by cell."""
    web_ratios: Floats
    web_steel: Floats
    """A ratio and a `Steel` by cell and direction."""
    ties: Floats
    """Two or three of `Tie` by cell."""

    @property
    def of_web_steel(self) -> Columns:
        return Columns(steel.Steel, self.web_steel)


class Springs(NamedTuple):
    """Points on bars, then supports, then bond. Each one's strain is its prestrain and a weighted sum of unknowns.

    For bond the strain is a slip, and the volume a surface.
    """

    starts: Indices
    unknowns: Indices
    weights: Floats
    prestrains: Floats
    volumes: Floats
    steel: Floats
    """A `Steel` by spring. That of a support never yields, and that of bond is not used."""
    bonds: Floats
    """A `Bond` for each of the last springs."""

    @property
    def bond_rows(self) -> slice:
        return slice(len(self.volumes) - len(self.bonds), None)

    @property
    def of_bond(self) -> Columns:
        return Columns(Bond, self.bonds)

    @property
    def of_steel(self) -> Columns:
        return Columns(steel.Steel, self.steel)


class Skyline(NamedTuple):
    """The lower triangle of the stiffness. Both rows of a node start in the same column and end with its block."""

    first: Integers
    offsets: Integers
    values: Floats
    """Row x and row y of every node. Entry (row, column) is at offsets[node] + column."""
    pivots: Floats


class State(NamedTuple):
    """Displacements, and the `Memory` of every law."""

    displacements: Floats
    concrete: Floats
    """By cell and point."""
    web: Floats
    """By cell, point and direction."""
    springs: Floats

    @property
    def of_concrete(self) -> Columns:
        return Columns(law.Memory, self.concrete)

    @property
    def of_web(self) -> Columns:
        return Columns(steel.Memory, self.web)

    @property
    def of_springs(self) -> Columns:
        return Columns(steel.Memory, self.springs)


class Response(NamedTuple):
    """What follows from a state's displacements."""

    forces: Floats
    strains: Floats
    stresses: Floats
    stiffness: Floats
    """A `Strain`, and the concrete's `Stress` and `Stiffness`, by cell and point."""
    springs: Floats
    """A `SpringResponse` by spring."""

    @property
    def of_springs(self) -> Columns:
        return Columns(SpringResponse, self.springs)


class Structure(NamedTuple):
    concrete: law.Concrete
    cells: Cells
    springs: Springs
    skyline: Skyline


class Limits(NamedTuple):
    """When the iterations of a step end."""

    force: float
    energy: float
    """Of the unbalanced forces: their norm, and their work on the correction that they call for."""
    iterations: int
    collapsed_load: float
    """Below this load the energy is not tested: a member that has become a mechanism has no stiffness to divide by."""
    abandoned_load: float
    """Give up once the load is below this, because the step will be taken again in a smaller size."""
