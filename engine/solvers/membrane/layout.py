"""The arrays and records that the compiled kernels work on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.uint32]

ROTATING, FIXED_CONSTANT, FIXED_VARIABLE, FIXED_INTERLOCK = range(4)

# Columns of a steel table. AMOUNT is a ratio for web steel and a volume for a point on a bar.
AMOUNT, FY, FU, EPS_U, ES, PRESTRAIN = range(6)
# Columns of the table of steel that controls the cracks in a cell: ratio times fy and Es, and twice its angle.
TIE_STRENGTH, TIE_STIFFNESS, TIE_COS, TIE_SIN = range(4)
# Columns of the outcome at a point: strain, stress in the concrete, and the moduli to iterate with.
EX, EY, GXY, SX, SY, TXY, E1, E2, G12, COS, SIN = range(11)
OUTCOME_SIZE = 11
# Columns of the history at a point: the concrete's `Memory`, then the extreme strain of the web steel in x and y.
OPENED, OPENED_ALONG, CRUSHED, CRUSHED_ACROSS, CRACK_COS, CRACK_SIN, WEB_X, WEB_Y = range(8)
HISTORY_SIZE = 8


class Concrete(NamedTuple):
    fc: float
    modulus: float
    fracture_energy: float
    crushing_energy: float
    peak_strain: float
    shape: float
    curve_end: float
    aggregate: float
    lateral_softening: float
    least_strut_strength: float
    cracks: int
    tension: int
    compression: int


class Traits(NamedTuple):
    """What depends on a cell's size and steel."""

    fct: float
    stiffening_decay: float
    crack_spacing: float
    """Zero without web steel."""


class Axis(NamedTuple):
    """One of the two axes of a crack."""

    strain: float
    band_squared: float
    reserve: float
    """The tension that the steel can still take over from the concrete at a crack."""


class Memory(NamedTuple):
    """All that the concrete at a point remembers. Only the laws read it, so a cyclic law can extend it."""

    opened: float
    """Largest tensile strain across the crack; `crushed` is the largest compressive strain along it."""
    opened_along: float
    crushed: float
    crushed_across: float
    crack_cos: float
    crack_sin: float
    """Of twice the angle of the crack's normal; both zero before cracking."""


class Cells(NamedTuple):
    corners: tuple[int, ...]
    """As long as an element has nodes, which makes that number a constant for the compiler."""
    nodes: Indices
    gradients: Floats
    """By cell, point, direction and node."""
    volumes: Floats
    metric: Floats
    """The squared width of a cell along an angle a is metric . (1, cos 2a, sin 2a)."""
    elastic: Floats
    """The modulus of a cell that stays elastic, else zero."""
    traits: Floats
    web: Floats
    ties: Floats


class Gauges(NamedTuple):
    """Points on bars, and support springs. Each one's strain is a weighted sum of displacements."""

    starts: Indices
    unknowns: Indices
    weights: Floats
    steel: Floats


class Skyline(NamedTuple):
    """The lower triangle of the stiffness. Both rows of a node start in the same column and end with its block."""

    first: Integers
    offsets: Integers
    values: Floats
    """Row x and row y of every node. Entry (row, column) is at offsets[node] + column."""
    pivots: Floats


class State(NamedTuple):
    displacements: Floats
    history: Floats
    extremes: Floats
    """Per gauge, the strain of largest magnitude so far."""


class Outcome(NamedTuple):
    """What follows from a state's displacements."""

    forces: Floats
    points: Floats
    gauges: Floats
    """Strain, stress and the modulus to iterate with."""


class Structure(NamedTuple):
    concrete: Concrete
    cells: Cells
    gauges: Gauges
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
