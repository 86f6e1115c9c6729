"""A failure-mode factor that follows the resistances of the crossed analyses, and so has no step."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import Effect, Ratio, Stress, clip, exp, ln, maximum, minimum, require_positive, sqrt
from rcverify.standards.rules import rule


@rule(RCVERIFY.whole(), "Share of the way from a mean strength to its design value at which the characteristic lies")
def characteristic_share(f_m: Stress, f_k: Stress, f_d: Stress) -> Ratio:
    require_positive(f_d)
    return clip(ln(f_m / f_k) / maximum(ln(f_m / f_d), 0.001), 0, 1)


@rule(RCVERIFY.whole(), "Scatter of the resistance due to the materials, as the crossed analyses show it", symbol="V_x")
def crossed_scatter(R_m: Effect, R_md: Effect, R_dm: Effect, R_dd: Effect, k_c: Ratio, k_s: Ratio) -> Ratio:
    """R_md has mean concrete with design steel, R_dm the reverse, and R_dd design values for both.

    k_c and k_s scale each loss back to the characteristic strength. Concrete and steel scatter independently.
    """
    require_positive(minimum(R_dd, minimum(R_md, R_dm)))
    V_c = k_c * maximum(ln(R_m / R_dm), 0) / 1.65
    V_s = k_s * maximum(ln(R_m / R_md), 0) / 1.65
    return maximum(sqrt(V_c**2 + V_s**2), minimum(k_c, k_s) * ln(R_m / R_dd) / 1.65)


@rule(RCVERIFY.whole(), "Failure-mode factor from the scatter that the characteristic run misses", symbol="gamma_FM")
def gamma_FM_by_scatter(alpha: Ratio, beta: Ratio, V_R: Ratio, V_m: Ratio, V_x: Ratio, noise: Ratio) -> Ratio:
    """It is what gamma_R would gain with V_x in place of V_m, up to the published 1.15."""
    V_Rx = sqrt(V_R**2 + (maximum(V_x - noise / 1.65, V_m) ** 2 - V_m**2))
    return minimum(exp(alpha * beta * (V_Rx - V_R)), 1.15)
