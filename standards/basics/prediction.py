"""The model uncertainty of the next member, predicted from a finite number of tests."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import Number, Phi, Ratio, exp, maximum, require_positive, sqrt, student_t
from rcverify.standards.rules import rule


@rule(RCVERIFY.whole(), "Median of test over model, from the mean of its logarithm", symbol="mu_theta")
def median_theta(m: Number) -> Ratio:
    return exp(m)


@rule(RCVERIFY.whole(), "Scatter of test over model, widened for the number of tests (Student's t)", symbol="V_theta")
def predicted_scatter(alpha: Ratio, beta: Ratio, s: Ratio, n: Ratio, nu: Ratio) -> Ratio:
    """With the median, exp(alpha beta V_theta) / mu_theta is one over the predictive fractile at Phi(-alpha beta).

    s is the deviation of ln theta, from n tests and with nu degrees of freedom.
    """
    require_positive(alpha * beta)
    return -student_t(Phi(-alpha * beta), nu) * s * sqrt(1 + 1 / n) / (alpha * beta)


@rule(RCVERIFY.whole(), "Model factor, no less than its floor", symbol="gamma_Rd")
def floored_gamma_Rd(gamma_Rd: Ratio, floor: Ratio) -> Ratio:
    return maximum(gamma_Rd, floor)
