"""Second-order effects and the effective length of walls."""

from rcverify.standards.citation import EN1992_2004
from rcverify.standards.notation import Length, MPa, Ratio, Stress, require_positive, sqrt, where
from rcverify.standards.rules import rule


@rule(
    EN1992_2004.clause("5.8.7.2").unconfirmed(memory="the factors k_1 and k_2"),
    "Modulus of the concrete in the nominal stiffness",
    symbol="K_c_E_cd",
)
def nominal_modulus(E_cd: Stress, f_ck: Stress, phi_ef: Ratio) -> Stress:
    """With k_2 at its upper limit, as in a slender member under high compression. Steel counts in full."""
    return sqrt(f_ck / (20 * MPa)) * 0.2 / (1 + phi_ef) * E_cd


@rule(
    EN1992_2004.table("12.1").unconfirmed(memory="the factor and the size of a bracing wall"),
    "Effective length of a wall that is held on four sides",
    symbol="l_0",
)
def braced_wall_length(l_w: Length, b: Length) -> Length:
    """l_w is the clear height, and b the clear distance between the transverse walls."""
    require_positive(l_w)
    require_positive(b)
    return where(b >= l_w, 1 / (1 + (l_w / b) ** 2), b / (2 * l_w)) * l_w
