"""Thorenfeldt's curve as in Gino 2019, (2.15), with the exponent that gives the concrete's own modulus."""

from rcverify.engine.materials.compression.fit import Fit, through_peak


def fit(fc: float, modulus: float, peak_strain: float, ultimate_strain: float) -> Fit:
    return through_peak(fc, modulus, peak_strain)


def curve(ratio: float, shape: float) -> tuple[float, float]:
    exponent = shape / (shape - 1.0)
    power = ratio**exponent
    divisor = exponent - 1.0 + power
    return exponent * ratio / divisor, exponent * (exponent - 1.0) * (1.0 - power) / divisor**2
