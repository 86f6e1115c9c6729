"""Anchorages and laps of ribbed bars in tension."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import (
    Length,
    MPa,
    Ratio,
    Stress,
    maximum,
    minimum,
    mm,
    require_positive,
    require_within,
    sqrt,
)
from rcverify.standards.rules import rule


@rule(EN1992_2023.formula("11.3", "11.4.2(3)"), "Design anchorage length of a straight bar")
def l_bd(
    phi: Length, sigma_sd: Stress, f_ck: Stress, c_d: Length, k_lb: Ratio, n_sigma: Ratio, k_cp: Ratio = 1
) -> Length:
    """c_d is the least of the covers and half the clear spacing. k_cp is 1 for good bond and 1.2 for poor."""
    require_within(f_ck, 12 * MPa, 100 * MPa)
    require_within(k_cp, 1, 1.4)
    require_positive(c_d)
    concrete = sqrt(maximum(25 * MPa / f_ck, 0.3))
    size = maximum(phi / (20 * mm), 0.6) ** (1 / 3)
    cover = sqrt(1.5 * phi / minimum(c_d, 3.75 * phi))
    return maximum(k_lb * k_cp * phi * (sigma_sd / (435 * MPa)) ** n_sigma * concrete * size * cover, 10 * phi)


@rule(
    EN1992_2023.clause("11.4.4").unconfirmed(memory="15 diameters"),
    "Design anchorage length of a bar with a hook",
    symbol="l_bd",
)
def l_bd_hook(l_straight: Length, phi: Length) -> Length:
    return maximum(l_straight - 15 * phi, 10 * phi)


@rule(EN1992_2023.clause("11.4.6"), "Design anchorage length of a U-bar loop", symbol="l_bd")
def l_bd_loop(l_straight: Length, phi: Length) -> Length:
    return maximum(l_straight - 20 * phi, 10 * phi)


@rule(EN1992_2023.table("11.3", "11.5.2(2)"), "Design lap length")
def l_sd(l_bd: Length, phi: Length, k_ls: Ratio) -> Length:
    return maximum(k_ls * l_bd, 15 * phi)
