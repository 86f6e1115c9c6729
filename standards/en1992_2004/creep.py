"""Creep, shrinkage and relaxation. Ages and durations are in days, and the cement is of class N."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import (
    Area,
    Effect,
    Length,
    MPa,
    Ratio,
    SignedLength,
    SignedStress,
    Stress,
    exp,
    interpolate,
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


@rule(EN1992_2004.formula("3.8"), "Shrinkage", symbol="eps_cs")
def shrinkage(f_cm: Stress, h_0: Length, RH: Ratio, duration: Ratio) -> Ratio:
    """Drying, by (3.9) and (B.11), and autogenous, by (3.11)."""
    require_within(RH, 0, 100)
    require_positive(h_0)
    eps_cd_0 = 0.85 * 660 * exp(-0.012 * f_cm / MPa) * 1.55 * (1 - (RH / 100) ** 3)
    k_h = interpolate(h_0 / mm, [100, 200, 300, 500], [1, 0.85, 0.75, 0.7])
    eps_cd = k_h * eps_cd_0 * duration / (duration + 0.04 * (h_0 / mm) ** 1.5)
    eps_ca = 2.5 * maximum(f_cm / MPa - 18, 0) * (1 - exp(-0.2 * sqrt(duration)))
    return (eps_cd + eps_ca) / 1000000


@rule(EN1992_2004.formula("3.29").unconfirmed(memory="the formula"), "Relaxation of class 2", symbol="Delta_sigma_pr")
def relaxation(sigma_pi: Stress, f_pk: Stress, rho_1000: Ratio = 2.5, hours: Ratio = 500000) -> Stress:
    """Of wire or strand with low relaxation. rho_1000 is in per cent."""
    require_within(sigma_pi, None, f_pk)
    mu = sigma_pi / f_pk
    return sigma_pi * 0.66 * rho_1000 * exp(9.1 * mu) * (hours / 1000) ** (0.75 * (1 - mu)) / 100000


@rule(
    EN1992_2004.formula("5.46").unconfirmed(memory="the formula"),
    "Loss of prestress by creep, shrinkage and relaxation",
    symbol="Delta_sigma_p",
)
def prestress_loss(
    eps_cs: Ratio,
    creep: Ratio,
    Delta_sigma_pr: Stress,
    sigma_c_qp: SignedStress,
    E_p: Stress,
    E_cm: Stress,
    A_p: Area,
    A_c: Area,
    z_cp: SignedLength,
    i_c: Length,
) -> SignedStress:
    """sigma_c_qp is the compression beside the tendon, z_cp its eccentricity, and i_c the radius of gyration."""
    require_positive(i_c)
    free = eps_cs * E_p + 0.8 * Delta_sigma_pr + E_p / E_cm * creep * sigma_c_qp
    return free / (1 + E_p / E_cm * A_p / A_c * (1 + (z_cp / i_c) ** 2) * (1 + 0.8 * creep))
