"""Bending of a section with bonded tendons, by plane sections."""

import numpy as np

from rcverify.standards.basics.section import concrete_force, curvature, force_depth
from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import (
    Areas,
    Length,
    Lengths,
    Moment,
    Ratio,
    Stress,
    Stresses,
    clip,
    require_within,
    total,
)
from rcverify.standards.rules import rule


def neutral_axis(
    f_cd: Stress,
    eps_c2: Ratio,
    eps_cu2: Ratio,
    n: Ratio,
    b: Lengths,
    t: Lengths,
    A_s: Areas,
    d: Lengths,
    f_yd: Stresses,
    E_s: Stresses,
    sigma_p: Stresses,
) -> Length:
    """The depth at which concrete and steel balance, by bisection of its logarithm."""
    h = total(t)
    low, step = np.log(h) - 14, 22.0
    for _ in range(50):
        step /= 2
        x = np.exp(low + step)
        kappa = curvature(x, h, eps_c2, eps_cu2)
        steel = total(A_s * clip(sigma_p + E_s * kappa * (d - x), -f_yd, f_yd))
        low = low + step * (concrete_force(x, kappa, f_cd, eps_c2, n, b, t) < steel)
    return np.exp(low)


@rule(RCVERIFY.whole(), "Bending resistance with bonded tendons", symbol="M_Rd")
def M_Rd_p(
    b: Lengths,
    t: Lengths,
    A_s: Areas,
    d: Lengths,
    f_yd: Stresses,
    E_s: Stresses,
    sigma_p: Stresses,
    f_cd: Stress,
    eps_c2: Ratio,
    eps_cu2: Ratio,
    n: Ratio,
) -> Moment:
    """As `M_Rd`, with steel that has the stress sigma_p where the concrete beside it has no strain."""
    h = total(t)
    require_within(d, 0, h)
    x = neutral_axis(f_cd, eps_c2, eps_cu2, n, b, t, A_s, d, f_yd, E_s, sigma_p)
    kappa = curvature(x, h, eps_c2, eps_cu2)
    a_c = force_depth(x, kappa, eps_c2, n, b, t)
    sigma_s = clip(sigma_p + E_s * kappa * (d - x), -f_yd, f_yd)
    return total(A_s * sigma_s * (d - a_c))
