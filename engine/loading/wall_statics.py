"""The forces on the horizontal sections of a wall with a free top. A positive moment presses on its right end."""

from typing import NamedTuple

import numpy as np

from rcverify.engine.member import Wall
from rcverify.engine.member.lines import Array
from rcverify.engine.results.load_factors import LoadFactors

_SLICES = 1000


class WallForces(NamedTuple):
    shear: Array
    lateral: Array
    """The moment of the horizontal loads."""
    compression: Array
    eccentric: Array
    """The moment of the vertical loads about the wall's middle, and the applied moments."""
    tilted: Array
    """The moment of a unit inclination."""


def wall_forces(wall: Wall, factors: LoadFactors, y: Array) -> WallForces:
    """Just above each level."""
    height, forces = wall.geometry.height, np.zeros((5, len(y)))
    forces[2] = factors.self_weight * wall.self_weight_total() * (1 - y / height)
    forces[4] = forces[2] * (height - y) / 2
    for lines, factor in zip(wall.load_lines(), factors.loads, strict=True):
        for line in lines:
            (right, up), low, high = line.force, line.start[1], line.end[1]
            above = ((high - y) / (high - low)).clip(0.0, 1.0) if high > low else high > y
            lever, off = (high + np.maximum(low, y)) / 2 - y, line.middle[0] - wall.geometry.length / 2
            forces += factor * above * np.array(np.broadcast_arrays(right, right * lever, -up, -up * off, -up * lever))
    return WallForces(*forces)


def mean_forces(wall: Wall, factors: LoadFactors) -> WallForces:
    """Over the height. A top that cannot turn takes the mean moment."""
    levels = (np.arange(_SLICES) + 0.5) / _SLICES * wall.geometry.height
    return WallForces(*np.mean(wall_forces(wall, factors, levels), axis=1))


def mean_moment(wall: Wall, factors: LoadFactors) -> float:
    """The same for the moment of the loads, in closed form."""
    total = 0.0
    for lines, factor in zip(wall.load_lines(), factors.loads, strict=True):
        for line in lines:
            (right, up), low, high = line.force, line.start[1], line.end[1]
            off = line.middle[0] - wall.geometry.length / 2
            total += factor * (right * (low**2 + low * high + high**2) / 6 - up * off * high)
    return total / wall.geometry.height


def load_levels(wall: Wall, *, only_lateral: bool = False) -> list[float]:
    """Where a load begins or ends."""
    lines = (line for lines in wall.load_lines() for line in lines if line.force[0] or not only_lateral)
    return [y for line in lines for _, y in (line.start, line.end)]
