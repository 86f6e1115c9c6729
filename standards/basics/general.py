"""Sums, extremes and ratios, as rules so that a trace has no gaps."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import (
    Angle,
    Area,
    Areas,
    Effect,
    Effects,
    Force,
    Length,
    Number,
    Ratio,
    Ratios,
    SignedStress,
    Stress,
    Stresses,
    clip,
    greatest,
    least,
    maximum,
    minimum,
    pi,
    require_positive,
    require_within,
    sqrt,
    tan,
    total,
    where,
)
from rcverify.standards.rules import rule

_OWN = RCVERIFY.whole()


@rule(_OWN, "Sum of factored actions", symbol="E_d")
def design_action(gamma: Ratios, F: Effects) -> Effect:
    return total(gamma * F)


@rule(_OWN, "Utilisation", symbol="u")
def utilisation(E_d: Effect, R_d: Effect) -> Ratio:
    """There is none without a resistance, so a negative one can never look like a pass."""
    require_positive(R_d)
    require_within(E_d, 0, None)
    return E_d / R_d


@rule(_OWN, "The lowest of several", symbol="R")
def lowest(R_i: Effects) -> Effect:
    return least(R_i)


@rule(_OWN, "The highest of several", symbol="R")
def highest(R_i: Effects) -> Effect:
    return greatest(R_i)


@rule(_OWN, "A value times a factor", symbol="y")
def scaled(factor: Number, x: Effect) -> Effect:
    return factor * x


@rule(_OWN, "Mean axial stress", symbol="sigma_N")
def mean_stress(N_Ed: Force, A_c: Area) -> SignedStress:
    return N_Ed / A_c


@rule(_OWN, "Cotangent of the strut angle")
def cot_theta(theta: Angle) -> Ratio:
    require_within(theta, 0, pi / 2)
    return 1 / tan(theta)


@rule(_OWN, "Strut angle at which links and struts fail together", symbol="cot_theta")
def best_cot_theta(rho_w: Ratio, f_ywd: Stress, nu: Ratio, f_cd: Stress, cot_theta_max: Ratio) -> Ratio:
    return clip(sqrt(maximum(nu * f_cd / (rho_w * f_ywd) - 1, 0)), 1, cot_theta_max)


@rule(_OWN, "Stress that a bonded length can anchor", symbol="sigma_Rd")
def anchored_stress(l_b: Length, l_yd: Length, f_yd: Stress, n: Ratio, l_min: Length = 0, l_hook: Length = 0) -> Stress:
    """The inverse of a code's rule in which the length grows as the stress to the power n.

    l_yd anchors f_yd, a hook stands for l_hook, and a length below the code's minimum l_min anchors nothing.
    """
    return where(l_b >= l_min, f_yd * minimum((l_b + l_hook) / (l_yd + l_hook), 1) ** (1 / n), 0)


@rule(_OWN, "Bonded length that anchors a stress", symbol="l_b")
def anchoring_length(sigma_s: Stress, l_yd: Length, f_yd: Stress, n: Ratio, l_hook: Length = 0) -> Length:
    """The inverse of `anchored_stress`, and so without the code's minimum length."""
    return maximum((l_yd + l_hook) * minimum(sigma_s / f_yd, 1) ** n - l_hook, 0)


@rule(_OWN, "Stress that the bars of a chord can take together", symbol="sigma")
def chord_stress(A_s: Areas, sigma_s: Stresses) -> Stress:
    return total(A_s * sigma_s) / total(A_s)
