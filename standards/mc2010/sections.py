"""Bending and shear."""

from rcverify.standards.basics import prestressed_section, section
from rcverify.standards.citation import MC2010
from rcverify.standards.notation import (
    Area,
    Force,
    Length,
    Moment,
    MPa,
    Ratio,
    Stress,
    maximum,
    minimum,
    mm,
    pi,
    require_within,
    sqrt,
    tan,
    where,
)
from rcverify.standards.rules import restate, rule

M_Rd = restate(section.M_Rd, MC2010.clause("7.3.1").unconfirmed())
M_Rd_p = restate(prestressed_section.M_Rd_p, MC2010.clause("7.3.1").unconfirmed())


@rule(MC2010.formula("7.3-16"), "Strain at mid-depth")
def eps_x(M_Ed: Moment, V_Ed: Force, z: Length, E_s: Stress, A_s: Area, N_Ed: Force = 0) -> Ratio:
    """N_Ed acts at mid-depth and is positive in tension."""
    return maximum((abs(M_Ed) / z + abs(V_Ed) + N_Ed / 2) / (2 * E_s * A_s), 0)


@rule(MC2010.clause("Formulae (7.3-17) and (7.3-19)"), "Shear resistance without links, level I", symbol="V_Rd_c")
def V_Rd_c_I(f_ck: Stress, b_w: Length, z: Length, gamma_C: Ratio) -> Force:
    require_within(f_ck, 12 * MPa, 70 * MPa)
    k_v = 180 / (1000 + 1.25 * z / mm)
    return k_v * minimum(sqrt(f_ck / MPa), 8) * MPa / gamma_C * z * b_w


@rule(MC2010.clause("Formulae (7.3-17), (7.3-20) and (7.3-21)"), "Shear resistance without links, level II")
def V_Rd_c(f_ck: Stress, b_w: Length, z: Length, d_g: Length, eps_x: Ratio, gamma_C: Ratio) -> Force:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    k_dg = maximum(32 / (16 + where(f_ck > 70 * MPa, 0, d_g / mm)), 0.75)
    k_v = 0.4 / (1 + 1500 * eps_x) * 1300 / (1000 + k_dg * z / mm)
    return k_v * minimum(sqrt(f_ck / MPa), 8) * MPa / gamma_C * z * b_w


@rule(MC2010.clause("Formulae (7.3-28) and (7.3-37)"), "Strength reduction of the struts, level I")
def k_c(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    return 0.55 * minimum((30 * MPa / f_ck) ** (1 / 3), 1)


@rule(MC2010.formula("7.3-29"), "Shear resistance of vertical links")
def V_Rd_s(rho_w: Ratio, b_w: Length, z: Length, f_ywd: Stress, cot_theta: Ratio) -> Force:
    """rho_w b_w is A_sw / s. The strut lies between 20 and 45 degrees."""
    require_within(cot_theta, 1, 2.75)
    return rho_w * b_w * z * f_ywd * cot_theta


@rule(MC2010.formula("7.3-26"), "Shear resistance of the struts, with vertical links")
def V_Rd_max(k_c: Ratio, f_ck: Stress, b_w: Length, z: Length, cot_theta: Ratio, gamma_C: Ratio) -> Force:
    require_within(cot_theta, 1, 2.75)
    return k_c * f_ck / gamma_C * b_w * z * cot_theta / (1 + cot_theta**2)


@rule(MC2010.clause("7.3.3.3").unconfirmed(via="structuralcodes"), "Flattest strut, level III", symbol="cot_theta")
def cot_theta_III(eps_x: Ratio) -> Ratio:
    return maximum(1 / tan((20 + 10000 * eps_x) * pi / 180), 1)


@rule(
    MC2010.clause("Formulae (7.3-24), (7.3-40) and (7.3-41)"), "Resistance of the struts, level III", symbol="V_Rd_max"
)
def V_Rd_max_III(f_ck: Stress, b_w: Length, z: Length, eps_x: Ratio, cot_theta: Ratio, gamma_C: Ratio) -> Force:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    eps_1 = eps_x + (eps_x + 0.002) * cot_theta**2
    k_c = minimum(1 / (1.2 + 55 * eps_1), 0.65) * minimum((30 * MPa / f_ck) ** (1 / 3), 1)
    return k_c * f_ck / gamma_C * b_w * z * cot_theta / (1 + cot_theta**2)


@rule(MC2010.clause("Formulae (7.3-17) and (7.3-43)"), "Concrete's share beside links, level III", symbol="V_Rd_c")
def V_Rd_c_III(
    f_ck: Stress, b_w: Length, z: Length, eps_x: Ratio, V_Ed: Force, V_Rd_max: Force, gamma_C: Ratio
) -> Force:
    k_v = maximum(0.4 / (1 + 1500 * eps_x) * (1 - abs(V_Ed) / V_Rd_max), 0)
    return k_v * minimum(sqrt(f_ck / MPa), 8) * MPa / gamma_C * z * b_w


@rule(
    MC2010.clause("7.3.3.3").unconfirmed(memory="the concrete's share in the force of the chord"),
    "Shift of the moment curve, level III",
    symbol="a_l",
)
def a_l_III(z: Length, cot_theta: Ratio, V_Rd_c: Force, V_Rd_s: Force) -> Length:
    """The concrete's share acts at the far end of the crack, and that of the links at its middle."""
    return z * cot_theta / 2 * (1 + V_Rd_c / (V_Rd_c + V_Rd_s))
