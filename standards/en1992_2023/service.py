"""Cracks in service. h_t is the depth in tension of the cracked section, h - x."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import Area, Force, Length, Ratio, Stress, clip, m, maximum, minimum, require_positive
from rcverify.standards.rules import rule


@rule(EN1992_2023.clause("Figure 9.3"), "Depth of the effective area in tension")
def h_c_eff(a_y: Length, phi: Length, spread: Length, h_t: Length, h: Length) -> Length:
    """spread is the distance from the first layer of bars to the last."""
    return minimum(minimum(minimum(a_y + 5 * phi, 10 * phi), 3.5 * a_y) + spread, minimum(h_t, h / 2))


@rule(EN1992_2023.formula("9.17"), "Effect of the distribution of stress on the spacing of cracks")
def k_fl(h_g: Length, h_c_eff: Length) -> Ratio:
    """h_g is the depth in tension of the uncracked section."""
    require_positive(h_g)
    return maximum(0.5 * (1 + (h_g - h_c_eff) / h_g), 0.5)


@rule(EN1992_2023.formula("9.15"), "Mean spacing of cracks")
def s_r_m_cal(c: Length, phi: Length, rho: Ratio, k_fl: Ratio, k_b: Ratio, h_t: Length, k_w: Ratio) -> Length:
    require_positive(rho)
    return minimum(1.5 * c + k_fl * k_b * phi / (7.2 * rho), 1.3 * h_t / k_w)


@rule(EN1992_2023.formula("9.15"), "Upper limit of the mean spacing of cracks", symbol="s_r_m_cal")
def s_r_m_most(h_t: Length, k_w: Ratio) -> Length:
    return 1.3 * h_t / k_w


@rule(EN1992_2023.formula("9.11"), "Mean strain of the steel less that of the concrete", symbol="Delta_eps")
def strain_difference(sigma_s: Stress, f_ct_eff: Stress, rho: Ratio, E_s: Stress, E_cm: Stress, k_t: Ratio) -> Ratio:
    require_positive(rho)
    return maximum(sigma_s - k_t * f_ct_eff / rho * (1 + E_s / E_cm * rho), abs(1 - k_t) * sigma_s) / E_s


@rule(EN1992_2023.formula("9.9"), "Effect of the curvature on a crack at the face")
def k_1r(h_t: Length, a_y: Length) -> Ratio:
    require_positive(h_t - a_y)
    return h_t / (h_t - a_y)


@rule(EN1992_2023.formula("9.8"), "Crack width")
def w_k_cal(s_r_m_cal: Length, Delta_eps: Ratio, k_1r: Ratio, k_w: Ratio) -> Length:
    return k_w * k_1r * s_r_m_cal * Delta_eps


@rule(EN1992_2023.formula("9.5"), "Effect of self-equilibrating stresses")
def k_h(b: Length, h: Length) -> Ratio:
    return clip(0.8 - 0.6 * (minimum(b, h) / m - 0.3), 0.5, 0.8)


@rule(EN1992_2023.formula("9.4"), "Minimum steel for the control of cracks", symbol="A_s_min")
def A_s_min_cracks(N_Ed: Force, k_h: Ratio, f_ct_eff: Stress, A_c: Area, f_yk: Stress) -> Area:
    """N_Ed is positive in tension."""
    require_positive(f_yk)
    return clip(0.3 * N_Ed + 0.2 * k_h * f_ct_eff * A_c, 0 * N_Ed, 0.5 * k_h * f_ct_eff * A_c) / f_yk
