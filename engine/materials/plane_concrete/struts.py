"""Concrete for a stress field: no tension, and in compression a parabola that ends on a plateau.

The strength is given for each cell. While it is fixed the energy is convex, so the law has no peak and needs no memory.
"""

from rcverify.engine.compiled import compiled
from rcverify.engine.materials.plane_concrete.axes import (
    Stiffness,
    Strain,
    Stress,
    from_crack_axes,
    in_crack_axes,
    major_direction,
)
from rcverify.engine.materials.strategies import Strategy

TENSION_LEFT = 0.01
"""In MPa, a sixtieth of what minimum steel gives. With none at all, unstressed concrete would have no place."""
PLASTIC_MODULUS = 0.1
"""Share of the secant modulus with which the plateau is iterated."""
PLASTIC = Strategy("plastic struts", 1, "No tension, and a plateau in compression", tension="plastic")


@compiled
def _on_axis(modulus: float, strength: float, strain: float) -> tuple[float, float]:
    """The stress, and the modulus to iterate with."""
    if strain >= 0.0:
        if modulus * strain <= TENSION_LEFT:
            return modulus * strain, modulus
        return TENSION_LEFT, TENSION_LEFT / strain
    left = max(0.0, 1.0 + 0.5 * modulus * strain / strength)
    stress = -strength * (1.0 - left * left)
    return stress, max(modulus * left, PLASTIC_MODULUS * stress / strain)


@compiled
def response(modulus: float, strength: float, strain: Strain) -> tuple[Stress, Stiffness]:
    normal = major_direction(strain)
    across, along, _ = in_crack_axes(strain, normal)
    across_stress, across_modulus = _on_axis(modulus, strength, across)
    along_stress, along_modulus = _on_axis(modulus, strength, along)
    coaxial = 0.5 * (across_stress - along_stress + 5e-10 * modulus) / (across - along + 5e-10)
    return (
        from_crack_axes(across_stress, along_stress, 0.0, normal),
        Stiffness(across_modulus, along_modulus, coaxial, normal.cos, normal.sin),
    )
