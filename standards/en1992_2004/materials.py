"""Concrete and reinforcement."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import MPa, Ratio, Stress, ln, maximum, minimum, permille, require_within, where
from rcverify.standards.rules import rule

_TABLE = EN1992_2004.table("3.1")


@rule(_TABLE, "Mean compressive strength")
def f_cm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return f_ck + 8 * MPa


@rule(_TABLE, "Characteristic compressive strength from the mean")
def f_ck(f_cm: Stress) -> Stress:
    require_within(f_cm, 20 * MPa, 98 * MPa)
    return f_cm - 8 * MPa


@rule(_TABLE, "Mean tensile strength")
def f_ctm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return where(f_ck <= 50 * MPa, 0.3 * (f_ck / MPa) ** (2 / 3), 2.12 * ln(1 + (f_ck / MPa + 8) / 10)) * MPa


@rule(_TABLE, "Tensile strength, 5 % fractile")
def f_ctk(f_ctm: Stress) -> Stress:
    return 0.7 * f_ctm


@rule(_TABLE, "Tensile strength, 95 % fractile")
def f_ctk_95(f_ctm: Stress) -> Stress:
    return 1.3 * f_ctm


@rule(_TABLE, "Secant modulus")
def E_cm(f_cm: Stress) -> Stress:
    require_within(f_cm, 20 * MPa, 98 * MPa)
    return 22000 * MPa * (f_cm / (10 * MPa)) ** 0.3


@rule(_TABLE, "Strain at the peak stress")
def eps_c1(f_cm: Stress) -> Ratio:
    require_within(f_cm, 20 * MPa, 98 * MPa)
    return minimum(0.7 * (f_cm / MPa) ** 0.31, 2.8) * permille


@rule(_TABLE, "Ultimate strain for non-linear analysis")
def eps_cu1(f_cm: Stress) -> Ratio:
    """The table's threshold of f_ck = 50 MPa is f_cm = 58 MPa."""
    require_within(f_cm, 20 * MPa, 98 * MPa)
    return where(f_cm < 58 * MPa, 3.5, 2.8 + 27 * (maximum(98 - f_cm / MPa, 0) / 100) ** 4) * permille


@rule(_TABLE, "Strain at the end of the parabola")
def eps_c2(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return (2 + 0.085 * maximum(f_ck / MPa - 50, 0) ** 0.53) * permille


@rule(_TABLE, "Ultimate strain of the parabola-rectangle diagram")
def eps_cu2(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return where(f_ck <= 50 * MPa, 3.5, 2.6 + 35 * ((90 - f_ck / MPa) / 100) ** 4) * permille


@rule(_TABLE, "Exponent of the parabola", symbol="n")
def n_parabola(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return where(f_ck <= 50 * MPa, 2, 1.4 + 23.4 * ((90 - f_ck / MPa) / 100) ** 4)


@rule(EN1992_2004.formula("3.14", "3.1.5(1)"), "Compressive stress for non-linear analysis")
def sigma_c(eps_c: Ratio, f_cm: Stress, E_cm: Stress, eps_c1: Ratio, eps_cu1: Ratio) -> Stress:
    require_within(eps_c, 0, eps_cu1)
    k = 1.05 * E_cm * eps_c1 / f_cm
    eta = eps_c / eps_c1
    return f_cm * (k * eta - eta**2) / (1 + (k - 2) * eta)


@rule(EN1992_2004.formula("3.15"), "Design compressive strength")
def f_cd(f_ck: Stress, alpha_cc: Ratio, gamma_C: Ratio) -> Stress:
    require_within(f_ck, 12 * MPa, 90 * MPa)
    return alpha_cc * f_ck / gamma_C


@rule(EN1992_2004.formula("3.16"), "Design tensile strength")
def f_ctd(f_ctk: Stress, alpha_ct: Ratio, gamma_C: Ratio) -> Stress:
    return alpha_ct * f_ctk / gamma_C


@rule(EN1992_2004.formula("5.20", "5.8.6(3)"), "Design modulus")
def E_cd(E_cm: Stress, gamma_CE: Ratio) -> Stress:
    return E_cm / gamma_CE


@rule(EN1992_2004.clause("Figure 3.8"), "Design yield strength")
def f_yd(f_yk: Stress, gamma_S: Ratio) -> Stress:
    return f_yk / gamma_S
