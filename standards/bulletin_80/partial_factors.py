"""Targets and partial factors for existing structures."""

from rcverify.standards.citation import BULLETIN_80
from rcverify.standards.notation import Number, Ratio, exp, require_within
from rcverify.standards.rules import rule

_DVM = BULLETIN_80.clause("design value method").unconfirmed(memory="the formula")
_APFM = BULLETIN_80.clause("adjusted partial factor method").unconfirmed(memory="the formula")
_ECONOMY = BULLETIN_80.whole().unconfirmed(memory="the reduction")


@rule(_ECONOMY, "Index below which an existing structure is upgraded", symbol="beta_0")
def beta_minimum(beta_new: Ratio) -> Number:
    """On economic grounds alone. The safety of people may ask for more."""
    return beta_new - 1.5


@rule(_ECONOMY, "Target of an upgrade", symbol="beta_up")
def beta_upgrade(beta_new: Ratio) -> Number:
    """On economic grounds alone. The safety of people may ask for more."""
    return beta_new - 0.5


@rule(_DVM, "Partial factor of a material")
def gamma_M(beta: Ratio, V: Ratio, gamma_Rd: Ratio, alpha_R: Ratio = 0.8) -> Ratio:
    return gamma_Rd * exp((alpha_R * beta - 1.645) * V)


@rule(_DVM, "Partial factor of a permanent action")
def gamma_G(beta: Ratio, V_G: Ratio, gamma_Ed: Ratio, alpha_E: Number = -0.7) -> Ratio:
    require_within(alpha_E, -1, 1)
    return gamma_Ed * (1 - alpha_E * beta * V_G)


@rule(_APFM, "Adjustment of a material's partial factor")
def omega(beta: Ratio, V: Ratio, beta_new: Ratio, V_new: Ratio, model_ratio: Ratio = 1, alpha_R: Ratio = 0.8) -> Ratio:
    """model_ratio is gamma_Rd at beta over gamma_Rd at beta_new."""
    return model_ratio * exp(alpha_R * (beta * V - beta_new * V_new) - 1.645 * (V - V_new))


@rule(_APFM, "Adjustment of the partial factor of a permanent action", symbol="omega")
def omega_G(beta: Ratio, beta_new: Ratio, V_G: Ratio, alpha_E: Number = -0.7) -> Ratio:
    require_within(alpha_E, -1, 1)
    return (1 - alpha_E * beta * V_G) / (1 - alpha_E * beta_new * V_G)


@rule(BULLETIN_80.whole().through("Gino 2019, Formula (1.49)"), "Adjusted partial factor", symbol="gamma_X")
def adjusted_factor(omega: Ratio, gamma_new: Ratio) -> Ratio:
    return omega * gamma_new
