"""The least and the most steel of beams, columns and walls, and its spacing."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import Area, Force, Length, Ratio, Stress, maximum, minimum, mm
from rcverify.standards.rules import rule


@rule(EN1992_2004.formula("9.1N", "9.2.1.1(1)"), "Minimum tension steel of a beam")
def A_s_min(f_ctm: Stress, f_yk: Stress, b_t: Length, d: Length) -> Area:
    """b_t is the mean width of the zone in tension."""
    return maximum(0.26 * f_ctm / f_yk, 0.0013) * b_t * d


@rule(EN1992_2004.clause("9.2.1.1(3), 9.5.2(3) and 9.6.2(1)").unconfirmed(), "Maximum steel outside laps")
def A_s_max(A_c: Area) -> Area:
    return 0.04 * A_c


@rule(EN1992_2004.clause("9.2.1.4(1) and 9.2.1.5(1)").unconfirmed(), "Bottom steel that must reach a support")
def A_s_support(A_s_span: Area) -> Area:
    return 0.25 * A_s_span


@rule(EN1992_2004.formula("9.6N", "9.2.2(6)"), "Maximum spacing of vertical links")
def s_l_max(d: Length) -> Length:
    return 0.75 * d


@rule(EN1992_2004.formula("9.8N", "9.2.2(8)"), "Maximum spacing of the legs of a link")
def s_t_max(d: Length) -> Length:
    return minimum(0.75 * d, 600 * mm)


@rule(EN1992_2004.formula("9.12N", "9.5.2(2)"), "Minimum steel of a column", symbol="A_s_min")
def A_s_min_column(N_Ed: Force, f_yd: Stress, A_c: Area) -> Area:
    return maximum(0.1 * N_Ed / f_yd, 0.002 * A_c)


@rule(EN1992_2004.clause("9.5.3(1)").unconfirmed(), "Minimum diameter of a column's ties")
def phi_tie_min(phi: Length) -> Length:
    """phi is that of the thickest bar."""
    return maximum(phi / 4, 6 * mm)


@rule(EN1992_2004.clause("9.5.3(3)").unconfirmed(), "Maximum spacing of a column's ties")
def s_tie_max(phi: Length, b: Length) -> Length:
    """phi is that of the thinnest bar, and b the lesser size of the section."""
    return minimum(minimum(20 * phi, b), 400 * mm)


@rule(EN1992_2004.clause("9.6.2(1)").unconfirmed(), "Minimum vertical steel of a wall")
def A_s_v_min(A_c: Area) -> Area:
    return 0.002 * A_c


@rule(EN1992_2004.clause("9.6.3(1)").unconfirmed(), "Minimum ratio of horizontal steel in a wall")
def rho_h_min(rho_v: Ratio) -> Ratio:
    return maximum(0.25 * rho_v, 0.001)


@rule(EN1992_2004.clause("9.6.2(3)").unconfirmed(), "Maximum spacing of a wall's vertical bars")
def s_v_max(t: Length) -> Length:
    return minimum(3 * t, 400 * mm)
