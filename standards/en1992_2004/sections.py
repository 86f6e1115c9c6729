"""Imperfections, bending and shear."""

from rcverify.standards.basics import prestressed_section, section
from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import (
    Angle,
    Area,
    Areas,
    Force,
    Length,
    Moment,
    MPa,
    Ratio,
    Ratios,
    SignedStress,
    Stress,
    Stresses,
    clip,
    m,
    maximum,
    minimum,
    mm,
    pi,
    require_within,
    sin,
    sqrt,
    tan,
    total,
    where,
)
from rcverify.standards.rules import restate, rule

M_Rd = restate(section.M_Rd, EN1992_2004.clause("6.1").unconfirmed())
M_Rd_p = restate(prestressed_section.M_Rd_p, EN1992_2004.clause("6.1").unconfirmed())
_NEAR_SUPPORT = EN1992_2004.clause("6.2.2(6)")


@rule(EN1992_2004.formula("5.1", "5.2(5)"), "Inclination that stands for imperfections")
def theta_i(length: Length, theta_0: Ratio, members: Ratio = 1) -> Ratio:
    require_within(members, 1, None)
    alpha_h = clip(2 / sqrt(length / m), 2 / 3, 1)
    alpha_m = sqrt(0.5 * (1 + 1 / members))
    return theta_0 * alpha_h * alpha_m


@rule(EN1992_2004.formula("5.2", "5.2(7)"), "Eccentricity that stands for imperfections")
def e_i(theta_i: Ratio, l_0: Length) -> Length:
    return theta_i * l_0 / 2


@rule(EN1992_2004.clause("6.1(4)"), "Minimum eccentricity")
def e_0(h: Length) -> Length:
    return maximum(h / 30, 20 * mm)


@rule(EN1992_2004.clause("6.2.2(1), Formulae (6.2.a), (6.2.b) and (6.3N)"), "Shear resistance without links")
def V_Rd_c(
    f_ck: Stress,
    b_w: Length,
    d: Length,
    A_sl: Area,
    gamma_C: Ratio,
    alpha_cc: Ratio,
    c_Rd_c: Ratio,
    c_v_min: Ratio,
    k_1: Ratio,
    sigma_N: SignedStress = 0,
) -> Force:
    """sigma_N is N_Ed / A_c, positive in compression."""
    require_within(f_ck, 12 * MPa, 90 * MPa)
    k = minimum(1 + sqrt(200 * mm / d), 2)
    rho_l = minimum(A_sl / (b_w * d), 0.02)
    sigma_cp = minimum(sigma_N, 0.2 * alpha_cc * f_ck / gamma_C)
    v = c_Rd_c / gamma_C * k * (100 * rho_l * f_ck / MPa) ** (1 / 3) * MPa
    v_min = c_v_min * k**1.5 * sqrt(f_ck / MPa) * MPa
    return maximum(maximum(v, v_min) + k_1 * sigma_cp, 0) * b_w * d


@rule(EN1992_2004.formula("6.6N", "6.2.2(6)"), "Strength reduction of concrete cracked in shear")
def nu(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return 0.6 * (1 - f_ck / (250 * MPa))


@rule(EN1992_2004.formula("6.5", "6.2.2(6)"), "Upper limit of shear without links")
def V_Ed_max(b_w: Length, d: Length, nu: Ratio, f_cd: Stress) -> Force:
    return 0.5 * b_w * d * nu * f_cd


@rule(_NEAR_SUPPORT.unconfirmed(memory="the formula"), "Share of a load near a support that counts", symbol="beta")
def near_support_factor(a_v: Length, d: Length) -> Ratio:
    return clip(a_v / (2 * d), 0.25, 1)


@rule(EN1992_2004.formula("6.8", "6.2.3(3)"), "Shear resistance of vertical links")
def V_Rd_s(rho_w: Ratio, b_w: Length, z: Length, f_ywd: Stress, cot_theta: Ratio, cot_theta_max: Ratio) -> Force:
    """rho_w b_w is A_sw / s."""
    require_within(cot_theta, 1, cot_theta_max)
    return rho_w * b_w * z * f_ywd * cot_theta


@rule(EN1992_2004.formula("6.9", "6.2.3(3)"), "Shear resistance of the struts, with vertical links")
def V_Rd_max(
    b_w: Length, z: Length, nu: Ratio, f_cd: Stress, cot_theta: Ratio, cot_theta_max: Ratio, alpha_cw: Ratio = 1
) -> Force:
    require_within(cot_theta, 1, cot_theta_max)
    return alpha_cw * b_w * z * nu * f_cd / (cot_theta + 1 / cot_theta)


@rule(EN1992_2004.formula("6.11N"), "Effect of axial compression on the struts")
def alpha_cw(sigma_N: Stress, f_cd: Stress) -> Ratio:
    return clip(minimum(1 + sigma_N / f_cd, 2.5 * (1 - sigma_N / f_cd)), 0, 1.25)


@rule(EN1992_2004.formula("6.13", "6.2.3(4)"), "Shear resistance of inclined links", symbol="V_Rd_s")
def V_Rd_s_inclined(
    A_sw: Area, s: Length, z: Length, f_ywd: Stress, cot_theta: Ratio, alpha: Angle, cot_theta_max: Ratio
) -> Force:
    require_within(cot_theta, 1, cot_theta_max)
    require_within(alpha, pi / 4, pi / 2)
    return A_sw / s * z * f_ywd * (cot_theta + 1 / tan(alpha)) * sin(alpha)


@rule(EN1992_2004.formula("6.18", "6.2.3(7)"), "Added tension in the longitudinal bars, with vertical links")
def Delta_F_td(V_Ed: Force, cot_theta: Ratio, cot_theta_max: Ratio) -> Force:
    require_within(cot_theta, 1, cot_theta_max)
    return 0.5 * abs(V_Ed) * cot_theta


@rule(EN1992_2004.formula("9.5N", "9.2.2(5)").unconfirmed(memory="0.08"), "Minimum ratio of links")
def rho_w_min(f_ck: Stress, f_yk: Stress) -> Ratio:
    return 0.08 * sqrt(f_ck * MPa) / f_yk


@rule(EN1992_2004.formula("9.2", "9.2.1.3(2)"), "Shift of the moment curve, with vertical links")
def a_l(z: Length, cot_theta: Ratio) -> Length:
    return z * cot_theta / 2


@rule(EN1992_2004.formula("9.3", "9.2.1.4(2)"), "Tension to be anchored at an end support")
def F_E(V_Ed: Force, a_l: Length, z: Length, M_hog: Moment, M_max: Moment) -> Force:
    """A hogging moment M_hog at the support relieves it, and it is no more than that of the span's moment M_max."""
    return maximum(minimum(abs(V_Ed) * a_l - M_hog, M_max), 0) / z


@rule(
    EN1992_2004.clause("6.2.3(4) and 9.2.2(4)").unconfirmed(memory="that links carry at least half"),
    "Shear resistance of links with bent-up bars",
    symbol="V_Rd_s",
)
def V_Rd_s_bent(V_links: Force, A_s: Areas, sigma_s: Stresses, sin_alpha: Ratios) -> Force:
    """Formula (6.13) for the single bars that a crack along the struts crosses."""
    return V_links + minimum(total(A_s * sigma_s * sin_alpha), V_links)


@rule(EN1992_2004.clause("5.3.2.1(3)").unconfirmed(memory="the formula"), "Effective width of a flange")
def b_eff(b: Length, b_w: Length, l_0: Length) -> Length:
    """The flange is b wide, and alike on both sides. l_0 lies between the points of zero moment."""
    b_i = maximum(b - b_w, 0) / 2
    return minimum(b_w + 2 * minimum(0.2 * b_i + 0.1 * l_0, 0.2 * l_0), b)


@rule(EN1992_2004.clause("5.5(4)").unconfirmed(memory="the formula"), "Least ratio of redistributed to elastic moment")
def delta_min(x_u: Length, d: Length, f_ck: Stress, eps_cu2: Ratio, delta_class: Ratio) -> Ratio:
    """delta_class is 0.7 for steel of ductility class B or C, and 0.8 for class A."""
    k_2 = 1.25 * (0.6 + 0.0014 / eps_cu2)
    return clip(where(f_ck <= 50 * MPa, 0.44, 0.54) + k_2 * x_u / d, delta_class, 1)
