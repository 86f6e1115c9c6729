"""Annexes C and D: reliability indices, and design values from tests."""

from rcverify.standards.citation import EN1990_2002
from rcverify.standards.notation import (
    Effect,
    Effects,
    Number,
    Phi,
    Phi_inverse,
    Ratio,
    Stress,
    Stresses,
    exp,
    interpolate,
    ln,
    maximum,
    mean,
    minimum,
    require_positive,
    require_within,
    std,
    where,
)
from rcverify.standards.rules import rule

_C7 = EN1990_2002.clause("C7").unconfirmed(memory="the limits 0.16 and 7.6, and the values beyond them")


@rule(EN1990_2002.formula("C.3", "C6"), "Reliability index for another reference period", symbol="beta_n")
def beta_for_period(beta: Ratio, n: Ratio) -> Number:
    """The new period is n times the old, and maxima are independent. It does not quite reproduce Table B2."""
    require_positive(n)
    return -Phi_inverse(1 - Phi(beta) ** n)


@rule(_C7, "Sensitivity factor of the resistance", symbol="alpha_R")
def resistance_sensitivity(sigma_E: Effect, sigma_R: Effect) -> Ratio:
    require_positive(minimum(sigma_E, sigma_R))
    return where(sigma_E / sigma_R <= 0.16, 1, where(sigma_E / sigma_R >= 7.6, 0.4, 0.8))


@rule(_C7, "Sensitivity factor of the action", symbol="alpha_E")
def action_sensitivity(sigma_E: Effect, sigma_R: Effect) -> Number:
    require_positive(minimum(sigma_E, sigma_R))
    return -where(sigma_E / sigma_R <= 0.16, 0.4, where(sigma_E / sigma_R >= 7.6, 1, 0.7))


@rule(EN1990_2002.table("D1", "D7.2"), "Characteristic fractile factor for n tests, scatter known", symbol="k_n")
def k_n_known(n: Ratio) -> Ratio:
    require_within(n, 1, None)
    return interpolate(
        1 / n,
        [0, 1 / 30, 1 / 20, 1 / 10, 1 / 8, 1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1],
        [1.64, 1.67, 1.68, 1.72, 1.74, 1.77, 1.80, 1.83, 1.89, 2.01, 2.31],
    )


@rule(EN1990_2002.table("D1", "D7.2"), "Characteristic fractile factor for n tests, scatter unknown", symbol="k_n")
def k_n_unknown(n: Ratio) -> Ratio:
    require_within(n, 3, None)
    return interpolate(
        1 / n,
        [0, 1 / 30, 1 / 20, 1 / 10, 1 / 8, 1 / 6, 1 / 5, 1 / 4, 1 / 3],
        [1.64, 1.73, 1.76, 1.92, 2.00, 2.18, 2.33, 2.63, 3.37],
    )


@rule(EN1990_2002.table("D2", "D7.3"), "Design fractile factor for n tests, scatter known", symbol="k_dn")
def k_dn_known(n: Ratio) -> Ratio:
    require_within(n, 1, None)
    return interpolate(
        1 / n,
        [0, 1 / 30, 1 / 20, 1 / 10, 1 / 8, 1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1],
        [3.04, 3.13, 3.16, 3.23, 3.27, 3.33, 3.37, 3.44, 3.56, 3.77, 4.36],
    )


@rule(EN1990_2002.table("D2", "D7.3"), "Design fractile factor for n tests, scatter unknown", symbol="k_dn")
def k_dn_unknown(n: Ratio) -> Ratio:
    require_within(n, 4, None)
    return interpolate(
        1 / n,
        [0, 1 / 30, 1 / 20, 1 / 10, 1 / 8, 1 / 6, 1 / 5, 1 / 4],
        [3.04, 3.44, 3.64, 4.51, 5.07, 6.36, 7.85, 11.40],
    )


@rule(EN1990_2002.clause("D7.2 and D7.3"), "Lognormal fractile from tests", symbol="X_d")
def value_from_tests(x: Effects, k_n: Ratio, eta_d: Ratio = 1, gamma_m: Ratio = 1) -> Effect:
    """Give k_n with gamma_m, or k_dn alone."""
    require_positive(x)
    y = ln(x / mean(x))
    return eta_d / gamma_m * mean(x) * exp(mean(y) - k_n * std(y))


@rule(EN1990_2002.clause("D7.2"), "Characteristic strength from cores", symbol="f_ck")
def strength_from_cores(f_c: Stresses, k_n: Ratio) -> Stress:
    """Lognormal, with the least scatter that the code allows where it is not known."""
    require_positive(f_c)
    y = ln(f_c / mean(f_c))
    return mean(f_c) * exp(mean(y) - k_n * maximum(std(y), 0.1))
