"""Limit states as members of kind "formula"."""

from rcverify.engine.member import parse_member

STANDARD = {"distribution": "normal", "mean": 0, "std": 1}

# Afzal et al. 2016, Appendix B: ln f_c is normal (3.374, 0.138), and the steel hardens to 1.25 f_y at 7.5 %.
AFZAL_VARIABLES = {
    "fc": {"distribution": "lognormal", "mean": "29.4744 MPa", "cov": 0.13866},
    "fy": {"distribution": "normal", "mean": "560 MPa", "std": "23.4 MPa"},
}
AFZAL_DEFINITIONS = {
    "E_h": "0.25 * fy / (0.075 - fy / E_s)",
    "s_0": "fy - E_h * fy / E_s",
    "half": "(s_0 / E_h + eps_cu) / 2",
    "eps_s": "sqrt(half**2 - eps_cu * (s_0 - 0.8 * fc / rho) / E_h) - half",
    "omega": "eps_cu / (eps_s + eps_cu)",
    "bending": "4 * 0.8 * omega * b * d**2 * fc * (1 - 0.4 * omega) / L",
    "shear": "2 * 0.20 * (1 + sqrt(200 * mm / d)) * (100 * rho * fc / MPa) ** (1 / 3) * MPa * b * d",
}


def formula(limit_state, variables=None, **more):
    variables = variables or {"X": STANDARD, "Y": STANDARD}
    return parse_member({"format": 1, "kind": "formula", "limit_state": limit_state, "variables": variables, **more})


def afzal(limit_state, load, span=5.0):
    constants = {"b": "200 mm", "d": "350 mm", "rho": 0.005, "E_s": "200 GPa", "eps_cu": 0.0035}
    constants |= {"P": f"{load} kN", "L": f"{span} m"}
    return formula(limit_state, AFZAL_VARIABLES, constants=constants, definitions=AFZAL_DEFINITIONS)
