"""Struts, ties and nodes."""

from rcverify.standards.citation import EN1992_2023
from rcverify.standards.notation import Ratio, Stress, minimum, where
from rcverify.standards.rules import rule


@rule(EN1992_2023.formula("8.121"), "Strength of a cracked strut over that of the concrete", symbol="nu")
def nu_by_strain(eps_1: Ratio) -> Ratio:
    """`eps_1` is the mean strain across the strut."""
    return minimum(1 / (1 + 110 * eps_1), 1)


@rule(
    EN1992_2023.clause("5.1.6(1), Formula (5.4)"),
    "Strength of a plastic strut, lowered for brittle concrete",
    symbol="f_cp",
)
def plastic_strength(f_cd: Stress, f_ck: Stress, f_ck_ref: Stress) -> Stress:
    """For a design strength of another code, which does not hold this factor."""
    return minimum((f_ck_ref / f_ck) ** (1 / 3), 1) * f_cd


@rule(
    EN1992_2023.clause("8.5, Formulae (8.119) and (8.120)").unconfirmed(memory="that nodes take these factors"),
    "Strength of a node",
    symbol="sigma_Rd_max",
)
def node_strength(f_cd: Stress, ties: Ratio, cot_theta: Ratio = 1) -> Stress:
    """`ties` counts the directions in which ties are anchored in the node, and theta is their angle to its strut."""
    return where(ties < 1, 1, 1 / (1.11 + 0.22 * cot_theta**2)) * f_cd
