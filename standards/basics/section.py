"""Bending with axial force of a section of stacked rectangles, by plane sections."""

from typing import Annotated, Any

import numpy as np

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import (
    Areas,
    Force,
    Kind,
    Length,
    Lengths,
    Moment,
    Ratio,
    Stress,
    Stresses,
    clip,
    minimum,
    require_within,
    total,
)
from rcverify.standards.rules import rule

Curvature = Annotated[Any, Kind("1/mm")]


def _block(x: Any, kappa: Any, eps_c2: Any, n: Any, b: Any, t: Any) -> tuple[Any, Any]:
    """Area and first moment about the compressed face of the parabola-rectangle diagram, for a strength of 1."""
    bottom = np.cumsum(t, axis=0)
    reach = eps_c2 / kappa  # From the neutral axis to the end of the parabola.

    def integrals(depth: Any) -> tuple[Any, Any]:
        height = np.maximum(x - depth, 0)
        rest = np.maximum(1 - height / reach, 0)
        first, second = (1 - rest ** (n + 1)) / (n + 1), (1 - rest ** (n + 2)) / (n + 2)
        return height - reach * first, height**2 / 2 - reach**2 * (first - second)

    (area_above, moment_above), (area_below, moment_below) = integrals(bottom - t), integrals(bottom)
    area = total(b * (area_above - area_below))
    return area, area * x - total(b * (moment_above - moment_below))


def curvature(x: Length, h: Length, eps_c2: Ratio, eps_cu2: Ratio) -> Curvature:
    """At failure: eps_cu2 at the face, falling to a uniform eps_c2 once the whole section is compressed."""
    return np.minimum(eps_cu2 / x, eps_c2 / np.maximum(x - (1 - eps_c2 / eps_cu2) * h, 1e-9 * h))


def concrete_force(x: Length, kappa: Curvature, f_cd: Stress, eps_c2: Ratio, n: Ratio, b: Lengths, t: Lengths) -> Force:
    return f_cd * _block(x, kappa, eps_c2, n, b, t)[0]


def force_depth(x: Length, kappa: Curvature, eps_c2: Ratio, n: Ratio, b: Lengths, t: Lengths) -> Length:
    area, moment = _block(x, kappa, eps_c2, n, b, t)
    return moment / area


def centroid_depth(b: Lengths, t: Lengths) -> Length:
    return total(b * t * (np.cumsum(t, axis=0) - t / 2)) / total(b * t)


def neutral_axis(
    N_Ed: Force,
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
) -> Length:
    """The depth at which the section carries N_Ed, by bisection of its logarithm."""
    h = total(t)
    low, step = np.log(h) - 14, 22.0
    for _ in range(50):
        step /= 2
        x = np.exp(low + step)
        kappa = curvature(x, h, eps_c2, eps_cu2)
        steel = total(A_s * clip(E_s * kappa * (d - x), -f_yd, f_yd))
        low = low + step * (concrete_force(x, kappa, f_cd, eps_c2, n, b, t) - steel < N_Ed)
    return np.exp(low)


@rule(RCVERIFY.whole(), "Bending resistance with axial force, about the centroid")
def M_Rd(
    b: Lengths,
    t: Lengths,
    A_s: Areas,
    d: Lengths,
    f_yd: Stresses,
    E_s: Stresses,
    f_cd: Stress,
    eps_c2: Ratio,
    eps_cu2: Ratio,
    n: Ratio,
    N_Ed: Force = 0,
) -> Moment:
    """Layers of width b and thickness t follow from the compressed face, and bars lie at depths d below it.

    N_Ed is positive in compression. Concrete follows the parabola-rectangle diagram and takes no tension; steel is
    elastic, then plastic.
    """
    h = total(t)
    require_within(d, 0, h)
    require_within(N_Ed, -total(A_s * f_yd), f_cd * total(b * t) + total(A_s * minimum(f_yd, E_s * eps_c2)))
    x = neutral_axis(N_Ed, f_cd, eps_c2, eps_cu2, n, b, t, A_s, d, f_yd, E_s)
    kappa = curvature(x, h, eps_c2, eps_cu2)
    F_c = concrete_force(x, kappa, f_cd, eps_c2, n, b, t)
    a_c = force_depth(x, kappa, eps_c2, n, b, t)
    d_G = centroid_depth(b, t)
    sigma_s = clip(E_s * kappa * (d - x), -f_yd, f_yd)
    return F_c * (d_G - a_c) + total(A_s * sigma_s * (d - d_G))


@rule(RCVERIFY.whole(), "Depth of the compression zone at the bending resistance")
def x_u(
    b: Lengths,
    t: Lengths,
    A_s: Areas,
    d: Lengths,
    f_yd: Stresses,
    E_s: Stresses,
    f_cd: Stress,
    eps_c2: Ratio,
    eps_cu2: Ratio,
    n: Ratio,
    N_Ed: Force = 0,
) -> Length:
    return neutral_axis(N_Ed, f_cd, eps_c2, eps_cu2, n, b, t, A_s, d, f_yd, E_s)


@rule(RCVERIFY.whole(), "Resistance to uniform compression")
def N_Rd(b: Lengths, t: Lengths, A_s: Areas, f_yd: Stresses, E_s: Stresses, f_cd: Stress, eps_c2: Ratio) -> Force:
    return f_cd * total(b * t) + total(A_s * minimum(f_yd, E_s * eps_c2))


@rule(RCVERIFY.whole(), "Tension that the steel of a tie can take")
def F_Rd_tie(A_s: Areas, sigma_s: Stresses) -> Force:
    return total(A_s * sigma_s)
