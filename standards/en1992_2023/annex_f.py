"""The global factor method for non-linear analysis."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import Effect, Ratio, exp, ln, maximum, require_positive, require_within, sqrt
from rcverify.standards.rules import rule

ANNEX_F = EN1992_2023.clause("Annex F").through("Castaldo 2024")
LARGEST_V_R = 0.3


@rule(ANNEX_F, "Scatter of the resistance due to the materials")
def V_m(R_m: Effect, R_k: Effect) -> Ratio:
    require_positive(R_k)
    return maximum(ln(R_m / R_k) / 1.65, 0)


@rule(ANNEX_F, "Scatter of the resistance due to materials and geometry")
def V_R(V_m: Ratio, V_g: Ratio = 0.05) -> Ratio:
    return sqrt(V_m**2 + V_g**2)


@rule(ANNEX_F, "Global resistance factor")
def gamma_R(alpha: Ratio, beta: Ratio, V_R: Ratio, delta_R: Ratio = 1.0) -> Ratio:
    require_within(V_R, 0, LARGEST_V_R)
    require_within(delta_R, None, 1)
    require_positive(delta_R)
    return maximum(exp(alpha * beta * V_R) / delta_R, 1)


@rule(ANNEX_F, "Model factor of a non-linear analysis")
def gamma_Rd(alpha: Ratio, beta: Ratio, mu_theta: Ratio, V_theta: Ratio) -> Ratio:
    require_positive(mu_theta)
    return maximum(exp(alpha * beta * V_theta) / mu_theta, 1)
