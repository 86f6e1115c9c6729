"""Reinforcing steel: linear, then hardening to its strength, then ruptured."""

from rcverify.engine.compiled import inlined

RUPTURE_RAMP = 0.25
"""The stress falls to zero over this share of the ultimate strain, so that the path past rupture can be followed."""


@inlined
def steel_envelope(strain: float, fy: float, fu: float, eps_u: float, modulus: float) -> float:
    """Stress at a strain that grows from zero. Only tension ruptures."""
    size = abs(strain)
    yield_strain = fy / modulus
    if size <= yield_strain:
        return modulus * strain
    if size <= eps_u:
        stress = fy + (fu - fy) * (size - yield_strain) / (eps_u - yield_strain)
    elif strain > 0.0:
        stress = fu * max(0.0, 1.0 - (size - eps_u) / (RUPTURE_RAMP * eps_u))
    else:
        stress = fu
    return stress if strain > 0.0 else -stress


@inlined
def steel_stress(strain: float, extreme: float, fy: float, fu: float, eps_u: float, modulus: float) -> float:
    """Stress with elastic unloading from `extreme`, the strain of largest magnitude reached so far."""
    if abs(strain) >= abs(extreme) or abs(extreme) <= fy / modulus:
        return steel_envelope(strain, fy, fu, eps_u, modulus)
    reached = steel_envelope(extreme, fy, fu, eps_u, modulus)
    limit = abs(reached)
    return min(limit, max(-limit, reached + modulus * (strain - extreme)))
