"""Panels in pure shear."""

from rcverify.database.parameters import Panel
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.family import Family, Table, known, mm, mpa, parameters


def _member(specimen: Specimen) -> Table:
    panel = parameters(specimen, Panel)
    return {
        "kind": "panel",
        "concrete": family.concrete(panel.fc, panel.aggregate),
        "geometry": {"thickness": mm(known(panel.thickness))},
        "web": family.web("horizontal", panel.rho_x, panel.fy_x) + family.web("vertical", panel.rho_y, panel.fy_y),
        "loads": [{"action": "design", "shear": mpa(known(specimen.resistance))}],
    }


FAMILY = Family[Specimen](
    "panel",
    "Panels",
    (
        "The panel is in uniform pure shear, and its edges do not fail first.",
        "The given strengths are measured means; all else, the strain at the peak too, follows from them by default.",
    ),
    (family.NO_RESULT, family.DUPLICATE, family.INCOMPLETE),
    _member,
    lambda specimen: known(specimen.resistance),
    stored_as="panel",
)
