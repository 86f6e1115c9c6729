"""Creep and shrinkage. Ages and durations are in days, and the cement is of class CN."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import (
    Length,
    MPa,
    Ratio,
    Stress,
    exp,
    ln,
    maximum,
    minimum,
    mm,
    require_positive,
    require_within,
    sqrt,
)
from rcverify.standards.rules import rule


@rule(EN1992_2023.formula("B.5"), "Creep coefficient", symbol="phi")
def creep_coefficient(f_cm: Stress, h_0: Length, RH: Ratio, t_0: Ratio, duration: Ratio) -> Ratio:
    """Basic and drying creep. RH is the relative humidity in per cent, and t_0 the age at loading."""
    require_within(RH, 0, 100)
    require_positive(h_0)
    require_positive(t_0)
    phi_bc = 1.8 * (f_cm / MPa) ** -0.7 * ln((30 / t_0 + 0.035) ** 2 * duration + 1)
    a = sqrt(35 * MPa / f_cm)
    beta_h = minimum(1.5 * h_0 / mm + 250 * a, 1500 * a)
    beta_t = (duration / (beta_h + duration)) ** (1 / (2.3 + 3.5 / sqrt(t_0)))
    beta_RH = (1 - RH / 100) / (h_0 / (1000 * mm)) ** (1 / 3)
    return phi_bc + 412 * (f_cm / MPa) ** -1.4 * beta_RH / (0.1 + t_0**0.2) * beta_t


@rule(EN1992_2023.formula("B.23"), "Shrinkage", symbol="eps_cs")
def shrinkage(f_cm: Stress, h_0: Length, RH: Ratio, duration: Ratio) -> Ratio:
    """Basic and drying shrinkage. Swelling in very moist air is left out."""
    require_within(RH, 0, 100)
    require_positive(h_0)
    eps_cbs = 700 * (f_cm / (60 * MPa + f_cm)) ** 2.5 * (1 - exp(-0.2 * sqrt(duration)))
    beta_RH = 1.55 * maximum(1 - (RH / minimum(99 * (35 * MPa / f_cm) ** 0.1, 99)) ** 3, 0)
    eps_cds = 660 * exp(-0.012 * f_cm / MPa) * beta_RH * sqrt(duration / (0.035 * (h_0 / mm) ** 2 + duration))
    return (eps_cbs + eps_cds) / 1000000
