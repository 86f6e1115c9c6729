"""Proposals on the safety formats: the failure-mode factor, and how model uncertainty joins material scatter."""

from rcverify.standards.citation import GINO_2019, MICELI_2024
from rcverify.standards.notation import (
    Effect,
    Ratio,
    exp,
    maximum,
    minimum,
    require_positive,
    require_within,
    sqrt,
    where,
)
from rcverify.standards.rules import rule


@rule(GINO_2019.formula("4.3", "4.3.4"), "Design resistance by non-linear analysis")
def R_d(R: Effect, gamma_R: Ratio, gamma_FM: Ratio, gamma_Rd: Ratio) -> Effect:
    require_within(gamma_R * gamma_FM * gamma_Rd, 1)
    return R / (gamma_R * gamma_FM * gamma_Rd)


@rule(
    GINO_2019.clause("4.3.4").through("Castaldo 2024"),
    "Whether the crossed analyses fail alike, neither below the all-design one (1 if so)",
    symbol="alike",
)
def crossed_runs_agree(same_failure: Ratio, R_md: Effect, R_dm: Effect, R_dd: Effect, noise: Ratio = 0.0) -> Ratio:
    """R_md has mean concrete with design steel, R_dm the reverse, and R_dd design values for both."""
    return where(minimum(R_md, R_dm) >= (1 - noise) * R_dd, same_failure, 0)


@rule(GINO_2019.table("4.20", "4.3.4"), "Failure-mode factor")
def gamma_FM(alike: Ratio) -> Ratio:
    return where(alike == 1, 1.0, 1.15)


@rule(
    GINO_2019.formula("4.8", "4.4.2"), "Global resistance factor of the simplified mean value method", symbol="gamma_R"
)
def gamma_R_smvm(alpha: Ratio, beta: Ratio) -> Ratio:
    return exp(alpha * beta * 0.15)


@rule(MICELI_2024.formula("6", "2.2"), "One factor for material, geometry and model (approach II)", symbol="gamma_Gl")
def gamma_global(alpha: Ratio, beta: Ratio, V_R: Ratio, delta_R: Ratio, mu_theta: Ratio, V_theta: Ratio) -> Ratio:
    require_positive(delta_R * mu_theta)
    V_Gl = sqrt(V_R**2 + V_theta**2)
    return maximum(exp(alpha * beta * V_Gl) / (delta_R * mu_theta), 1)
