"""Struts, ties and nodes."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import MPa, Ratio, Stress, where
from rcverify.standards.rules import rule


@rule(EN1992_2004.clause("6.5.4, Formulae (6.57N) and (6.60) to (6.62)"), "Strength of a node", symbol="sigma_Rd_max")
def node_strength(f_cd: Stress, f_ck: Stress, ties: Ratio, k_CCC: Ratio, k_CCT: Ratio, k_CTT: Ratio) -> Stress:
    """`ties` counts the directions in which ties are anchored in the node: 0, 1 or 2."""
    nu = 1 - f_ck / (250 * MPa)
    return where(ties < 1, k_CCC, where(ties < 2, k_CCT, k_CTT)) * nu * f_cd
