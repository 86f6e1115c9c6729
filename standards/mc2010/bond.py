"""Bond of ribbed bars: slip, mean strength, and design."""

from rcverify.standards.citation import MC2010
from rcverify.standards.notation import (
    Area,
    Length,
    MPa,
    Ratio,
    Stress,
    clip,
    interpolate,
    maximum,
    minimum,
    mm,
    require_within,
    sqrt,
    where,
)
from rcverify.standards.rules import rule

_DESIGN = MC2010.clause("6.1.3")


@rule(MC2010.table("6.1-1", "6.1.1"), "Bond strength in pull-out")
def tau_bmax(f_cm: Stress, k_bond: Ratio = 2.5) -> Stress:
    """k_bond is 2.5 for good bond and 1.25 otherwise."""
    require_within(k_bond, 1.25, 2.5)
    return k_bond * sqrt(f_cm * MPa)


@rule(MC2010.formula("6.1-1", "6.1.1"), "Bond stress at a slip, in pull-out")
def tau_b(s: Length, tau_bmax: Stress, s_3: Length, s_1: Length = 1.0, s_2: Length = 2.0) -> Stress:
    """s_3 is the clear spacing of the ribs. s_1 and s_2 are 1 and 2 mm for good bond, 1.8 and 3.6 mm otherwise."""
    require_within(s_2, s_1, s_3)
    return tau_bmax * minimum(s / s_1, 1) ** 0.4 * (1 - 0.6 * clip((s - s_2) / (s_3 - s_2), 0, 1))


@rule(MC2010.formula("6.1-6"), "Density of the links")
def K_tr(n_t: Ratio, A_st: Area, n_b: Ratio, phi: Length, s_t: Length) -> Ratio:
    return minimum(n_t * A_st / (n_b * phi * s_t), 0.05)


@rule(MC2010.formula("6.1-5"), "Bond strength in splitting")
def tau_bu_split(
    f_cm: Stress, phi: Length, c_min: Length, c_max: Length, k_m: Ratio = 0, K_tr: Ratio = 0, eta_2: Ratio = 1
) -> Stress:
    require_within(c_min / phi, 0.5, 3.5)
    require_within(c_max / c_min, 1, 5)
    require_within(K_tr, 0, 0.05)
    confinement = (c_min / phi) ** 0.33 * (c_max / c_min) ** 0.1 + k_m * K_tr
    return eta_2 * 6.5 * MPa * (f_cm / (25 * MPa)) ** 0.25 * (25 * mm / phi) ** 0.2 * confinement


@rule(MC2010.formula("6.1-19"), "Confinement by cover and links", symbol="confinement")
def confinement(phi: Length, c_min: Length, c_max: Length, k_m: Ratio = 0, K_tr: Ratio = 0) -> Ratio:
    """The bracket of the formula. Cover and links beyond the tested range earn no more than its end."""
    require_within(c_min / phi, 0.5, None)
    require_within(c_max / c_min, 1, None)
    require_within(k_m, 0, 12)
    return minimum(c_min / phi, 3.5) ** 0.25 * minimum(c_max / c_min, 5) ** 0.1 + k_m * minimum(K_tr, 0.05)


@rule(MC2010.formula("6.1-19"), "Mean strength of a lap or anchorage")
def f_stm(
    f_cm: Stress, phi: Length, l_b: Length, c_min: Length, c_max: Length, k_m: Ratio = 0, K_tr: Ratio = 0
) -> Stress:
    """It is not bounded by yield here: that bound comes after any factor."""
    require_within(f_cm, 15 * MPa, 110 * MPa)
    slenderness = l_b / phi
    cover = c_min / phi
    spread = c_max / c_min
    require_within(slenderness, 10, None)
    require_within(cover, 0.5, 3.5)
    require_within(spread, 1, 5)
    require_within(k_m, 0, 12)
    require_within(K_tr, 0, 0.05)
    return (
        54
        * MPa
        * minimum(25 * mm / phi, 2) ** 0.2
        * slenderness**0.55
        * (cover**0.25 * spread**0.1 + k_m * K_tr)
        * (f_cm / (25 * MPa)) ** 0.25
    )


@rule(
    MC2010.formula("6.1-20", "6.1.3").unconfirmed(via="Gino 2019", memory="eta_3 above 25 mm, eta_4 off grade 500"),
    "Basic design bond strength",
)
def f_bd_0(f_ck: Stress, phi: Length, f_yk: Stress, gamma_C: Ratio, eta_1: Ratio = 1.75, eta_2: Ratio = 1) -> Stress:
    """eta_1 is 1.75 for ribbed bars and 1.4 if coated with epoxy; eta_2 is 1 for good bond and 0.7 otherwise."""
    require_within(f_ck, 12 * MPa, 120 * MPa)
    require_within(f_yk, None, 800 * MPa)
    eta_3 = minimum(25 * mm / phi, 1) ** 0.3
    eta_4 = interpolate(f_yk / MPa, [400, 500, 600, 700, 800], [1.2, 1.0, 0.85, 0.75, 0.68])
    return eta_1 * eta_2 * eta_3 * eta_4 * sqrt(f_ck / (25 * MPa)) * MPa / gamma_C


@rule(_DESIGN.unconfirmed(memory="the formula and its caps"), "Design bond strength")
def f_bd(
    f_bd_0: Stress,
    f_ck: Stress,
    phi: Length,
    c_min: Length,
    c_max: Length,
    gamma_C: Ratio,
    k_m: Ratio = 0,
    K_tr: Ratio = 0,
    p: Stress = 0,
) -> Stress:
    """p is the transverse compression. k_m = 12, 6 or 0 stands for k_d = 20, 10 or 0."""
    require_within(c_min / phi, 0.5, None)
    require_within(c_max / c_min, 1, None)
    require_within(k_m, 0, 12)
    alpha_2 = minimum(c_min / phi, 3.5) ** 0.5 * minimum(c_max / c_min, 5) ** 0.15
    alpha_t = clip(phi / (50 * mm), 0.5, 1)
    alpha_3 = 20 / 12 * k_m * maximum(minimum(K_tr, 0.05) - alpha_t / 50, 0)
    cap = minimum(2.5 * f_bd_0 + 0.4 * p / gamma_C, 1.5 * sqrt(f_ck * MPa) / gamma_C)
    return minimum((alpha_2 + alpha_3) * f_bd_0 + 2 * p / gamma_C, cap)


@rule(_DESIGN.unconfirmed(memory="the formula and its minima"), "Design anchorage length")
def l_b(phi: Length, sigma_sd: Stress, f_yd: Stress, f_bd: Stress, l_hook: Length = 0) -> Length:
    """A hook anchors 60 f_bd, which is l_hook = 15 phi."""
    l_b_min = maximum(0.3 * phi * f_yd / (4 * f_bd), maximum(10 * phi, 100 * mm))
    return maximum(phi * sigma_sd / (4 * f_bd) - l_hook, l_b_min)


@rule(_DESIGN.unconfirmed(memory="the formula and its minima"), "Design lap length", symbol="l_b")
def l_lap(phi: Length, f_yd: Stress, f_bd: Stress, share: Ratio = 1) -> Length:
    """A lap is sized for f_yd, whatever its stress. `share` is that of the bars lapped in one section."""
    require_within(share, 0, 1)
    alpha_4 = where(share <= 0.34, 0.7, 1)
    return maximum(alpha_4 * phi * f_yd / (4 * f_bd), maximum(15 * phi, 200 * mm))
