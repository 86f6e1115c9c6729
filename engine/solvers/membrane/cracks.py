"""Smeared cracks in plane stress: total strain in, stress out. Poisson's ratio is zero.

A direction at the angle a is held as (cos 2a, sin 2a), so that no trigonometry is needed. docs/theory.md gives the
laws with their sources.
"""

import math

from rcverify.engine.compiled import compiled, inlined
from rcverify.engine.materials.concrete_law import compression_envelope, tension_envelope
from rcverify.engine.solvers.membrane.layout import (
    FIXED_CONSTANT,
    FIXED_VARIABLE,
    ROTATING,
    Axis,
    Concrete,
    Memory,
    Traits,
)

SHEAR_RETENTION = 0.2
LEAST_TENSILE_STRENGTH = 0.2
SOFTENED_MODULUS = 0.3
"""Share of the secant modulus with which concrete is iterated near and past its compressive peak."""


@inlined
def has_cracked(memory: Memory) -> bool:
    return memory.crack_cos != 0.0 or memory.crack_sin != 0.0


@inlined
def crack_axes(concrete: Concrete, memory: Memory, ex: float, ey: float, gxy: float) -> tuple[float, float]:
    """The normal of the crack: the major principal strain, unless a fixed crack has formed."""
    if concrete.cracks != ROTATING and has_cracked(memory):
        return memory.crack_cos, memory.crack_sin
    inverse = 1.0 / math.sqrt((ex - ey + 1e-30) ** 2 + gxy**2)
    return (ex - ey + 1e-30) * inverse, gxy * inverse


@inlined
def _tension(concrete: Concrete, traits: Traits, axis: Axis, opened: float, fct: float) -> float:
    """The secant modulus. Unloading aims at the origin."""
    widest = max(axis.strain, opened)
    if widest * concrete.modulus <= fct:
        return concrete.modulus
    energy = concrete.fracture_energy / math.sqrt(axis.band_squared)
    stress = tension_envelope(concrete.tension, widest, fct, concrete.modulus, energy)
    if axis.reserve > 0.0:  # Bars stiffen the concrete between cracks, as far as they can carry it over a crack.
        stiffened = fct / (1.0 + math.sqrt(traits.stiffening_decay * widest))
        stress = max(stress, min(stiffened, axis.reserve * widest / max(axis.strain, 1e-12)))
    return stress / widest


@inlined
def _compression(concrete: Concrete, axis: Axis, lateral: float, crushed: float) -> tuple[float, float]:
    """The secant modulus, and the one to iterate with."""
    strength, peak = concrete.fc, concrete.peak_strain
    if lateral < 0.0:  # Kupfer's biaxial strength, as given by Gino 2019, (2.17).
        ratio = max(axis.strain, lateral) / min(axis.strain, lateral)
        gain = (1.0 + 3.65 * ratio) / (1.0 + ratio) ** 2
        strength, peak = strength * gain, peak * gain
    else:
        strength *= max(concrete.least_strut_strength, 1.0 / (1.0 + concrete.lateral_softening * lateral))
    deepest = max(-axis.strain, crushed, 1e-12)
    per_peak, ductility = 1.0 / peak, 1.0
    if deepest > peak:
        ductility = concrete.crushing_energy / (math.sqrt(axis.band_squared) * concrete.fc * concrete.peak_strain)
    share, slope = compression_envelope(
        concrete.compression, deepest * per_peak, concrete.shape, concrete.curve_end, ductility
    )
    secant = strength * share / deepest
    return secant, secant if -axis.strain < crushed else max(strength * slope * per_peak, SOFTENED_MODULUS * secant)


@inlined
def _normal(
    concrete: Concrete, traits: Traits, axis: Axis, lateral: float, opened: float, crushed: float, fct: float
) -> tuple[float, float]:
    """Stress along one axis, and the modulus to iterate with."""
    if axis.strain < 0.0:
        secant, modulus = _compression(concrete, axis, lateral, crushed)
    else:
        secant = modulus = _tension(concrete, traits, axis, opened, fct)
    return secant * axis.strain, modulus


@compiled
def _interlock(fc: float, aggregate: float, width: float) -> float:
    """The shear that a crack carries by its roughness. Its faces part at half the size of the aggregate."""
    contact = max(0.0, 1.0 - 2.0 * width / aggregate)
    return contact * 0.18 * math.sqrt(fc) / (0.31 + 24.0 * width / (aggregate + 16.0))


@compiled
def _fixed_shear_modulus(concrete: Concrete, width: float, shear_strain: float, band: float) -> float:
    """Secant shear modulus along a fixed crack, after Cosma 2018, (17) and (50)."""
    elastic = 0.5 * concrete.modulus
    if concrete.cracks == FIXED_CONSTANT:
        return SHEAR_RETENTION * elastic
    openness = min(1.0, 2.0 * width / concrete.aggregate)
    if concrete.cracks == FIXED_VARIABLE:
        return (1.0 - openness) * elastic
    width = max(width, 1e-4)
    reference = 0.27 * concrete.fc
    knee = concrete.fc * width / (0.366 * concrete.fc + 3.333) + concrete.fc / 110.0
    a3, a4, ratio = 2.45 / reference, max(0.0, 2.44 * (1.0 - 4.0 / reference)), knee / width
    limit = reference * (1.0 - math.sqrt(openness)) * ratio * (a3 + a4 * ratio**3) / (1.0 + a4 * ratio**4)
    return min(elastic, min(limit, 0.5 * concrete.fc) * band / max(knee, abs(shear_strain) * band))


@inlined
def concrete_stress(
    concrete: Concrete,
    traits: Traits,
    memory: Memory,
    normal: tuple[float, float],
    across: Axis,
    along: Axis,
    shear_strain: float,
    clamping: float,
) -> tuple[tuple[float, float, float], tuple[float, float, float], Memory]:
    """Stresses, iteration moduli and new memory in the axes of the crack: across it, along it, and in shear.

    `clamping` is the reserve of the steel across the first crack.
    """
    opened, crushed = max(memory.opened, across.strain), max(memory.crushed, -along.strain)
    # Compression along the crack lowers the tensile strength: Gino 2019, (2.21).
    fct = traits.fct * max(LEAST_TENSILE_STRENGTH, 1.0 - crushed * (0.95 * concrete.modulus / concrete.fc))
    across_stress, across_modulus = _normal(
        concrete, traits, across, along.strain, memory.opened, memory.crushed_across, fct
    )
    along_stress, along_modulus = _normal(
        concrete, traits, along, across.strain, memory.opened_along, memory.crushed, fct
    )
    crack, shear_stress, elastic = (memory.crack_cos, memory.crack_sin), 0.0, 0.5 * concrete.modulus
    if concrete.cracks != ROTATING and has_cracked(memory):
        band = math.sqrt(across.band_squared)
        width = max(0.0, across.strain - across_stress / concrete.modulus) * band
        # Crushed concrete has no crack left that could carry shear.
        soundness = min(1.0, -along_stress / (concrete.least_strut_strength * concrete.fc))
        shear_modulus = _fixed_shear_modulus(concrete, width, shear_strain, band)
        shear_modulus *= max(0.0, soundness) if crushed > concrete.peak_strain else 1.0
        shear_stress = shear_modulus * shear_strain
    else:
        if has_cracked(memory) and traits.crack_spacing > 0.0 and across.strain > 1e-9:
            # Once the axes have turned, shear on the first crack is a tension across the new one. It lasts only
            # while steel that has not yielded holds the faces together.
            turn = abs(normal[1] * crack[0] - normal[0] * crack[1])
            tension = turn * _interlock(concrete.fc, concrete.aggregate, opened * traits.crack_spacing)
            added = min(tension, clamping, max(0.0, fct - across_stress)) / opened
            across_stress, across_modulus = across_stress + added * across.strain, across_modulus + added
        shear_modulus = 0.5 * (across_stress - along_stress + 1e-9 * elastic) / (across.strain - along.strain + 5e-10)
        shear_modulus = min(elastic, max(shear_modulus, 0.25 * min(across_modulus, along_modulus)))
        if not has_cracked(memory) and opened * concrete.modulus > fct:
            crack = normal
    opened_along, crushed_across = max(memory.opened_along, along.strain), max(memory.crushed_across, -across.strain)
    return (
        (across_stress, along_stress, shear_stress),
        (across_modulus, along_modulus, shear_modulus),
        Memory(opened, opened_along, crushed, crushed_across, crack[0], crack[1]),
    )
