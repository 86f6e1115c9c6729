"""Smeared cracks in plane stress: total strain in, stress out. Poisson's ratio is zero.

A direction at the angle a is held as (cos 2a, sin 2a), so that no trigonometry is needed.
"""

import math

from rcverify.engine.materials.concrete_law import compression_envelope, stiffening_envelope, tension_envelope
from rcverify.engine.membrane.layout import FIXED_CONSTANT, FIXED_VARIABLE, ROTATING, Concrete, Memory
from rcverify.engine.solution.compiled import compiled, inlined

SHEAR_RETENTION = 0.2
LEAST_MODULUS = 1e-5
"""Share of the elastic modulus that is always left for the iteration matrix; it carries no stress."""


@compiled
def crack_axes(concrete: Concrete, memory: Memory, ex: float, ey: float, gxy: float) -> tuple[float, float]:
    """The normal of the crack: the major principal strain, unless a fixed crack has formed."""
    if concrete.cracks != ROTATING and (memory.crack_cos != 0.0 or memory.crack_sin != 0.0):
        return memory.crack_cos, memory.crack_sin
    diameter = math.sqrt((ex - ey) ** 2 + gxy**2)
    if diameter < 1e-20:
        return 1.0, 0.0
    return (ex - ey) / diameter, gxy / diameter


@inlined
def _tension(
    concrete: Concrete, strain: float, opened: float, fct: float, band: float, reserve: float
) -> tuple[float, float]:
    """Stress, and the modulus to iterate with. Unloading aims at the origin."""
    widest = max(strain, opened)
    energy = concrete.fracture_energy / band
    fct = min(fct, math.sqrt(energy * concrete.modulus))  # A coarse cell must not snap back.
    if widest * concrete.modulus <= fct:
        return concrete.modulus * strain, concrete.modulus
    secant = tension_envelope(concrete.tension, widest, fct, concrete.modulus, energy) / widest
    if reserve > secant * strain:
        stiffened = stiffening_envelope(widest, fct * concrete.tune[5]) / widest
        secant = max(secant, min(stiffened, reserve / max(strain, 1e-12)))
    return secant * strain, secant * (concrete.tune[1] if strain >= opened else 1.0)


@inlined
def _compression(
    concrete: Concrete, strain: float, crushed: float, gain: float, loss: float, band: float
) -> tuple[float, float]:
    """Magnitude of stress, and the modulus to iterate with. `gain` scales stress and strain, `loss` only stress."""
    strength, peak = concrete.fc * gain, concrete.peak_strain * gain
    deepest = max(strain, crushed, 1e-12)
    ductility = concrete.crushing_energy / (band * concrete.fc * concrete.peak_strain)
    share, slope = compression_envelope(
        concrete.compression, deepest / peak, concrete.shape, concrete.curve_end, ductility
    )
    secant = loss * strength * share / deepest
    if strain < crushed:
        return secant * strain, secant
    return secant * strain, max(loss * strength * slope / peak, concrete.tune[0] * secant)


@compiled
def _crack_shear_modulus(concrete: Concrete, width: float, slip: float, band: float) -> float:
    """Secant shear modulus along a fixed crack, after Cosma 2018, (17) and (50)."""
    elastic = 0.5 * concrete.modulus
    if concrete.cracks == FIXED_CONSTANT:
        return SHEAR_RETENTION * elastic
    openness = min(1.0, 2.0 * width / max(concrete.aggregate, 1e-3))
    if concrete.cracks == FIXED_VARIABLE:
        return (1.0 - openness) * elastic
    width = max(width, 1e-4)
    reference = 0.27 * concrete.fc
    knee = concrete.fc * width / (0.366 * concrete.fc + 3.333) + concrete.fc / 110.0
    a3, a4, ratio = 2.45 / reference, max(0.0, 2.44 * (1.0 - 4.0 / reference)), knee / width
    limit = reference * (1.0 - math.sqrt(openness)) * ratio * (a3 + a4 * ratio**3) / (1.0 + a4 * ratio**4)
    return min(elastic, min(limit, 0.5 * concrete.fc) * band / max(knee, slip))


@inlined
def concrete_stress(
    concrete: Concrete,
    memory: Memory,
    strain: tuple[float, float, float],
    axes: tuple[float, float],
    bands: tuple[float, float],
    reserves: tuple[float, float],
    confinement: float,
) -> tuple[tuple[float, float, float], tuple[float, float, float], Memory]:
    """Stress, iteration moduli and new memory, in the axes of the crack: across it, along it, and shear.

    `reserves` is the tension that the steel can still take over from the concrete at a crack in each axis.
    """
    across, along, shear = strain
    tune = concrete.tune
    opened, opened_across, crushed, crushed_across, crack_cos, crack_sin = memory
    fct = concrete.fct
    if along < 0.0:
        gain, loss = confinement, 1.0
        if across < 0.0:  # Kupfer's biaxial strength, as given by Gino 2019, (2.17).
            ratio = max(across, along) / min(across, along)
            gain = max(gain, (1.0 + 3.65 * ratio) / (1.0 + ratio) ** 2)
        else:
            lateral = across * (bands[0] / tune[15]) ** tune[14] if tune[14] != 0.0 else across
            loss = min(1.0, max(tune[4], 1.0 / (tune[2] + tune[3] * lateral)))
        size, along_modulus = _compression(concrete, -along, crushed, gain, loss, bands[1])
        if tune[6] > 0.0 and (crack_cos != 0.0 or crack_sin != 0.0):
            turn_cos = axes[0] * crack_cos + axes[1] * crack_sin
            turn_sin = abs(axes[1] * crack_cos - axes[0] * crack_sin)
            width = max(0.0, 0.5 * (across + along) + 0.5 * (across - along) * turn_cos) * bands[0] * tune[8]
            cohesion = tune[6] * 0.18 * math.sqrt(concrete.fc) / (0.31 + 24.0 * width / (concrete.aggregate + 16.0))
            cohesion += tune[10] * confinement_steel(reserves)
            demand = 0.5 * size * (turn_sin - tune[7] * (1.0 - turn_cos))
            if demand > cohesion:
                size *= cohesion / demand
                along_modulus *= cohesion / demand
        along_stress = -size
        crushed = max(crushed, -along)
        fct *= max(0.2, 1.0 - tune[11] * min(1.0, concrete.modulus * crushed / concrete.fc))
    else:
        gain = confinement
        along_stress, along_modulus = _tension(concrete, along, opened_across, fct, bands[1], reserves[1])
        opened_across = max(opened_across, along)
    if across < 0.0:
        size, across_modulus = _compression(concrete, -across, crushed_across, gain, 1.0, bands[0])
        across_stress = -size
        crushed_across = max(crushed_across, -across)
    else:
        across_stress, across_modulus = _tension(concrete, across, opened, fct, bands[0], reserves[0])
        opened = max(opened, across)

    is_cracked = opened * concrete.modulus > fct
    was_fixed = crack_cos != 0.0 or crack_sin != 0.0
    if concrete.cracks != ROTATING and was_fixed:
        width = max(0.0, across - across_stress / concrete.modulus) * bands[0]
        shear_modulus = _crack_shear_modulus(concrete, width, abs(shear) * bands[0], bands[0])
        shear_modulus *= max(0.0, min(1.0, along_modulus / (0.1 * concrete.modulus))) if along < 0.0 else 1.0
        shear_stress = shear_modulus * shear
    else:
        shear_stress = 0.0
        shear_modulus = 0.5 * max(across_modulus, along_modulus)
        if across - along > 1e-9:
            shear_modulus = 0.5 * (across_stress - along_stress) / (across - along)
            shear_modulus = min(0.5 * concrete.modulus, max(shear_modulus, 0.25 * min(across_modulus, along_modulus)))
    if is_cracked and not was_fixed and (concrete.cracks != ROTATING or opened * bands[0] > tune[9]):
        crack_cos, crack_sin = axes
    least = LEAST_MODULUS * concrete.modulus
    return (
        (across_stress, along_stress, shear_stress),
        (max(across_modulus, least), max(along_modulus, least), max(shear_modulus, least)),
        Memory(opened, opened_across, crushed, crushed_across, crack_cos, crack_sin),
    )


@inlined
def confinement_steel(reserves: tuple[float, float]) -> float:
    return 0.0
