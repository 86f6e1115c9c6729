"""The safety formats for non-linear analysis."""

from rcverify.standards.citation import MC2010
from rcverify.standards.notation import Effect, Ratio, Stress, exp, ln, maximum, require_positive, require_within
from rcverify.standards.rules import rule

GLOBAL_RESISTANCE = MC2010.clause("7.11.3.3").unconfirmed(via="Gino 2019, 2.3.2")
PARTIAL_FACTORS = MC2010.clause("7.11.3.4").unconfirmed(via="Gino 2019, 2.3.1")


@rule(GLOBAL_RESISTANCE, "Scatter of the resistance, from a mean and a characteristic analysis", symbol="V_R")
def V_R_ecov(R_m: Effect, R_k: Effect) -> Ratio:
    require_positive(R_k)
    return maximum(ln(R_m / R_k) / 1.65, 0)


@rule(GLOBAL_RESISTANCE, "Global resistance factor of a lognormal resistance", symbol="gamma_R")
def gamma_R_ecov(alpha: Ratio, beta: Ratio, V_R: Ratio) -> Ratio:
    require_within(V_R, 0, 0.3)
    return exp(alpha * beta * V_R)


@rule(GLOBAL_RESISTANCE, "Concrete strength for the fixed global resistance factor")
def f_cmd(f_ck: Stress) -> Stress:
    return 0.85 * f_ck


@rule(GLOBAL_RESISTANCE, "Mean yield strength")
def f_ym(f_yk: Stress) -> Stress:
    return 1.1 * f_yk


@rule(GLOBAL_RESISTANCE, "Characteristic yield strength from the mean")
def f_yk(f_ym: Stress) -> Stress:
    return f_ym / 1.1
