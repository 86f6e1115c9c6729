"""Imperfections, bending and shear. Axial force is positive in tension in the rules for shear."""

from rcverify.standards.basics import prestressed_section, section
from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import (
    Area,
    Force,
    Length,
    Moment,
    MPa,
    Number,
    Ratio,
    SignedLength,
    SignedStress,
    Stress,
    clip,
    m,
    maximum,
    minimum,
    mm,
    require_within,
    sqrt,
)
from rcverify.standards.rules import restate, rule

M_Rd = restate(section.M_Rd, EN1992_2023.clause("8.1").unconfirmed())
M_Rd_p = restate(prestressed_section.M_Rd_p, EN1992_2023.clause("8.1").unconfirmed())


@rule(
    EN1992_2023.clause("7.2.1").unconfirmed(memory="the lower limit of alpha_h"),
    "Inclination that stands for imperfections",
)
def theta_i(length: Length, members: Ratio = 1) -> Ratio:
    """Columns are checked with the rule of 2004, which is confirmed and never gives less."""
    require_within(members, 1, None)
    alpha_h = clip(2 / sqrt(length / m), 0.4, 1)
    alpha_m = sqrt(0.5 * (1 + 1 / members))
    return alpha_h * alpha_m / 200


@rule(EN1992_2023.clause("8.2.1(4)"), "Roughness of a shear crack")
def d_dg(D_lower: Length, f_ck: Stress) -> Length:
    require_within(D_lower, 8 * mm, None)
    return minimum(16 * mm + D_lower * minimum(60 * MPa / f_ck, 1) ** 2, 40 * mm)


@rule(EN1992_2023.formula("8.20", "8.2.1(4)"), "Minimum shear stress resistance")
def tau_Rdc_min(f_ck: Stress, f_yd: Stress, d: Length, d_dg: Length, gamma_V: Ratio) -> Stress:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return 11 * MPa / gamma_V * sqrt(f_ck / f_yd * d_dg / d)


@rule(EN1992_2023.formula("8.30", "8.2.2(3)"), "Effective shear span")
def a_cs(M_Ed: Moment, V_Ed: Force, d: Length) -> Length:
    return maximum(abs(M_Ed / V_Ed), d)


@rule(EN1992_2023.formula("8.29", "8.2.2(3)"), "Mechanical shear span, in place of d")
def a_v(a_cs: Length, d: Length) -> Length:
    require_within(a_cs, d, None)
    return minimum(sqrt(a_cs * d / 4), d)


@rule(EN1992_2023.formula("8.31", "8.2.2(4)"), "Effect of axial force on the shear resistance")
def k_vp(N_Ed: Force, V_Ed: Force, d: Length, a_cs: Length) -> Ratio:
    """N_Ed is positive in tension."""
    return maximum(1 + N_Ed / abs(V_Ed) * d / (3 * a_cs), 0.1)


@rule(EN1992_2023.clause("8.2.2(2), Formulae (8.27) and (8.28)"), "Shear stress resistance without links")
def tau_Rd_c(
    f_ck: Stress,
    b_w: Length,
    d: Length,
    A_sl: Area,
    d_dg: Length,
    a_v: Length,
    tau_Rdc_min: Stress,
    gamma_V: Ratio,
    k_vp: Ratio = 1,
) -> Stress:
    """Give a_v = d unless the shear span is short."""
    require_within(f_ck, 12 * MPa, 100 * MPa)
    require_within(a_v, d / 2, d)
    require_within(k_vp, 0.1, None)
    rho_l = A_sl / (b_w * d)
    return maximum(0.66 * MPa / gamma_V * (100 * rho_l * f_ck / MPa * d_dg / (k_vp * a_v)) ** (1 / 3), tau_Rdc_min)


@rule(EN1992_2023.formula("8.18", "8.2.1(3)"), "Shear force from the mean shear stress")
def V_Rd(tau_Rd: Stress, b_w: Length, d: Length) -> Force:
    return tau_Rd * b_w * 0.9 * d


@rule(EN1992_2023.formula("8.41", "8.2.3(4)"), "Flattest strut", symbol="cot_theta_max")
def cot_theta_limit(cot_theta_max: Ratio, N_Ed: Force = 0, V_Ed: Force = 1, k_class: Ratio = 1) -> Ratio:
    """N_Ed is positive in tension; compression is not credited. k_class is 0.8 for steel of ductility class A."""
    return maximum(k_class * (cot_theta_max - 0.1 * maximum(N_Ed, 0) / abs(V_Ed)), 1)


@rule(EN1992_2023.formula("8.42", "8.2.3(5)"), "Shear stress resistance of vertical links")
def tau_Rd_sy(rho_w: Ratio, f_ywd: Stress, cot_theta: Ratio, cot_theta_max: Ratio) -> Stress:
    require_within(cot_theta, 1, cot_theta_max)
    return rho_w * f_ywd * cot_theta


@rule(EN1992_2023.formula("8.44", "8.2.3(5)"), "Shear stress at which the struts crush")
def tau_Rd_max(f_cd: Stress, cot_theta: Ratio, nu: Ratio, cot_theta_max: Ratio) -> Stress:
    require_within(cot_theta, 1, cot_theta_max)
    return nu * f_cd / (cot_theta + 1 / cot_theta)


@rule(EN1992_2023.formula("8.45", "8.2.3(7)"), "Strength reduction of a web from its strain", symbol="nu")
def nu_from_strain(eps_x: Ratio, cot_theta: Ratio) -> Ratio:
    return minimum(1 / (1 + 110 * (eps_x + (eps_x + 0.001) * cot_theta**2)), 1)


@rule(EN1992_2023.clause("8.2.3(8), Formulae (8.50) and (8.51)"), "Force in the tension chord")
def F_td(M_Ed: Moment, V_Ed: Force, z: Length, cot_theta: Ratio, N_Ed: Force = 0) -> Force:
    """N_Ed is positive in tension."""
    return abs(M_Ed) / z + (abs(V_Ed) * cot_theta + N_Ed) / 2


@rule(EN1992_2023.formula("8.33", "8.2.2(5)"), "Shear stress resistance without links or axial force")
def tau_Rdc_0(f_ck: Stress, b_w: Length, d: Length, A_sl: Area, d_dg: Length, gamma_V: Ratio) -> Stress:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    rho_l = A_sl / (b_w * d)
    return 0.66 * MPa / gamma_V * (100 * rho_l * f_ck / MPa * d_dg / d) ** (1 / 3)


@rule(EN1992_2023.formula("8.34", "8.2.2(5)"), "Effect of compression on the shear resistance", symbol="k_1")
def k_1_compression(e_p: SignedLength, d: Length, a_cs_0: Length, A_c: Area, b_w: Length) -> Number:
    """e_p is positive towards the side in tension. a_cs_0 leaves out the effects of the compressing force."""
    z = 0.9 * d
    return minimum(0.5 * (e_p + d / 3) / a_cs_0, 0.18) * A_c / (b_w * z)


@rule(
    EN1992_2023.clause("8.2.2(5), Formulae (8.32) and (8.35)"),
    "Shear stress resistance without links, under compression",
    symbol="tau_Rd_c",
)
def tau_Rd_c_compressed(
    tau_Rdc_0: Stress, k_1: Number, sigma_cp: SignedStress, a_cs_0: Length, d: Length, tau_Rdc_min: Stress
) -> Stress:
    """sigma_cp is negative in compression."""
    tau_Rdc_max = minimum(2.15 * (a_cs_0 / d) ** (1 / 6), 2.7) * tau_Rdc_0
    return maximum(minimum(tau_Rdc_0 - k_1 * sigma_cp, tau_Rdc_max), tau_Rdc_min)


@rule(EN1992_2023.formula("8.55"), "Shear stress resistance between a support and a load near it", symbol="tau_Rd")
def tau_Rd_near(rho_w: Ratio, f_ywd: Stress, f_cd: Stress, cot_theta: Ratio, cot_beta: Ratio, nu: Ratio) -> Stress:
    """cot_beta is the clear distance between the plates over z."""
    require_within(cot_beta, 0, cot_theta)
    tau_strut = nu * f_cd / (1 + cot_theta**2)
    return minimum(tau_strut * (cot_theta - cot_beta) + rho_w * f_ywd * cot_beta, tau_strut * cot_theta)


@rule(EN1992_2023.clause("7.3.2").unconfirmed(memory="the formula"), "Least ratio of redistributed to elastic moment")
def delta_min(x_u: Length, d: Length, f_yd: Stress, E_s: Stress, eps_cu2: Ratio, delta_class: Ratio) -> Ratio:
    """delta_class is 0.7 for steel of ductility class B or C, and 0.8 for class A."""
    return clip(1 / (1 + 0.7 * eps_cu2 * E_s / f_yd) + x_u / d, delta_class, 1)
