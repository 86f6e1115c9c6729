"""Uniaxial laws of the fibres, compression positive.

A law is two functions. `*_response` gives stress and tangent at a trial strain and changes nothing; `*_remember`
gives the history variables after a strain has been accepted. Nothing outside this file and section.py's calls to it
knows what they mean, so cyclic laws can take their place.
"""

from rcverify.engine.compiled import inlined
from rcverify.engine.materials.steel_law import steel_stress
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.layout import Floats

Curve = tuple[float, float, float, float, float, float, float, float, float, float, float]
_STRAIN_PROBE = 1e-9


@inlined
def concrete_curve(row: Floats) -> Curve:
    """The constants of one curve, worked out once for all the fibres that share it."""
    modulus, strength = row[at.MODULUS], row[at.STRENGTH]
    linear, peak = row[at.LINEAR_STRAIN], row[at.PEAK_STRAIN]
    crack, opened = row[at.CRACK_STRAIN], row[at.OPEN_STRAIN]
    rise = strength - modulus * linear
    shape = modulus * (peak - linear) / rise
    # Without a softening range, the rising formula goes on past the peak, as EN 1992 has it.
    softens_from = peak if row[at.SOFTENING_RANGE] > 0.0 else linear + shape * (peak - linear)
    per_softening = 1.0 / max(row[at.SOFTENING_RANGE], 1e-12)
    top = strength if row[at.SOFTENING_RANGE] > 0.0 else 0.0
    opening_slope = modulus * crack / max(opened - crack, 1e-12)
    per_rise = 1.0 / (peak - linear)
    return modulus, linear, peak, per_rise, rise, shape, softens_from, per_softening, top, opened, opening_slope


@inlined
def concrete_response(strain: float, most: float, least: float, curve: Curve) -> tuple[float, float]:
    """Before a peak, unloading retraces the curve. After it, unloading aims at the origin.

    Every branch is worked out and one is chosen, which lets the compiler treat several fibres at once.
    """
    modulus, linear, peak, per_rise, rise, shape, softens_from, per_softening, top, opened, opening_slope = curve
    unloads = ((strain >= 0.0) & (most > peak) & (strain < most)) | ((strain < 0.0) & (strain > least))
    reached = (most if strain >= 0.0 else least) if unloads else strain

    eta = (min(max(reached, linear), softens_from) - linear) * per_rise
    inverse = 1.0 / max(1.0 + (shape - 2.0) * eta, 1e-9)
    ratio = (shape - eta) * eta * inverse
    stress = modulus * linear + rise * ratio
    tangent = rise * per_rise * (shape - 2.0 * eta - ratio * (shape - 2.0)) * inverse

    softened = min((reached - softens_from) * per_softening, 1.0)
    falling = -2.0 * top * softened * per_softening if softened < 1.0 else 0.0
    stress = top * (1.0 - softened * softened) if softened > 0.0 else stress
    tangent = falling if softened > 0.0 else tangent

    bridging = -opening_slope * max(opened + reached, 0.0)
    elastic = (reached <= linear) & (modulus * reached >= bridging)
    cracked = modulus * reached < bridging
    stress = modulus * reached if elastic else (bridging if cracked else stress)
    tangent = modulus if elastic else ((-opening_slope if bridging < 0.0 else 0.0) if cracked else tangent)

    secant = stress / (reached if unloads else 1.0)
    return (secant * strain if unloads else stress), (secant if unloads else tangent)


@inlined
def concrete_remember(strain: float, most: float, least: float) -> tuple[float, float]:
    return max(most, strain), min(least, strain)


@inlined
def steel_response(strain: float, history: Floats, row: Floats) -> tuple[float, float]:
    """The path ends where a bar ruptures, so a trial strain beyond that only has to keep the stress."""
    fy, fu, eps_u, modulus = row[at.YIELD], row[at.ULTIMATE], row[at.RUPTURE_STRAIN], row[at.STEEL_MODULUS]
    if max(abs(strain), abs(history[0])) * modulus <= fy:
        return modulus * strain, modulus
    probe = _STRAIN_PROBE if strain > 0.0 else -_STRAIN_PROBE
    stress = -steel_stress(-max(strain, -eps_u), -history[0], fy, fu, eps_u, modulus)
    further = -steel_stress(-max(strain + probe, -eps_u), -history[0], fy, fu, eps_u, modulus)
    return stress, (further - stress) / probe


@inlined
def steel_remember(strain: float, history: Floats) -> None:
    if abs(strain) > abs(history[0]):
        history[0] = strain
