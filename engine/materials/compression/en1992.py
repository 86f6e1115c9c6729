"""EN 1992-1-1:2004, (3.14). The concrete of fibres rises on this curve too."""

from rcverify.engine.materials.compression.fit import Fit, through_peak

TANGENT_OVER_SECANT = 1.05
"""The initial modulus over E_cm."""


def fit(fc: float, modulus: float, peak_strain: float, ultimate_strain: float) -> Fit:
    """The curve goes on to the ultimate strain, but at most halfway from its peak to no stress."""
    peak_strain, shape, _ = through_peak(fc, modulus * TANGENT_OVER_SECANT, peak_strain)
    return Fit(peak_strain, shape, min(max(ultimate_strain / peak_strain, 1.0), (1 + shape) / 2))


def curve(ratio: float, shape: float) -> tuple[float, float]:
    divisor = 1.0 + (shape - 2.0) * ratio
    stress = (shape - ratio) * ratio / divisor
    return stress, (shape - 2.0 * ratio - (shape - 2.0) * stress) / divisor
