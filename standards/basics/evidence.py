"""A model factor that follows the member smoothly, and fades into the general value where tests are lacking."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import (
    Effect,
    Number,
    Phi,
    Ratio,
    Ratios,
    clip,
    exp,
    maximum,
    minimum,
    require_positive,
    require_within,
    sqrt,
    student_t,
    total,
)
from rcverify.standards.rules import rule


@rule(RCVERIFY.whole(), "Weight of the tests near the member: 1 for full evidence, 0 for none", symbol="w")
def evidence_weight(n_tests: Ratio, n_series: Ratio, u: Ratios) -> Ratio:
    """n_tests and n_series are the effective numbers nearby. Each u is how far one quantity lies beyond all tests."""
    x = sqrt(minimum(n_tests / 15, 1) * minimum(n_series / 2, 1))
    return x**2 * (3 - 2 * x) * exp(-total(u**2))


@rule(RCVERIFY.whole(), "Mean of ln theta, of which a gain counts only as far as tests support it", symbol="m")
def supported_mean(m_fit: Number, w: Ratio) -> Number:
    require_within(w, 0, 1)
    return minimum(m_fit, w * m_fit)


@rule(RCVERIFY.whole(), "Deviation of ln theta for a member of a new series", symbol="s")
def predictive_deviation(s_tests: Ratio, s_fit: Ratio, w: Ratio) -> Ratio:
    """s_tests is the scatter of the tests nearby, within and between series; s_fit is the error of the fitted mean."""
    require_within(w, 0, 1)
    return sqrt(s_tests**2 + s_fit**2 + (1 - w) * 0.07**2)


@rule(RCVERIFY.whole(), "Scatter of test over model, widened for heavy tails (Student's t)", symbol="V_theta")
def tailed_scatter(alpha: Ratio, beta: Ratio, s: Ratio, nu: Ratio) -> Ratio:
    """With the median, exp(alpha beta V_theta) / mu_theta is one over the fractile at Phi(-alpha beta)."""
    require_positive(alpha * beta)
    return -student_t(Phi(-alpha * beta), nu) * s / (alpha * beta)


@rule(RCVERIFY.whole(), "Model factor far from all tests, by the safer of approaches I and I/b", symbol="gamma_far")
def far_gamma_Rd(gamma_R_I: Ratio, gamma_Rd_I: Ratio, gamma_R_Ib: Ratio, gamma_Rd_Ib: Ratio, gamma_R: Ratio) -> Ratio:
    """It is the one that goes with gamma_R."""
    require_positive(gamma_R)
    return maximum(gamma_R_I * gamma_Rd_I, gamma_R_Ib * gamma_Rd_Ib) / gamma_R


@rule(RCVERIFY.whole(), "Model factor between that of the tests and that far from them", symbol="gamma_Rd")
def faded_gamma_Rd(gamma_near: Ratio, gamma_far: Ratio, w: Ratio) -> Ratio:
    require_within(w, 0, 1)
    return gamma_near**w * maximum(gamma_near, gamma_far) ** (1 - w)


@rule(RCVERIFY.whole(), "How far the tests vouch for the solver in a brittle failure", symbol="t")
def brittle_trust(w: Ratio, s: Ratio) -> Ratio:
    """In full up to a deviation of ln theta of 0.20, and not at all from 0.30 on."""
    require_within(w, 0, 1)
    return w * clip((0.3 - s) / 0.1, 0, 1)


@rule(RCVERIFY.whole(), "The part of that trust which a stated model factor keeps", symbol="t")
def trust_with_stated_factor(t_tests: Ratio, gamma_stated: Ratio, gamma_Rd: Ratio) -> Ratio:
    """All of it from the factor of the tests on, and none at 5 % below."""
    require_positive(gamma_Rd)
    return t_tests * clip((gamma_stated / gamma_Rd - 0.95) / 0.05, 0, 1)


@rule(RCVERIFY.whole(), "Share of the code's shear rule in the resistance", symbol="k")
def shear_rule_share(e: Ratio, t: Ratio) -> Ratio:
    """e is how near the analyses come to a failure in shear, from 0 to 1."""
    require_within(e, 0, 1)
    require_within(t, 0, 1)
    return e * (1 - t)


@rule(RCVERIFY.whole(), "Design resistance between a cautious one and that of the analysis", symbol="R_d")
def shared_resistance(R_cautious: Effect, R_analysis: Effect, k: Ratio) -> Effect:
    require_within(k, 0, 1)
    return k * R_cautious + (1 - k) * R_analysis
