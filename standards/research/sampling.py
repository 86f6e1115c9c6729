"""Design resistances from samples of non-linear analyses."""

from rcverify.standards.citation import AFZAL_2016, COSMA_2018, GINO_2019, MICELI_2024, RCVERIFY
from rcverify.standards.notation import (
    Effect,
    Effects,
    Number,
    Ratio,
    exp,
    least,
    ln,
    maximum,
    mean,
    minimum,
    require_positive,
    sqrt,
    std,
)
from rcverify.standards.rules import rule


@rule(GINO_2019.formula("2.31", "2.3.5"), "Mean of the sampled resistances")
def mu_R(R: Effects) -> Effect:
    return mean(R)


@rule(GINO_2019.clause("2.3.4"), "Coefficient of variation of the lognormal fit to the sample", symbol="V_R")
def V_R_sampled(R: Effects) -> Ratio:
    require_positive(least(R))
    s = std(ln(R / mean(R)))
    return sqrt(exp(s**2) - 1)


@rule(GINO_2019.formula("2.27", "2.3.4"), "Global resistance factor from a sample", symbol="gamma_R")
def gamma_R_sampled(alpha: Ratio, beta: Ratio, V_R: Ratio, delta_R: Ratio = 1.0) -> Ratio:
    require_positive(delta_R)
    return maximum(exp(alpha * beta * V_R) / delta_R, 1)


@rule(MICELI_2024.formula("4", "2.2"), "Mean of the sample over the mean run, at most 1", symbol="delta_R")
def delta_R_sampled(mu_R: Effect, R_m: Effect) -> Ratio:
    require_positive(R_m)
    return minimum(mu_R / R_m, 1)


@rule(COSMA_2018.formula("46", "5.3.2"), "Median of the lognormal fit to the fractile runs")
def R_median(R: Effects) -> Effect:
    require_positive(least(R))
    return mean(R) * exp(mean(ln(R / mean(R))))


@rule(COSMA_2018.formula("46", "5.3.2"), "Standard deviation of the logarithms of the fractile runs", symbol="s")
def s_ln_R(R: Effects) -> Ratio:
    require_positive(least(R))
    return std(ln(R / mean(R)))


@rule(COSMA_2018.formula("46", "5.3.2"), "Global resistance factor from the fractile runs", symbol="gamma_R")
def gamma_R_fractiles(alpha: Ratio, beta: Ratio, V_R: Ratio) -> Ratio:
    return exp(alpha * beta * V_R)


@rule(RCVERIFY.whole(), "What stands for a run that gave no resistance: one deviation below the weakest of the others")
def R_failed(R: Effects) -> Effect:
    require_positive(least(R))
    return least(R) * exp(-std(ln(R / mean(R))))


@rule(RCVERIFY.whole(), "Scatter that reaches down to the design fractile of a sample's lower tail", symbol="V_R")
def V_R_tail(V_fit: Ratio, mu_R: Effect, R_tail: Effect, alpha: Ratio, beta: Ratio) -> Ratio:
    require_positive(R_tail)
    return maximum(V_fit, ln(mu_R / R_tail) / (alpha * beta))


@rule(MICELI_2024.formula("6", "2.2"), "One factor from the sample of theta R (approach III)", symbol="gamma_Gl")
def gamma_global_sampled(
    alpha: Ratio, beta: Ratio, R: Effect, mu_R: Effect, V_R: Ratio, mu_theta: Ratio, V_theta: Ratio
) -> Ratio:
    """Every run is paired with every value of theta, so these moments carry no chance correlation between them."""
    require_positive(mu_theta * mu_R / R)
    V_Gl = sqrt((1 + V_R**2) * (1 + V_theta**2) - 1)
    delta_Gl = mu_theta * mu_R / R
    return maximum(exp(alpha * beta * V_Gl) / delta_Gl, 1)


@rule(RCVERIFY.whole(), "The resistance's share of a single global factor, leaving 1.06 to the model", symbol="gamma_R")
def gamma_R_within(gamma_R: Ratio, gamma_Gl: Ratio) -> Ratio:
    return maximum(minimum(gamma_R, gamma_Gl / 1.06), 1)


@rule(AFZAL_2016.formula("2.24", "2.3.2"), "Index of the event that theta R falls below a design resistance")
def beta_R(R_d: Effect, R_50: Effect, s_R: Ratio, mu_theta: Ratio, V_theta: Ratio) -> Number:
    """R and theta are lognormal; R_50 and s_R are the median of R and the deviation of its logarithm."""
    require_positive(s_R + V_theta)
    return ln(mu_theta / sqrt(1 + V_theta**2) * R_50 / R_d) / sqrt(s_R**2 + ln(1 + V_theta**2))


@rule(RCVERIFY.whole(), "The target that a design resistance meets, given the resistance's share of it", symbol="beta")
def beta_achieved(beta_R: Number, alpha: Ratio) -> Number:
    require_positive(alpha)
    return beta_R / alpha


@rule(RCVERIFY.whole(), "The resistance's share of the target, where the loads are design values", symbol="beta")
def beta_against_design_loads(alpha: Ratio, beta: Ratio) -> Ratio:
    return alpha * beta


@rule(GINO_2019.formula("4.19", "4.4.4"), "The design action at which the target is just met", symbol="R_d")
def R_d_probabilistic(F_d: Effect, scale: Ratio) -> Effect:
    """`scale` is the factor on all the loads at which P(theta_R R - theta_E E <= 0) equals its target."""
    return scale * F_d
