"""Struts, ties and nodes."""

from rcverify.standards.citation import MC2010
from rcverify.standards.notation import MPa, Ratio, Stress, minimum, where
from rcverify.standards.rules import rule


@rule(MC2010.clause("7.3.6").unconfirmed(memory="the formula"), "Strength of a node", symbol="sigma_Rd_max")
def node_strength(f_cd: Stress, f_ck: Stress, ties: Ratio) -> Stress:
    """`ties` counts the directions in which ties are anchored in the node."""
    eta_fc = minimum((30 * MPa / f_ck) ** (1 / 3), 1)
    return where(ties < 1, 1, 0.75) * eta_fc * f_cd
