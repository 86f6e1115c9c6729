"""How much hardening a mesh may count on.

Perfect bond gathers the yielding of a bar in one cell, which then hardens far more than a bar does at its cracks.
"""

from dataclasses import replace

from rcverify.engine.results.material_set import MaterialSet, SteelValues
from rcverify.engine.results.notices import Notices, assumption

STEEPEST = 2.25
"""Gain over the yield strength, for each unit of strain. It is about that of the code's classes of ductility."""


def _limited(steel: SteelValues) -> SteelValues:
    return replace(steel, fu=min(steel.fu, steel.fy * (1 + STEEPEST * max(steel.eps_u - steel.fy / steel.Es, 0.0))))


def with_limited_hardening(materials: MaterialSet) -> tuple[MaterialSet, Notices]:
    """Tendons keep their law, since their proof stress is no yield point."""
    steels = {key: steel if key.startswith("tendons") else _limited(steel) for key, steel in materials.steels.items()}
    lowered = ", ".join(key for key, steel in steels.items() if steel.fu < 0.99 * materials.steels[key].fu)
    wording = "The steel hardens by at most {gain:g} % for 1 % of strain, so {keys} cannot reach the tensile strength."
    notices = (assumption("limited-hardening", wording, gain=STEEPEST, keys=lowered),) if lowered else ()
    return replace(materials, steels=steels), notices
