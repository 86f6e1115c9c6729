"""The constants of a curve in compression."""

from typing import NamedTuple


class Fit(NamedTuple):
    peak_strain: float
    shape: float
    """The initial modulus over the secant modulus at the peak."""
    end: float = 1.0
    """The curve holds up to this multiple of the peak strain, and crushing follows."""


def through_peak(fc: float, modulus: float, peak_strain: float) -> Fit:
    """A curve cannot peak before its initial tangent has reached the strength."""
    peak_strain = max(peak_strain, 1.1 * fc / modulus)
    return Fit(peak_strain, modulus * peak_strain / fc)
