"""The fixed global resistance factor for non-linear analysis."""

from rcverify.standards.citation import EN1992_2_2005
from rcverify.standards.notation import Ratio, Stress, maximum, require_positive, require_within
from rcverify.standards.rules import rule

NON_LINEAR = EN1992_2_2005.clause("5.7(105)")


@rule(NON_LINEAR, "Concrete strength for a non-linear analysis", symbol="f_c")
def f_c_non_linear(f_ck: Stress, gamma_S: Ratio = 1.15, gamma_C: Ratio = 1.5) -> Stress:
    require_positive(gamma_C)
    gamma_cf = 1.1 * gamma_S / gamma_C
    return gamma_cf * f_ck


@rule(NON_LINEAR, "Fixed global resistance factor, which with the model factor is at least 1.27", symbol="gamma_R")
def gamma_O(gamma_Rd: Ratio) -> Ratio:
    """1.27 holds a model factor of 1.06 already, so the model factor multiplies 1.20 and never 1.27."""
    require_within(gamma_Rd, 1)
    return maximum(1.2, 1.27 / gamma_Rd)
