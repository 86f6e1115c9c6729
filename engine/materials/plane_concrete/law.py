"""Total strain in, stress out. Unloading aims at the origin. Poisson's ratio acts outside it, in poisson.py."""

import math
from typing import NamedTuple

from rcverify.engine.compiled import compiled
from rcverify.engine.materials.compression.table import compression_curve
from rcverify.engine.materials.crack_shear import roughness
from rcverify.engine.materials.crack_shear.crack import Crack
from rcverify.engine.materials.crack_shear.table import fixed_shear_modulus
from rcverify.engine.materials.plane_concrete.axes import (
    Direction,
    Stiffness,
    Strain,
    Stress,
    from_crack_axes,
    in_crack_axes,
    major_direction,
)
from rcverify.engine.materials.plane_concrete.reserve import Reserve, most_across, most_along, most_shear, with_tie
from rcverify.engine.materials.tension.table import strength_left

ROTATING = -1
LEAST_TENSILE_STRENGTH = 0.2
SOFTENED_MODULUS = 0.3
"""Share of the secant modulus with which concrete is iterated near and past its compressive peak."""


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
    poisson: float
    tension: int
    compression: int
    cracks: int
    """These three are places in the tables of laws. Cracks that are not fixed are `ROTATING`."""


class Cracking(NamedTuple):
    """How one cell cracks, which depends on its size and its steel."""

    fct: float
    stiffening_decay: float
    crack_spacing: float
    """Zero without web steel."""
    band_mean: float
    band_cos: float
    band_sin: float
    """The squared width of the cell along a `Direction` is band_mean + band_cos cos + band_sin sin."""
    missing_steel: float
    missing_cos: float
    missing_sin: float
    """The share of the minimum steel that is missing in the weakest `Direction`, where other steel crosses it."""


class Memory(NamedTuple):
    """The largest and the least strain so far on each axis of the crack, and the first crack's normal."""

    most_across: float
    least_across: float
    most_along: float
    least_along: float
    crack_cos: float
    crack_sin: float
    """Both are zero before cracking."""


class _Axis(NamedTuple):
    """Across the crack or along it."""

    strain: float
    most: float
    least: float
    band_squared: float


@compiled
def _has_cracked(memory: Memory) -> bool:
    return memory.crack_cos != 0.0 or memory.crack_sin != 0.0


@compiled
def crack_normal(concrete: Concrete, memory: Memory, strain: Strain) -> Direction:
    """That of the major principal strain, unless a fixed crack has formed."""
    if concrete.cracks != ROTATING and _has_cracked(memory):
        return Direction(memory.crack_cos, memory.crack_sin)
    return major_direction(strain)


@compiled
def _in_tension(concrete: Concrete, cracking: Cracking, axis: _Axis, fct: float, reserve: float) -> float:
    """The secant modulus. The area under the curve is the fracture energy per band width."""
    widest = max(axis.strain, axis.most)
    if widest * concrete.modulus <= fct:
        return concrete.modulus
    crack_strain = fct / concrete.modulus
    softening_area = concrete.fracture_energy / math.sqrt(axis.band_squared) - 0.5 * fct * crack_strain
    stress = fct * strength_left(concrete.tension, (widest - crack_strain) * fct / softening_area)
    if reserve > 0.0:  # Bars stiffen the concrete between cracks, as far as they can carry it over a crack.
        stiffened = fct / (1.0 + math.sqrt(cracking.stiffening_decay * widest))
        stress = max(stress, min(stiffened, reserve * widest / max(axis.strain, 1e-12)))
    return stress / widest


@compiled
def _in_compression(concrete: Concrete, axis: _Axis, lateral: float) -> tuple[float, float]:
    """The secant modulus, and the one to iterate with."""
    strength, per_peak = concrete.fc, 1.0 / concrete.peak_strain
    if lateral < 0.0:  # Kupfer's biaxial strength, as given by Gino 2019, (2.17).
        biaxiality = max(axis.strain, lateral) / min(axis.strain, lateral)
        gain = (1.0 + 3.65 * biaxiality) / (1.0 + biaxiality) ** 2
        strength, per_peak = strength * gain, 1.0 / (concrete.peak_strain * gain)
    else:
        strength *= max(concrete.least_strut_strength, 1.0 / (1.0 + concrete.lateral_softening * lateral))
    deepest = min(axis.strain, axis.least, -1e-12)
    ratio = -deepest * per_peak
    share, slope = compression_curve(concrete.compression, min(ratio, concrete.curve_end), concrete.shape)
    if ratio > concrete.curve_end:  # A parabola follows, whose area is the crushing energy per band width.
        area = concrete.crushing_energy / (math.sqrt(axis.band_squared) * concrete.fc * concrete.peak_strain)
        fallen = (ratio - concrete.curve_end) * share / (1.5 * area)
        share, slope = share * max(0.0, 1.0 - fallen * fallen), 0.0
    secant = -strength * share / deepest
    return secant, secant if axis.strain > axis.least else max(strength * slope * per_peak, SOFTENED_MODULUS * secant)


@compiled
def _on_axis(
    concrete: Concrete, cracking: Cracking, axis: _Axis, lateral: float, fct: float, reserve: float
) -> tuple[float, float]:
    """The stress, and the modulus to iterate with."""
    if axis.strain < 0.0:
        secant, modulus = _in_compression(concrete, axis, lateral)
    else:
        secant = modulus = _in_tension(concrete, cracking, axis, fct, reserve)
    return secant * axis.strain, modulus


@compiled
def _fixed_crack_modulus(
    concrete: Concrete, across: _Axis, shear_strain: float, stresses: tuple[float, float], least_along: float
) -> float:
    """In shear. Crushed concrete has no crack left that could carry any."""
    band = math.sqrt(across.band_squared)
    width = max(0.0, across.strain - stresses[0] / concrete.modulus) * band
    crack = Crack(width, shear_strain, band, 0.5 * concrete.modulus, concrete.fc, concrete.aggregate)
    modulus: float = fixed_shear_modulus(concrete.cracks, crack)
    if least_along < -concrete.peak_strain:
        modulus *= max(0.0, min(1.0, -stresses[1] / (concrete.least_strut_strength * concrete.fc)))
    return modulus


@compiled
def response(
    concrete: Concrete, cracking: Cracking, memory: Memory, strain: Strain, normal: Direction, reserve: Reserve
) -> tuple[Stress, Stiffness, Memory]:
    """At a trial strain, with the memory that would follow from it."""
    across_strain, along_strain, shear_strain = in_crack_axes(strain, normal)
    skew = cracking.band_cos * normal.cos + cracking.band_sin * normal.sin
    across = _Axis(across_strain, memory.most_across, memory.least_across, cracking.band_mean + skew)
    along = _Axis(along_strain, memory.most_along, memory.least_along, cracking.band_mean - skew)
    opened, crushed = max(across.most, across.strain), min(along.least, along.strain)
    # Compression along the crack lowers the tensile strength: Gino 2019, (2.21).
    fct = cracking.fct * max(LEAST_TENSILE_STRENGTH, 1.0 + crushed * (0.95 * concrete.modulus / concrete.fc))
    first_crack, has_cracked = Direction(memory.crack_cos, memory.crack_sin), _has_cracked(memory)
    whole, interlock, along_limit = reserve, 0.0, 0.0
    if cracking.crack_spacing + cracking.missing_steel > 0.0 and opened * concrete.modulus > fct:
        interlock = roughness.shear_strength(concrete.fc, concrete.aggregate, opened * cracking.crack_spacing)
        # Rough cracks stand in for missing steel, as in a beam without links, but never add to steel that is there.
        missing = Direction(cracking.missing_cos, cracking.missing_sin)
        whole = with_tie(reserve, cracking.missing_steel * min(interlock, fct), missing, normal, first_crack)
    if along.strain > 0.0:
        along_limit = min(reserve.along, most_along(whole))
    along_stress, along_modulus = _on_axis(concrete, cracking, along, across.strain, fct, along_limit)
    limit = most_across(whole, min(along_stress, along_limit))
    across_stress, across_modulus = _on_axis(concrete, cracking, across, along.strain, fct, min(reserve.across, limit))
    if concrete.cracks != ROTATING and has_cracked:
        shear_modulus = _fixed_crack_modulus(concrete, across, shear_strain, (across_stress, along_stress), crushed)
        if cracking.crack_spacing > 0.0:  # Not without web steel, where the check would leave no retention at all.
            # Slip at this limit strains no steel, so only the loss of contact can end it.
            contact = roughness.contact(concrete.aggregate, abs(shear_strain) * math.sqrt(across.band_squared))
            most = contact * most_shear(whole, across_stress, along_stress, shear_strain)
            shear_modulus = min(shear_modulus, most / max(abs(shear_strain), 1e-30))
        shear_stress = shear_modulus * shear_strain
    else:
        if has_cracked and cracking.crack_spacing > 0.0 and across.strain > 1e-9:
            # Once the axes have turned, shear on the first crack is a tension across the new one. It lasts only
            # while steel that has not yielded holds the faces together.
            turn = abs(normal.sin * first_crack.cos - normal.cos * first_crack.sin)
            room = max(0.0, min(fct, limit) - across_stress)
            added = min(turn * interlock, reserve.across_first_crack, room) / opened
            across_stress, across_modulus = across_stress + added * across.strain, across_modulus + added
        elastic = 0.5 * concrete.modulus
        coaxial = 0.5 * (across_stress - along_stress + 1e-9 * elastic) / (across.strain - along.strain + 5e-10)
        shear_stress, shear_modulus = 0.0, min(elastic, max(coaxial, 0.25 * min(across_modulus, along_modulus)))
        if not has_cracked and opened * concrete.modulus > fct:
            first_crack = normal
    closed, opened_along = min(across.least, across.strain), max(along.most, along.strain)
    return (
        from_crack_axes(across_stress, along_stress, shear_stress, normal),
        Stiffness(across_modulus, along_modulus, shear_modulus, normal.cos, normal.sin),
        Memory(opened, closed, opened_along, crushed, first_crack.cos, first_crack.sin),
    )
