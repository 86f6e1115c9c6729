"""Reinforcing steel: linear, then hardening to its strength, then ruptured.

Both solvers take the same stress from it. They differ in the modulus with which they iterate.
"""

from typing import NamedTuple

from rcverify.engine.compiled import inlined
from rcverify.engine.results.material_set import SteelValues

RUPTURE_RAMP = 0.25
"""The stress falls to zero over this share of the ultimate strain, so that the path past rupture can be followed."""
YIELDED_MODULUS = 0.1
"""Share of the secant modulus with which plane stress iterates while steel yields."""
_STRAIN_PROBE = 1e-9


class Steel(NamedTuple):
    fy: float
    fu: float
    eps_u: float
    modulus: float


class Memory(NamedTuple):
    extreme: float
    """The strain of largest magnitude so far."""


def steel_of(values: SteelValues) -> Steel:
    return Steel(values.fy, values.fu, values.eps_u, values.Es)


@inlined
def _envelope(steel: Steel, strain: float) -> float:
    """Stress at a strain that grows from zero. Only tension ruptures."""
    fy, fu, eps_u, modulus = steel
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
def stress_at(steel: Steel, memory: Memory, strain: float) -> float:
    """Unloading from the extreme strain is elastic."""
    is_on_envelope = abs(strain) >= abs(memory.extreme) or abs(memory.extreme) <= steel.fy / steel.modulus
    reached = _envelope(steel, strain if is_on_envelope else memory.extreme)
    if is_on_envelope:
        return reached
    return min(abs(reached), max(-abs(reached), reached + steel.modulus * (strain - memory.extreme)))


@inlined
def remember(memory: Memory, strain: float) -> Memory:
    return Memory(strain if abs(strain) > abs(memory.extreme) else memory.extreme)


@inlined
def iteration_modulus(steel: Steel, memory: Memory, strain: float, stress: float) -> float:
    """For plane stress, which needs one that is always positive."""
    fy, fu, eps_u, modulus = steel
    if abs(strain) * modulus <= fy or (abs(strain) < abs(memory.extreme) and memory.extreme <= eps_u):
        return modulus
    hardening = (fu - fy) / eps_u if strain < eps_u else 1e-5 * modulus
    return max(hardening, YIELDED_MODULUS * stress / strain)


@inlined
def stress_and_tangent(steel: Steel, memory: Memory, strain: float) -> tuple[float, float]:
    """For fibres. Their path ends where a bar ruptures, so a trial strain beyond that only has to keep the stress."""
    if max(abs(strain), abs(memory.extreme)) * steel.modulus <= steel.fy:
        return steel.modulus * strain, steel.modulus
    probe = -_STRAIN_PROBE if strain < 0.0 else _STRAIN_PROBE
    stress = stress_at(steel, memory, min(strain, steel.eps_u))
    further = stress_at(steel, memory, min(strain + probe, steel.eps_u))
    return stress, (further - stress) / probe
