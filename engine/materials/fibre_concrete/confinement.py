"""Concrete that ties confine."""

import math

from rcverify.engine.materials.fibre_concrete.law import Curve
from rcverify.engine.results.material_set import SteelValues

_SWELLING = 0.5
"""Lateral over axial strain at the peak, where concrete is back at its first volume."""
_LARGEST_PRESSURE = 0.3
"""Over the strength."""


def confined(curve: Curve, effective_ratio: float, ties: SteelValues) -> Curve:
    """The core inside ties, after Mander, Priestley and Park 1988 (recalled, not confirmed).

    Strong or sparse ties have not yielded when the core peaks: they are stretched only as far as it has swollen.
    The work that they absorb before they rupture lengthens its softening.
    """
    stress, gain, peak = ties.fy, 1.0, curve.peak_strain
    for _ in range(12):
        ratio = min(effective_ratio * stress / curve.strength, _LARGEST_PRESSURE)
        gain = -1.254 + 2.254 * math.sqrt(1.0 + 7.94 * ratio) - 2.0 * ratio
        peak = curve.peak_strain * (1.0 + 5.0 * (gain - 1.0))
        stress = min(ties.fy, ties.Es * _SWELLING * peak)
    strength, work = gain * curve.strength, 2.0 * effective_ratio * ties.fy * ties.eps_u
    softening = curve.softening_range + 1.5 * work / strength
    return curve._replace(strength=strength, peak_strain=peak, softening_range=softening)
