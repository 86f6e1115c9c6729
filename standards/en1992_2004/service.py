"""Cracks and deflections in service. h_t is the depth in tension of the cracked section, h - x."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import (
    Angle,
    Area,
    Force,
    Length,
    Ratio,
    SignedStress,
    Stress,
    clip,
    interpolate,
    maximum,
    minimum,
    mm,
    pi,
    require_positive,
    sin,
    where,
)
from rcverify.standards.rules import rule


@rule(EN1992_2004.clause("7.3.2(3)").unconfirmed(), "Depth of the effective area in tension")
def h_c_ef(a: Length, h_t: Length, h: Length) -> Length:
    """a is h - d."""
    return minimum(minimum(2.5 * a, h_t / 3), h / 2)


@rule(EN1992_2004.formula("7.10"), "Effective ratio of steel")
def rho_p_eff(A_s: Area, b: Length, h_c_ef: Length) -> Ratio:
    require_positive(b * h_c_ef)
    return A_s / (b * h_c_ef)


@rule(EN1992_2004.formula("7.13"), "Effect of the distribution of strain on the spacing of cracks")
def k_2(h: Length, h_t: Length) -> Ratio:
    """In a section that is wholly in tension, the strain would vanish at the depth h_t."""
    require_positive(h_t)
    return maximum(1 - h / (2 * h_t), 0.5)


@rule(EN1992_2004.formula("7.11"), "Largest spacing of cracks")
def s_r_max(c: Length, phi: Length, rho: Ratio, k_bond: Ratio, k_2: Ratio, k_3: Ratio, k_4: Ratio) -> Length:
    """k_bond is the code's k_1: 0.8 for ribbed bars, and 1.6 for plain ones."""
    require_positive(rho)
    return k_3 * c + k_4 * k_bond * k_2 * phi / rho


@rule(EN1992_2004.formula("7.14"), "Largest spacing of cracks where the bars lie far apart", symbol="s_r_max")
def s_r_max_wide(h_t: Length) -> Length:
    return 1.3 * h_t


@rule(EN1992_2004.formula("7.15").unconfirmed(), "Spacing of cracks that are inclined to the steel", symbol="s_r")
def s_r_inclined(s_x: Length, s_y: Length, theta: Angle) -> Length:
    """theta lies between x and the principal tension."""
    require_positive(minimum(s_x, s_y))
    return 1 / (abs(sin(pi / 2 - theta)) / s_x + abs(sin(theta)) / s_y)


@rule(EN1992_2004.formula("7.9"), "Mean strain of the steel less that of the concrete", symbol="Delta_eps")
def strain_difference(sigma_s: Stress, f_ct_eff: Stress, rho: Ratio, E_s: Stress, E_cm: Stress, k_t: Ratio) -> Ratio:
    require_positive(rho)
    return maximum(sigma_s - k_t * f_ct_eff / rho * (1 + E_s / E_cm * rho), 0.6 * sigma_s) / E_s


@rule(EN1992_2004.formula("7.8"), "Crack width")
def w_k(s_r_max: Length, Delta_eps: Ratio) -> Length:
    return s_r_max * Delta_eps


@rule(EN1992_2004.clause("7.3.2(2)").unconfirmed(), "Effect of self-equilibrating stresses", symbol="k")
def k_size(h: Length) -> Ratio:
    return interpolate(h / mm, [300, 800], [1, 0.65])


@rule(EN1992_2004.formula("7.2"), "Effect of the distribution of stress in a web")
def k_c(sigma_c: SignedStress, h: Length, f_ct_eff: Stress) -> Ratio:
    """sigma_c is the mean compression."""
    require_positive(f_ct_eff)
    h_star = minimum(h, 1000 * mm)
    k_N = where(sigma_c > 0 * f_ct_eff, 1.5, 2 * h_star / (3 * h))
    return clip(0.4 * (1 - sigma_c / (k_N * h / h_star * f_ct_eff)), 0, 1)


@rule(EN1992_2004.formula("7.3").unconfirmed(), "Effect of the distribution of stress in a flange", symbol="k_c")
def k_c_flange(F_cr: Force, A_ct: Area, f_ct_eff: Stress) -> Ratio:
    require_positive(A_ct * f_ct_eff)
    return maximum(0.9 * F_cr / (A_ct * f_ct_eff), 0.5)


@rule(EN1992_2004.formula("7.1"), "Minimum steel for the control of cracks", symbol="A_s_min")
def A_s_min_cracks(k_c: Ratio, k: Ratio, f_ct_eff: Stress, A_ct: Area, sigma_s: Stress) -> Area:
    require_positive(sigma_s)
    return k_c * k * f_ct_eff * A_ct / sigma_s


@rule(EN1992_2004.formula("7.19"), "Share of the cracked state")
def zeta(f_ctm: Stress, sigma_ct: SignedStress, beta_t: Ratio) -> Ratio:
    """sigma_ct is the tension of the uncracked section, so that f_ctm over it stands for sigma_sr over sigma_s."""
    require_positive(f_ctm)
    return where(sigma_ct > f_ctm, 1 - minimum(beta_t, 1) * (f_ctm / maximum(sigma_ct, f_ctm)) ** 2, 0)


@rule(EN1992_2004.formula("7.20"), "Effective modulus")
def E_c_eff(E_cm: Stress, creep: Ratio) -> Stress:
    return E_cm / (1 + creep)


@rule(EN1992_2004.clause("7.4.1(4) and (5)").unconfirmed(), "Limit of a deflection", symbol="a_max")
def deflection_limit(span: Length, ratio: Ratio) -> Length:
    require_positive(ratio)
    return span / ratio
