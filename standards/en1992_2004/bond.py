"""Anchorages and laps of ribbed bars in tension."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import (
    Area,
    Length,
    MPa,
    Ratio,
    Stress,
    clip,
    ln,
    maximum,
    minimum,
    mm,
    require_within,
    sqrt,
    where,
)
from rcverify.standards.rules import rule

_TABLE = EN1992_2004.table("8.2", "8.4.4(1)")


@rule(EN1992_2004.formula("8.2", "8.4.2(2)"), "Design bond strength")
def f_bd(f_ctk: Stress, phi: Length, alpha_ct: Ratio, gamma_C: Ratio, eta_1: Ratio = 1) -> Stress:
    """eta_1 is 1 for good bond and 0.7 otherwise. The tensile strength counts up to that of C60/75."""
    require_within(eta_1, 0.7, 1)
    require_within(phi, None, 60 * mm)
    f_ctk_C60 = 0.7 * 2.12 * ln(1 + 68 / 10) * MPa
    eta_2 = minimum((132 - phi / mm) / 100, 1)
    return 2.25 * eta_1 * eta_2 * alpha_ct * minimum(f_ctk, f_ctk_C60) / gamma_C


@rule(EN1992_2004.formula("8.3", "8.4.3(2)"), "Basic anchorage length")
def l_b_rqd(phi: Length, sigma_sd: Stress, f_bd: Stress) -> Length:
    return phi / 4 * sigma_sd / f_bd


@rule(_TABLE, "Effect of a hook or bend", symbol="alpha_1")
def alpha_1_bent(c_d: Length, phi: Length) -> Ratio:
    return where(c_d > 3 * phi, 0.7, 1)


@rule(_TABLE, "Effect of the cover on a straight bar")
def alpha_2(c_d: Length, phi: Length) -> Ratio:
    return clip(1 - 0.15 * (c_d - phi) / phi, 0.7, 1)


@rule(_TABLE, "Effect of the cover on a bent bar", symbol="alpha_2")
def alpha_2_bent(c_d: Length, phi: Length) -> Ratio:
    return clip(1 - 0.15 * (c_d - 3 * phi) / phi, 0.7, 1)


@rule(_TABLE, "Effect of links")
def alpha_3(K: Ratio, A_st: Area, A_st_min: Area, A_s: Area) -> Ratio:
    """A_st is the area of all the links along the length, and A_s that of one anchored bar."""
    require_within(K, 0, 0.1)
    return clip(1 - K * (A_st - A_st_min) / A_s, 0.7, 1)


@rule(_TABLE, "Effect of transverse pressure")
def alpha_5(p: Stress) -> Ratio:
    return clip(1 - 0.04 * p / MPa, 0.7, 1)


@rule(EN1992_2004.clause("8.7.3(1)"), "Effect of the share of bars lapped in one section")
def alpha_6(share: Ratio) -> Ratio:
    require_within(share, 0, 1)
    return clip(sqrt(share / 0.25), 1, 1.5)


@rule(EN1992_2004.clause("8.4.4(1), Formulae (8.4) to (8.6)"), "Design anchorage length")
def l_bd(
    l_b_rqd: Length,
    phi: Length,
    alpha_1: Ratio = 1,
    alpha_2: Ratio = 1,
    alpha_3: Ratio = 1,
    alpha_4: Ratio = 1,
    alpha_5: Ratio = 1,
) -> Length:
    require_within(minimum(alpha_1, alpha_4), 0.7, 1)
    l_b_min = maximum(0.3 * l_b_rqd, maximum(10 * phi, 100 * mm))
    return maximum(alpha_1 * alpha_4 * maximum(alpha_2 * alpha_3 * alpha_5, 0.7) * l_b_rqd, l_b_min)


@rule(EN1992_2004.clause("8.7.3(1), Formulae (8.10) and (8.11)"), "Design lap length")
def l_0(
    l_b_rqd: Length,
    phi: Length,
    alpha_6: Ratio,
    alpha_1: Ratio = 1,
    alpha_2: Ratio = 1,
    alpha_3: Ratio = 1,
    alpha_5: Ratio = 1,
) -> Length:
    require_within(alpha_1, 0.7, 1)
    require_within(alpha_6, 1, 1.5)
    l_0_min = maximum(0.3 * alpha_6 * l_b_rqd, maximum(15 * phi, 200 * mm))
    return maximum(alpha_1 * maximum(alpha_2 * alpha_3 * alpha_5, 0.7) * alpha_6 * l_b_rqd, l_0_min)
