"""The corbels of Megahed."""

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import Layout, sources_in
from rcverify.database.importing.profiles.series import guess_series
from rcverify.database.records import Provenance

CORBELS = Layout(
    FAMILIES["corbel"],
    {
        **sources_in("", rho="rf", rho_h="rh", rho_v="rv"),
        **sources_in("mm", b="b", h="h", d="d", a="av", column_width="wc"),
        **sources_in("MPa", fc="fck", fy="fyt", fyh="fyh", fyv="fyv"),
        **sources_in("kN", horizontal_load="Nc", resistance="Vexp"),
    },
    name="corbels",
    provenance=Provenance("Megahed 2024, doi 10.1038/s41598-024-74803-9", "Compiled by Megahed"),
    relate=lambda rows: guess_series(rows, "b", "column_width"),
    scratch_columns=2,
    foreign=("wtp", "wbp"),  # The workbook's other sheet holds deep beams under much the same headings.
)
