"""Concrete and reinforcement."""

from rcverify.standards.citation import MC2010
from rcverify.standards.en1992_2004 import materials as eurocode
from rcverify.standards.notation import FractureEnergy, MPa, N, Ratio, Stress, ln, m, require_within, where
from rcverify.standards.rules import restate, rule

f_ctk = restate(eurocode.f_ctk, MC2010.formula("5.1-4"))
f_ctk_95 = restate(eurocode.f_ctk_95, MC2010.formula("5.1-5"))
f_ctd = restate(eurocode.f_ctd, MC2010.formula("7.2-12"))
f_yd = restate(eurocode.f_yd, MC2010.clause("4.5.2.2.3"))
# The table goes on to C120, but its formulae are known only up to C90.
eps_c2 = restate(eurocode.eps_c2, MC2010.table("7.2-1"))
eps_cu2 = restate(eurocode.eps_cu2, MC2010.table("7.2-1"))
n_parabola = restate(eurocode.n_parabola, MC2010.table("7.2-1"))


@rule(MC2010.formula("5.1-1"), "Mean compressive strength")
def f_cm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    return f_ck + 8 * MPa


@rule(MC2010.formula("5.1-1"), "Characteristic compressive strength from the mean")
def f_ck(f_cm: Stress) -> Stress:
    require_within(f_cm, 20 * MPa, 128 * MPa)
    return f_cm - 8 * MPa


@rule(MC2010.clause("Formulae (5.1-3a) and (5.1-3b)"), "Mean tensile strength")
def f_ctm(f_ck: Stress) -> Stress:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    return where(f_ck <= 50 * MPa, 0.3 * (f_ck / MPa) ** (2 / 3), 2.12 * ln(1 + 0.1 * (f_ck / MPa + 8))) * MPa


@rule(MC2010.formula("5.1-9"), "Fracture energy")
def G_F(f_cm: Stress) -> FractureEnergy:
    require_within(f_cm, 20 * MPa, 128 * MPa)
    return 73 * N / m * (f_cm / MPa) ** 0.18


@rule(MC2010.formula("5.1-21"), "Tangent modulus")
def E_ci(f_cm: Stress, alpha_E: Ratio) -> Stress:
    require_within(f_cm, 20 * MPa, 128 * MPa)
    return 21500 * MPa * alpha_E * (f_cm / (10 * MPa)) ** (1 / 3)


@rule(MC2010.formula("7.2-11"), "Design compressive strength")
def f_cd(f_ck: Stress, alpha_cc: Ratio, gamma_C: Ratio) -> Stress:
    require_within(f_ck, 12 * MPa, 120 * MPa)
    return alpha_cc * f_ck / gamma_C
