"""The design codes that a member can be verified by, each with its rules under common names."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType

from rcverify.standards.citation import EN1990_2002, EN1990_2023, EN1992_2004, EN1992_2023, MC2010, Edition
from rcverify.standards.en1990_2002.reliability import beta_for_period
from rcverify.standards.en1992_2004 import creep as creep_2004
from rcverify.standards.en1992_2004 import materials as materials_2004
from rcverify.standards.en1992_2023 import creep as creep_2023
from rcverify.standards.en1992_2023 import materials as materials_2023
from rcverify.standards.mc2010 import materials as materials_mc2010
from rcverify.standards.provenance import Traced, derived
from rcverify.standards.rules import Rule
from rcverify.standards.trace import Trace


@dataclass(frozen=True)
class Code:
    edition: Edition
    targets: Edition
    """Whose table of reliability indices applies."""
    combination: str
    """The formula of EN 1990 that applies unless the member names another."""
    materials: ModuleType
    """Rules f_cm, f_ck, f_ctm, f_ctk, f_cd, f_ctd, f_yd, eps_c2, eps_cu2 and n_parabola, with the same inputs."""
    modulus: Rule
    design_modulus: Rule
    fracture_energy: Rule = materials_mc2010.G_F
    """The Eurocodes have none of their own."""
    creep: Rule = creep_2023.creep_coefficient
    shrinkage: Rule = creep_2023.shrinkage
    service: Edition = EN1992_2023
    """Whose rules for cracks and stresses in service apply. Here and for creep and shrinkage, those of 2023 stand in
    for the Model Code's own."""

    def parameter(self, trace: Trace, name: str) -> Traced:
        return trace.parameters[f"{self.edition.key}.{name}"]

    def target_beta(
        self, trace: Trace, consequence_class: str = "CC2", structure: str = "new", years: float | None = None
    ) -> Traced:
        """As tabulated for the reference period, or converted from 50 years.

        Only the Model Code has targets for existing structures, as a range: CC1 takes its lower end and CC2 its
        upper end. CC3, and the Eurocodes, keep the target of a new structure.
        """
        end = {"CC1": "low", "CC2": "high"}.get(consequence_class)
        if structure == "existing" and self.targets is MC2010 and end:
            tabulated = {period: f"beta_existing_{period}_{end}" for period in (1, 15, 50)}
        else:
            tabulated = {period: f"beta_{period}_{consequence_class}" for period in (1, 50)}
        years = years or 50
        beta = trace.parameters[f"{self.targets.key}.{tabulated[int(years) if years in tabulated else 50]}"]
        if years in tabulated:
            return beta
        periods = derived("the reference period over 50 years", years / 50)
        return trace.apply(beta_for_period, "target", beta=beta, n=periods)


CODES: Mapping[str, Code] = {
    code.edition.key: code
    for code in (
        Code(EN1992_2023, EN1990_2023, "8.12", materials_2023, materials_2023.E_cm, materials_2023.E_cd),
        Code(
            EN1992_2004,
            EN1990_2002,
            "6.10",
            materials_2004,
            materials_2004.E_cm,
            materials_2004.E_cd,
            creep=creep_2004.creep_coefficient,
            shrinkage=creep_2004.shrinkage,
            service=EN1992_2004,
        ),
        Code(MC2010, MC2010, "6.10", materials_mc2010, materials_mc2010.E_ci, materials_2004.E_cd),
    )
}
