"""The deep beams of Megahed."""

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import Layout, sources_in
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.standards.sheets.headings import heading_key


def _mark_continuous_beams(values: dict[str, Value]) -> None:
    if heading_key(str(values.get("series"))).startswith(("rodriqez", "rodriguez")):
        values["continuous"] = True


DEEP_BEAMS = Layout(
    FAMILIES["deep-beam"],
    {
        **sources_in("", series="Author", label="Specimen", rho="rho", rho_v="rho_v", rho_h="rho_h"),
        **sources_in("mm", h="h", d="d", b="b", a="a", load_plate="w_tp", support_plate="w_bp"),
        **sources_in("MPa", fc="fck", fy="fy", fyv="fyv", fyh="fyh"),
        **sources_in("kN", resistance="V"),
    },
    name="deep-beams",
    provenance=Provenance("Megahed 2024, Scientific Reports 14, 14590", "Compiled by Megahed"),
    refine=_mark_continuous_beams,
)
