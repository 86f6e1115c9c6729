"""Plain bars, and steel that has corroded. `loss` is the mean share of the section that is lost."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import Length, Ratio, Stress, exp, maximum, require_within, sqrt
from rcverify.standards.rules import rule

_FITTED = RCVERIFY.whole()
MOST_LOSS = 0.6


@rule(
    RCVERIFY.whole().unconfirmed(memory="the ratio 2.25 of the bond of ribbed to plain bars, of Model Code 1990"),
    "Anchorage or lap length of a plain bar",
    symbol="l_b",
)
def plain_length(l_ribbed: Length, l_hook: Length) -> Length:
    """A hook stands for no more of a plain bar than of a ribbed one."""
    return 2.25 * (l_ribbed + l_hook) - l_hook


@rule(_FITTED, "Strength of the section that corrosion leaves", symbol="f_corr")
def corroded_strength(f: Stress, loss: Ratio) -> Stress:
    """A bar fails at its deepest pit."""
    require_within(loss, 0, MOST_LOSS)
    return f * (1 - 0.4 * sqrt(loss))


@rule(_FITTED, "Ultimate strain of corroded steel", symbol="eps_u")
def corroded_strain(eps_u: Ratio, loss: Ratio) -> Ratio:
    """The strain gathers in the pits, so that a loss of one half leaves hardly more than the yield strain."""
    require_within(loss, 0, MOST_LOSS)
    return eps_u - maximum(eps_u - 0.005, 0) * (1 - maximum(1 - loss / 0.5, 0))


@rule(_FITTED, "Scatter that corrosion adds to a resistance", symbol="V_corr")
def corrosion_scatter(loss: Ratio) -> Ratio:
    require_within(loss, 0, MOST_LOSS)
    return 1.3 * loss


@rule(_FITTED, "Scatter of the model with corrosion", symbol="V_theta")
def with_corrosion(V_theta: Ratio, V_corr: Ratio) -> Ratio:
    return sqrt(V_theta**2 + V_corr**2)


@rule(_FITTED, "Yield strength for the partial factors, with the scatter of corrosion", symbol="f_yk")
def corroded_f_yk(f_yk: Stress, V_corr: Ratio, V_R: Ratio = 0.081, alpha_beta: Ratio = 3.04) -> Stress:
    """gamma_S covers the scatter V_R at the fractile alpha_beta."""
    return f_yk * exp(-alpha_beta * (sqrt(V_R**2 + V_corr**2) - V_R))
