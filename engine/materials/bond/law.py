"""Slip in, bond stress out. Both senses of slip are alike, and unloading aims at the origin."""

from typing import NamedTuple

from rcverify.engine.compiled import compiled

EXPONENT = 0.4
LINEAR_SLIP = 0.005
"""In mm. The code's curve starts with an infinite slope, so up to this slip its chord is taken."""
SOFTENED_MODULUS = 0.3
"""Share of the secant modulus with which bond is iterated past its strength."""
_LEAST_STRESS = 1e-3
"""Share of the strength that keeps a loose bar in place in an iteration. It carries no force."""


class Bond(NamedTuple):
    """The stress rises to `strength` at `slip_1`, stays up to `slip_2`, and falls to `friction` at `slip_3`."""

    strength: float
    friction: float
    slip_1: float
    slip_2: float
    slip_3: float


@compiled
def response(bond: Bond, extreme: float, slip: float) -> tuple[float, float]:
    """The stress, and the modulus to iterate with. `extreme` is the slip of largest magnitude so far."""
    most = max(abs(slip), abs(extreme), min(LINEAR_SLIP, bond.slip_1))
    if most <= bond.slip_1:
        secant = bond.strength * (most / bond.slip_1) ** EXPONENT / most
        return secant * slip, secant
    fallen = min(1.0, max(0.0, (most - bond.slip_2) / (bond.slip_3 - bond.slip_2)))
    secant = (bond.strength + fallen * (bond.friction - bond.strength)) / most
    modulus = secant if abs(slip) < most else SOFTENED_MODULUS * secant
    return secant * slip, max(modulus, _LEAST_STRESS * bond.strength / most)
