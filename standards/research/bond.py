"""Laps and anchorages calibrated to a reliability index."""

from rcverify.standards.citation import GINO_2019
from rcverify.standards.notation import (
    Length,
    MPa,
    Number,
    Ratio,
    Stress,
    exp,
    ln,
    maximum,
    minimum,
    mm,
    require_within,
    sqrt,
)
from rcverify.standards.rules import rule


@rule(GINO_2019.clause("3.3.4 and Formulae (3.33) to (3.40)"), "Probabilistic coefficient of a lap, on f_ck")
def zeta(mu_theta: Ratio, V_theta: Ratio, h_p: Number, V_fc: Ratio) -> Ratio:
    """The fractile of theta (f_c / f_ck)^0.25, both lognormal. h_p is 0 for the median, 1.645 for 5 %, and
    alpha_R beta for the design value."""
    median_f_c = exp(1.645 * V_fc) / sqrt(1 + V_fc**2)
    sigma = sqrt(ln(1 + V_theta**2) + 0.0625 * ln(1 + V_fc**2))
    return mu_theta / sqrt(1 + V_theta**2) * median_f_c**0.25 * exp(-h_p * sigma)


@rule(GINO_2019.formula("3.18b"), "Calibrated strength of a lap or anchorage")
def f_st(
    zeta: Ratio, f_ck: Stress, phi: Length, l_b: Length, confinement: Ratio = 1, least_length: Ratio = 10
) -> Stress:
    """`confinement` is that of the Model Code. The bound by yield comes afterwards."""
    require_within(f_ck, 12 * MPa, 102 * MPa)
    require_within(l_b / phi, least_length, None)
    size = minimum(25 * mm / phi, 2) ** 0.2
    return zeta * 54 * MPa * (f_ck / (25 * MPa)) ** 0.25 * size * (l_b / phi) ** 0.55 * confinement


@rule(GINO_2019.formula("3.22"), "Calibrated length of a lap or anchorage")
def l_b(
    zeta: Ratio, f_ck: Stress, phi: Length, sigma_sd: Stress, confinement: Ratio = 1, least_length: Ratio = 10
) -> Length:
    """The exact inverse of (3.18b), whose exponent the source rounds to 1.82, and no shorter than the tests."""
    require_within(f_ck, 12 * MPa, 102 * MPa)
    f_1 = zeta * 54 * MPa * (f_ck / (25 * MPa)) ** 0.25 * minimum(25 * mm / phi, 2) ** 0.2 * confinement
    return phi * maximum((sigma_sd / f_1) ** (1 / 0.55), least_length)


@rule(GINO_2019.formula("3.25"), "Probabilistic coefficient of the bond strength")
def C_p(zeta: Ratio) -> Stress:
    return (54 * zeta) ** 1.82 / 4 * MPa


@rule(GINO_2019.formula("3.26"), "Calibrated basic bond strength")
def f_b_0(C_p: Stress, sigma_sd: Stress, f_ck: Stress, phi: Length) -> Stress:
    require_within(f_ck, 12 * MPa, 102 * MPa)
    return C_p * (MPa / sigma_sd) ** 0.82 * (f_ck / (25 * MPa)) ** 0.45 * minimum(25 * mm / phi, 2) ** 0.36


@rule(GINO_2019.formula("3.29", "3.3.5"), "Calibrated bond strength with cover and links")
def f_bd(f_b_0: Stress, phi: Length, c_min: Length, c_max: Length, k_d: Ratio = 0, K_tr: Ratio = 0) -> Stress:
    require_within(c_min / phi, 0.5, 3.5)
    require_within(c_max / c_min, 1, 5)
    require_within(k_d, 0, 20)
    require_within(K_tr, 0, 0.05)
    return f_b_0 * (((c_min / phi) ** 0.25 * (c_max / c_min) ** 0.1) ** 1.82 + k_d * K_tr)
