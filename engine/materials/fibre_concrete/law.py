"""Stress and tangent on any `Curve`. `response` changes nothing; `remember` follows once a strain is accepted."""

from typing import NamedTuple

from rcverify.engine.compiled import inlined
from rcverify.engine.materials.compression import en1992

_rising = inlined(en1992.curve)


class Curve(NamedTuple):
    """In compression: straight, then rising as EN 1992-1-1:2004 (3.14), then a parabola. Tension falls linearly."""

    modulus: float
    strength: float
    linear_strain: float
    peak_strain: float
    softening_range: float
    """From the peak to no stress. Zero lets the rising formula go on instead."""
    crack_strain: float = 0.0
    open_strain: float = 0.0


class Constants(NamedTuple):
    """A `Curve` in the form that `response` takes, worked out once for an analysis."""

    modulus: float
    linear_strain: float
    peak_strain: float
    per_rising_range: float
    rise: float
    shape: float
    softens_from: float
    per_softening_range: float
    softening_stress: float
    crack_strain: float
    open_strain: float
    opening_slope: float


class Memory(NamedTuple):
    """The largest and the least strain so far."""

    most: float
    least: float


def constants_of(curve: Curve) -> Constants:
    modulus, strength, linear, peak, softening_range, crack, opened = curve
    rise = strength - modulus * linear
    shape = modulus * (peak - linear) / rise
    return Constants(
        modulus=modulus,
        linear_strain=linear,
        peak_strain=peak,
        per_rising_range=1.0 / (peak - linear),
        rise=rise,
        shape=shape,
        softens_from=peak if softening_range > 0.0 else linear + shape * (peak - linear),
        per_softening_range=1.0 / max(softening_range, 1e-12),
        softening_stress=strength if softening_range > 0.0 else 0.0,
        crack_strain=crack,
        open_strain=opened,
        opening_slope=modulus * crack / max(opened - crack, 1e-12),
    )


@inlined
def response(curve: Constants, memory: Memory, strain: float) -> tuple[float, float]:
    """Before a peak, unloading retraces the curve. After it, unloading aims at the origin.

    Every branch is worked out and one is chosen, which lets the compiler treat several fibres at once.
    """
    is_compressed, has_crushed = strain <= 0.0, memory.least < -curve.peak_strain
    unloads = (is_compressed & has_crushed & (strain > memory.least)) | ((strain > 0.0) & (strain < memory.most))
    reached = (memory.least if is_compressed else memory.most) if unloads else strain

    past_linear = min(max(-reached, curve.linear_strain), curve.softens_from) - curve.linear_strain
    share, slope = _rising(past_linear * curve.per_rising_range, curve.shape)
    stress = -curve.modulus * curve.linear_strain - curve.rise * share
    tangent = curve.rise * curve.per_rising_range * slope

    softened = min((-reached - curve.softens_from) * curve.per_softening_range, 1.0)
    falling = -2.0 * curve.softening_stress * softened * curve.per_softening_range if softened < 1.0 else 0.0
    stress = -curve.softening_stress * (1.0 - softened * softened) if softened > 0.0 else stress
    tangent = falling if softened > 0.0 else tangent

    elastic, bridging = curve.modulus * reached, curve.opening_slope * max(curve.open_strain - reached, 0.0)
    opening = -curve.opening_slope if bridging > 0.0 else 0.0
    is_elastic, is_cracked = (reached >= -curve.linear_strain) & (elastic <= bridging), elastic > bridging
    stress = elastic if is_elastic else (bridging if is_cracked else stress)
    tangent = curve.modulus if is_elastic else (opening if is_cracked else tangent)

    secant = stress / (reached if unloads else 1.0)
    return (secant * strain if unloads else stress), (secant if unloads else tangent)


@inlined
def remember(memory: Memory, strain: float) -> Memory:
    return Memory(max(memory.most, strain), min(memory.least, strain))
