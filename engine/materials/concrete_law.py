"""Uniaxial curves of concrete, regularised by the width of the band in which it softens. All values are magnitudes."""

import math

from rcverify.engine.compiled import compiled

BRITTLE, LINEAR, EXPONENTIAL, HORDIJK, PLASTIC = range(5)
PARABOLA, EN1992, THORENFELDT = range(3)

# "Brittle" keeps a twentieth of the fracture energy, since a vertical drop has no state of equilibrium.
BRITTLE_SHARE = 0.05
_HORDIJK_END = 28.0 * math.exp(-6.93)


@compiled
def tension_envelope(curve: int, strain: float, fct: float, modulus: float, energy: float) -> float:
    """Stress at a growing tensile strain. The area under the curve is `energy`, the fracture energy per band width."""
    cracking = fct / modulus
    if strain <= cracking:
        return modulus * strain
    if curve == PLASTIC:
        return fct
    softening_area = energy - 0.5 * fct * cracking
    opening = (strain - cracking) * fct / softening_area
    if curve == EXPONENTIAL:
        return fct * math.exp(-opening) if opening < 20.0 else 0.0
    if curve == HORDIJK:  # As given by Cosma 2018, (15).
        share = min(opening / 5.136, 1.0)
        return fct * max(0.0, (1.0 + 27.0 * share**3) * math.exp(-6.93 * share) - share * _HORDIJK_END)
    if curve == BRITTLE:
        opening /= BRITTLE_SHARE
    return fct * max(0.0, 1.0 - 0.5 * opening)


@compiled
def compression_envelope(curve: int, ratio: float, shape: float, end: float, ductility: float) -> tuple[float, float]:
    """Stress over strength, and its slope, at `ratio` times the peak strain.

    `shape` is the initial over the secant modulus at the peak. The named curve holds up to `end` times the peak
    strain. A parabola follows, whose area is `ductility`: the crushing energy per band width, strength and peak strain.
    """
    reached = min(ratio, end)
    if curve == THORENFELDT:  # Gino 2019, (2.15), with the exponent that gives the concrete's own modulus.
        exponent = shape / (shape - 1.0)
        power = reached**exponent
        divisor = exponent - 1.0 + power
        stress = exponent * reached / divisor
        slope = exponent * (exponent - 1.0) * (1.0 - power) / divisor**2
    elif curve == EN1992:
        divisor = 1.0 + (shape - 2.0) * reached
        stress = (shape - reached) * reached / divisor
        slope = (shape - 2.0 * reached - (shape - 2.0) * stress) / divisor
    else:  # Straight, then a parabola that meets the line with the same slope.
        straight = max(0.0, 2.0 / shape - 1.0)
        if reached <= straight:
            return shape * reached, shape
        rise = 1.0 - shape * straight
        left = (1.0 - reached) / (1.0 - straight)
        stress = 1.0 - rise * left * left
        slope = 2.0 * rise * left / (1.0 - straight)
    if ratio <= end:
        return stress, slope
    fallen = (ratio - end) * stress / (1.5 * ductility)
    return stress * max(0.0, 1.0 - fallen * fallen), 0.0
