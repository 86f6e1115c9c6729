"""The rectangular columns of ACI 369."""

from dataclasses import replace

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import Layout, Source, sources_in
from rcverify.database.records import Provenance

_COLUMNS_WITHOUT_ZERO = {
    **sources_in(
        "in",
        h="Section depth (h) [in.]",
        b="Section width (b) [in.]",
        d="d1 [in.]",
        cover="Clear Cover cc [in.]",
        clear_length="lc [in.]",
        shear_span="a [in.]",
        tie_diameter="Trans. bar dia. [in.]",
        tie_spacing="Spacing of trans. reinf. (s) [in.]",
        splice_length="Splice length [in.]",
        splice_height="Splice height [in.]",
    ),
    **sources_in("psi", fy="fy (longi. reinf.) [psi]", fy_tie="fy (trans. reinf.) [psi]", fc="f'c [psi]"),
    **sources_in(
        "kip",
        resistance="Maximum lateral load (primary) (Vmax1) [kips]",
        Vp="Vp1 (primary) [kips]",
        Vo="Vo1 (primary) [kips]",
    ),
    **sources_in(
        "",
        bars_first="Longi. bars along first face (perp.)",
        bars_second="Longi. bars along second face (perp.)",
        rho="pL (longi. reinf.)",
        tie_legs_across="Trans. reinf. legs perp. to load",
        tie_legs_along="Trans. reinf. legs parl. to load",
        rho_volumetric="pt (trans. reinf. volumetric ratio)",
        rho_v="pv (trans. reinf. ratio)",
        loading_directions="Number of loading directions",
        Vp_over_Vo="Vp1/Vo1",
    ),
    "peak_drift": Source("Drift ratio at Vmax1 [%]", "%"),
    "diameter_first": Source("Bar dia. [in.]", "in", occurrence=1),
    "diameter_second": Source("Bar dia. [in.]", "in", occurrence=2),
    "diameter_middle": Source("Bar dia. [in.]", "in", occurrence=3),
}

ACI_COLUMNS = Layout(
    FAMILIES["column"],
    {
        **{name: replace(source, zero_is_missing=True) for name, source in _COLUMNS_WITHOUT_ZERO.items()},
        **sources_in(
            "",
            series="First Author",
            label="Col.Name",
            reference="References",
            bars_per_middle_layer="Longi. bars in middle layers(perp.)",
            middle_layers="Longi. bars in middle layers (parl.)",
            spliced="Spliced longi. bars",
            configuration="Test configuration",
        ),
        "seismic_hoops": Source("Seismic hoops", "", codes={"0": None, "1": True, "2": False}),
        "axial_load": Source("Axial load(P) [kips]", "kip"),
    },
    constants={"protocol": "C"},
    name="columns-aci369",
    provenance=Provenance("NEES ACI 369 rectangular column database", "The compilers of the NEES ACI 369 database"),
)
