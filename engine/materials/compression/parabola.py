"""A straight line, then a parabola that leaves it with the same slope."""

from rcverify.engine.materials.compression.fit import Fit, through_peak


def fit(fc: float, modulus: float, peak_strain: float, ultimate_strain: float) -> Fit:
    """With no straight part left, the parabola peaks early so as to keep the modulus."""
    found = through_peak(fc, modulus, peak_strain)
    return Fit(2 * fc / modulus, 2.0) if found.shape > 2 else found


def curve(ratio: float, shape: float) -> tuple[float, float]:
    straight = max(0.0, 2.0 / shape - 1.0)
    if ratio <= straight:
        return shape * ratio, shape
    rise = 1.0 - shape * straight
    left = (1.0 - ratio) / (1.0 - straight)
    return 1.0 - rise * left * left, 2.0 * rise * left / (1.0 - straight)
