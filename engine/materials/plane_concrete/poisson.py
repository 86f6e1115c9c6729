"""Poisson's ratio, by equivalent uniaxial strains: the law is given the strain less what the lateral stress causes.

Uncracked, these are the strains of Cosma 2018, (11) and (12). So a prism in compression has none across it, and its
lateral expansion neither cracks nor softens it.
"""

from rcverify.engine.compiled import compiled
from rcverify.engine.materials.plane_concrete.axes import Direction, Strain, in_crack_axes
from rcverify.engine.materials.plane_concrete.law import Concrete, Memory

_SWEEPS = 3
"""Each shrinks the error by the square of the ratio."""


@compiled
def _solid_part(strain: float, most: float, least: float, crack_strain: float, peak_strain: float) -> float:
    """Of a strain, what acts sideways. That fades as a crack opens, and grows no more once the concrete crushes."""
    if strain > 0.0:
        return strain * (crack_strain / max(strain, most, crack_strain)) ** 2
    return strain * peak_strain / max(-strain, -least, peak_strain)


@compiled
def uniaxial(concrete: Concrete, fct: float, memory: Memory, strain: Strain, normal: Direction) -> Strain:
    ratio, crack, peak = concrete.poisson, fct / concrete.modulus, concrete.peak_strain
    across, along, _ = in_crack_axes(strain, normal)
    more_across, more_along = 0.0, ratio * (across + ratio * along) / (1.0 - ratio * ratio)  # Exact while elastic.
    for _ in range(_SWEEPS):
        more_across = ratio * _solid_part(along + more_along, memory.most_along, memory.least_along, crack, peak)
        more_along = ratio * _solid_part(across + more_across, memory.most_across, memory.least_across, crack, peak)
    mean, half = 0.5 * (more_across + more_along), 0.5 * (more_across - more_along)
    return Strain(
        strain.x + mean + half * normal.cos, strain.y + mean - half * normal.cos, strain.xy + 2.0 * half * normal.sin
    )
