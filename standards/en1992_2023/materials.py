"""Concrete, reinforcement and their partial factors."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.en1992_2004 import materials as first_edition
from rcverify.standards.notation import (
    MPa,
    Ratio,
    Ratios,
    Stress,
    exp,
    minimum,
    permille,
    require_within,
    sqrt,
    total,
    where,
)
from rcverify.standards.rules import restate, rule

_TABLE = EN1992_2023.table("5.1")
_ANNEX_A = EN1992_2023.clause("Annex A").unconfirmed(memory="the formula")

f_ctk = restate(first_edition.f_ctk, _TABLE)
f_ctk_95 = restate(first_edition.f_ctk_95, _TABLE)
f_yd = restate(first_edition.f_yd, EN1992_2023.formula("5.11"))
E_cd = restate(first_edition.E_cd, EN1992_2023.table("4.3", "4.3.3"))


@rule(_TABLE, "Mean compressive strength")
def f_cm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return f_ck + 8 * MPa


@rule(_TABLE, "Characteristic compressive strength from the mean")
def f_ck(f_cm: Stress) -> Stress:
    require_within(f_cm, 20 * MPa, 108 * MPa)
    return f_cm - 8 * MPa


@rule(_TABLE, "Mean tensile strength")
def f_ctm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return where(f_ck <= 50 * MPa, 0.3 * (f_ck / MPa) ** (2 / 3), 1.1 * (f_ck / MPa) ** (1 / 3)) * MPa


@rule(EN1992_2023.formula("5.1", "5.1.4"), "Secant modulus")
def E_cm(f_cm: Stress, k_E: Ratio) -> Stress:
    require_within(f_cm, 20 * MPa, 108 * MPa)
    return k_E * (f_cm / MPa) ** (1 / 3) * MPa


@rule(EN1992_2023.formula("5.9"), "Strain at the peak stress")
def eps_c1(f_cm: Stress) -> Ratio:
    require_within(f_cm, 20 * MPa, 108 * MPa)
    return minimum(0.7 * (f_cm / MPa) ** (1 / 3), 2.8) * permille


@rule(EN1992_2023.formula("5.10"), "Ultimate strain for non-linear analysis")
def eps_cu1(f_cm: Stress) -> Ratio:
    require_within(f_cm, 20 * MPa, 108 * MPa)
    return minimum(2.8 + 14 * (1 - f_cm / (108 * MPa)) ** 4, 3.5) * permille


@rule(EN1992_2023.formula("8.4"), "Strain at the end of the parabola")
def eps_c2(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return 2 * permille


@rule(EN1992_2023.formula("8.4"), "Ultimate strain of the parabola-rectangle diagram")
def eps_cu2(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return 3.5 * permille


@rule(EN1992_2023.formula("8.4"), "Exponent of the parabola", symbol="n")
def n_parabola(f_ck: Stress) -> Ratio:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    return 2


@rule(EN1992_2023.clause("5.1.6(1), Formulae (5.3) and (5.4)"), "Design compressive strength")
def f_cd(f_ck: Stress, f_ck_ref: Stress, k_tc: Ratio, gamma_C: Ratio) -> Stress:
    require_within(f_ck, 12 * MPa, 100 * MPa)
    eta_cc = minimum((f_ck_ref / f_ck) ** (1 / 3), 1)
    return eta_cc * k_tc * f_ck / gamma_C


@rule(EN1992_2023.formula("5.5"), "Design tensile strength")
def f_ctd(f_ctk: Stress, k_tt: Ratio, gamma_C: Ratio) -> Stress:
    return k_tt * f_ctk / gamma_C


@rule(_ANNEX_A, "Adjusted partial factor of a material")
def gamma_M(V_R: Ratio, mu_R: Ratio, beta: Ratio = 3.8, alpha_R: Ratio = 0.8) -> Ratio:
    return exp(alpha_R * beta * V_R) / mu_R


@rule(_ANNEX_A, "Scatter of a resistance from that of its factors", symbol="V_R")
def combined_scatter(V_i: Ratios) -> Ratio:
    """Of the strength, the geometry and the model. In shear without links the strength's counts by a third."""
    return sqrt(total(V_i**2))


@rule(_ANNEX_A, "Bias of a resistance from that of its factors", symbol="mu_R")
def combined_bias(V_f: Ratio, mu_is: Ratio, mu_a: Ratio, mu_theta: Ratio, power: Ratio = 1) -> Ratio:
    """Of the strength, its value in situ, the geometry and the model. `power` is 1/3 for shear without links."""
    return (exp(1.645 * V_f) * mu_is) ** power * mu_a * mu_theta
