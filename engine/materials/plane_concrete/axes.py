"""Strain and stress in the plane, and their turning into and out of the axes of a crack."""

import math
from typing import NamedTuple

from rcverify.engine.compiled import compiled


class Direction(NamedTuple):
    """The cosine and sine of twice its angle from x, so that no trigonometry is needed."""

    cos: float
    sin: float


class Strain(NamedTuple):
    x: float
    y: float
    xy: float
    """The engineering shear strain."""


class Stress(NamedTuple):
    x: float
    y: float
    xy: float


class Stiffness(NamedTuple):
    """The moduli to iterate with, in the axes of a crack, and the `Direction` of its normal."""

    across: float
    along: float
    shear: float
    cos: float
    sin: float


@compiled
def major_direction(strain: Strain) -> Direction:
    difference = strain.x - strain.y + 1e-30
    inverse = 1.0 / math.sqrt(difference**2 + strain.xy**2)
    return Direction(difference * inverse, strain.xy * inverse)


@compiled
def in_crack_axes(strain: Strain, normal: Direction) -> tuple[float, float, float]:
    """The strain across the crack, along it, and in shear."""
    mean, half = 0.5 * (strain.x + strain.y), 0.5 * (strain.x - strain.y)
    radius = half * normal.cos + 0.5 * strain.xy * normal.sin
    return mean + radius, mean - radius, strain.xy * normal.cos - 2.0 * half * normal.sin


@compiled
def from_crack_axes(across: float, along: float, shear: float, normal: Direction) -> Stress:
    mean, half = 0.5 * (across + along), 0.5 * (across - along)
    difference = half * normal.cos - shear * normal.sin
    return Stress(mean + difference, mean - difference, half * normal.sin + shear * normal.cos)
