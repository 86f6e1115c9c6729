"""Creep. Ages and durations are in days, and the cement is of class N."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import (
    Area,
    Effect,
    Length,
    MPa,
    Ratio,
    Stress,
    exp,
    maximum,
    minimum,
    mm,
    require_positive,
    require_within,
    sqrt,
)
from rcverify.standards.rules import rule


@rule(EN1992_2004.formula("B.6").unconfirmed(), "Notional size")
def h_0(A_c: Area, u: Length) -> Length:
    require_positive(u)
    return 2 * A_c / u


@rule(EN1992_2004.formula("B.1"), "Creep coefficient", symbol="phi")
def creep_coefficient(f_cm: Stress, h_0: Length, RH: Ratio, t_0: Ratio, duration: Ratio) -> Ratio:
    """RH is the relative humidity in per cent, and t_0 the age at loading."""
    require_within(RH, 0, 100)
    require_positive(h_0)
    a = minimum(35 * MPa / f_cm, 1)
    phi_RH = (1 + a**0.7 * (1 - RH / 100) / (0.1 * (h_0 / mm) ** (1 / 3))) * a**0.2
    beta_H = minimum(1.5 * (1 + (0.012 * RH) ** 18) * h_0 / mm + 250 * a**0.5, 1500 * a**0.5)
    return phi_RH * 16.8 / sqrt(f_cm / MPa) / (0.1 + t_0**0.2) * (duration / (beta_H + duration)) ** 0.3


@rule(EN1992_2004.formula("3.7"), "Creep coefficient under a high sustained stress", symbol="phi_nl")
def non_linear_creep(creep: Ratio, sigma_c: Stress, f_ck: Stress) -> Ratio:
    """sigma_c is the compression under the quasi-permanent loads. No concrete sustains more than its strength."""
    k_sigma = minimum(sigma_c / f_ck, 1)
    return creep * exp(1.5 * maximum(k_sigma - 0.45, 0))


@rule(EN1992_2004.formula("5.19"), "Effective creep ratio")
def phi_ef(creep: Ratio, M_0Eqp: Effect, M_0Ed: Effect) -> Ratio:
    """From the first-order moments under the quasi-permanent and the design loads. It never exceeds `creep`."""
    require_positive(M_0Ed)
    return creep * minimum(abs(M_0Eqp) / M_0Ed, 1)
