"""What any curve in compression may be given: a peak that it can reach, tension, and creep."""

from rcverify.engine.materials.crushing import tabulated_strains
from rcverify.engine.materials.fibre_concrete.law import Curve
from rcverify.engine.results.material_set import ConcreteValues

_LARGEST_OPENING = 0.001
"""Cracks are fully open well before bars yield, so concrete in tension adds next to nothing to their moment."""


def peak_strain(concrete: ConcreteValues, modulus: float) -> float:
    """A curve cannot peak before its initial tangent has reached the strength."""
    return max(tabulated_strains(concrete.fcm)[0], 1.05 * concrete.fc / modulus)


def with_tension(curve: Curve, concrete: ConcreteValues, crack_spacing: float) -> Curve:
    """Linear softening that spends the fracture energy over one crack spacing."""
    crack = concrete.fct / curve.modulus
    opened = 2.0 * concrete.GF / (concrete.fct * crack_spacing) if concrete.fct > 0.0 else 0.0
    return curve._replace(crack_strain=crack, open_strain=max(min(opened, _LARGEST_OPENING), 2.0 * crack))


def with_creep(curve: Curve, creep: float) -> Curve:
    """Creep stretches every strain by 1 + the effective ratio. It does not widen a crack."""
    stretch = 1.0 + creep
    return curve._replace(
        modulus=curve.modulus / stretch,
        linear_strain=stretch * curve.linear_strain,
        peak_strain=stretch * curve.peak_strain,
        softening_range=stretch * curve.softening_range,
        crack_strain=stretch * curve.crack_strain,
        open_strain=curve.open_strain + creep * curve.crack_strain,
    )
