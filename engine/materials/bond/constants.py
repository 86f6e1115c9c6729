"""The constants of the law, from Table 6.1-1 of Model Code 2010: for pull-out, or for splitting if that comes first."""

from rcverify.engine.materials.bond.law import EXPONENT, Bond
from rcverify.standards.mc2010 import bond as mc2010

RIB_SPACING = 0.6
"""Clear, in diameters. A member file does not give it."""
LINK_EFFICIENCY = 6.0
"""k_m. The code has 12, 6 or 0 by the place of a bar among the legs, which a member file does not give."""
UNSPLIT_COVER = 5.0
"""In diameters. With as much cover, and twice as much clear spacing, a bar pulls out."""
FRICTION = 0.4
"""Of the strength. Split concrete without links keeps none."""
STEEPEST_FALL = 1.2
"""slip_3 over slip_2: that of split concrete without links."""


def _splitting_strength(fc: float, diameter: float, cover: float, links: float, is_poor: bool) -> float:
    """Beyond the formula's range cover and links earn no more. Below it, the strength falls with the cover."""
    tested = min(max(cover, 0.5 * diameter), 3.499 * diameter)
    eta_2 = 0.7 if is_poor else 1.0
    strength = mc2010.tau_bu_split.plain(fc, diameter, tested, tested, LINK_EFFICIENCY, min(links, 0.05), eta_2)
    return float(strength * min(1.0, max(cover / tested, 0.1)) ** 0.33)


def bond_of(fc: float, diameter: float, cover: float, links: float, is_poor: bool) -> Bond:
    """`cover` is the least of the covers and half the clear spacing, and `links` is K_tr."""
    strength = float(mc2010.tau_bmax.plain(fc, 1.25 if is_poor else 2.5))
    slip_1, slip_2 = (1.8, 3.6) if is_poor else (1.0, 2.0)
    ribs, split = RIB_SPACING * diameter, _splitting_strength(fc, diameter, cover, links, is_poor)
    if cover >= UNSPLIT_COVER * diameter or split >= strength:
        return Bond(strength, FRICTION * strength, slip_1, slip_2, max(ribs, STEEPEST_FALL * slip_2))
    slip = slip_1 * (split / strength) ** (1 / EXPONENT)
    if links > 0:
        return Bond(split, FRICTION * split, slip, slip, max(ribs / 2, STEEPEST_FALL * slip))
    return Bond(split, 0.0, slip, slip, STEEPEST_FALL * slip)
