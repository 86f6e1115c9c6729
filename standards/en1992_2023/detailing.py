"""The least steel, where it differs from that of 2004."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import Area, Length, MPa, Ratio, Stress, require_within, sqrt
from rcverify.standards.rules import rule


@rule(EN1992_2023.clause("12.2(2)"), "Tension steel that carries the cracking moment")
def A_s_min(f_ctm: Stress, f_yk: Stress, b_W: Length, h: Length, d: Length) -> Area:
    """b_W is the width of a rectangle with the same section modulus. So little steel has a lever arm above 0.95 d."""
    M_cr = f_ctm * b_W * h**2 / 6
    return M_cr / (f_yk * 0.95 * d)


@rule(EN1992_2023.formula("12.4"), "Minimum ratio of links")
def rho_w_min(f_ck: Stress, f_yk: Stress, k_ductility: Ratio = 1) -> Ratio:
    """k_ductility is 0.9 for steel of ductility class B, and 0.8 for class C."""
    require_within(k_ductility, 0.8, 1)
    return k_ductility * 0.08 * sqrt(f_ck * MPa) / f_yk


@rule(
    EN1992_2023.table("12.4").unconfirmed(memory="that it is for both faces together"),
    "Minimum ratio of a wall's steel, each way",
)
def rho_wall_min(f_ctm: Stress, f_yk: Stress) -> Ratio:
    return 0.25 * f_ctm / f_yk
