"""Factors on actions in persistent and transient situations."""

from rcverify.standards.citation import EN1990_2002
from rcverify.standards.notation import Effect, Ratio, minimum, require_within
from rcverify.standards.rules import rule

_6_10, _6_10B = (EN1990_2002.formula(number, "6.4.3.2(3)") for number in ("6.10", "6.10b"))


@rule(_6_10, "Factor on an unfavourable permanent action", symbol="gamma_F")
def permanent_factor(gamma_G: Ratio, K_FI: Ratio = 1) -> Ratio:
    return K_FI * gamma_G


@rule(_6_10B, "Reduced factor on an unfavourable permanent action", symbol="gamma_F")
def reduced_permanent_factor(gamma_G: Ratio, xi: Ratio, K_FI: Ratio = 1) -> Ratio:
    return K_FI * xi * gamma_G


@rule(_6_10, "Factor on the leading variable action", symbol="gamma_F")
def leading_factor(gamma_Q: Ratio, K_FI: Ratio = 1) -> Ratio:
    return K_FI * gamma_Q


@rule(_6_10, "Factor on an accompanying variable action", symbol="gamma_F")
def accompanying_factor(psi_0: Ratio, gamma_Q: Ratio, K_FI: Ratio = 1) -> Ratio:
    require_within(psi_0, 0, 1)
    return K_FI * gamma_Q * psi_0


@rule(_6_10, "Design effect of one permanent and two variable actions", symbol="E_d")
def combination(
    G_k: Effect, Q_k1: Effect, gamma_G: Ratio, gamma_Q: Ratio, Q_k2: Effect = 0, psi_0: Ratio = 1, K_FI: Ratio = 1
) -> Effect:
    """All three are unfavourable and Q_k1 leads. psi_0 is that of Q_k2."""
    require_within(minimum(G_k, minimum(Q_k1, Q_k2)), 0, None)
    return K_FI * (gamma_G * G_k + gamma_Q * (Q_k1 + psi_0 * Q_k2))


@rule(EN1990_2002.clause("6.5.3(2)").unconfirmed(), "Factor on a variable action in service", symbol="psi_F")
def service_factor(psi: Ratio) -> Ratio:
    require_within(psi, 0, 1)
    return psi
