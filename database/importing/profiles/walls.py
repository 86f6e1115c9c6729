"""The walls of ACI 445B."""

from collections.abc import Callable
from dataclasses import replace

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import Layout, Source, sources_in
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.standards.sheets.errors import DataError


def _of_each_pair(index: int) -> Callable[[str], str]:
    def extract(cell: str) -> str:
        pairs = [pair.split(",") for pair in cell.split(";") if pair.strip()]
        if any(len(pair) != 2 for pair in pairs):
            raise DataError(f"{cell[:40]!r} is not a list of the form depth,area;depth,area")
        return ";".join(pair[index] for pair in pairs)

    return extract


def _first_group(cell: str) -> str:
    """In '33.2,35.2,35.4;27.5' the first group holds the strengths of the casts; the others have no legend."""
    group = next((group for group in cell.split(";") if group.strip()), "")
    return group.replace(",", ";") if "." in cell or cell.count(",") > 1 else cell


def _tidy_wall(values: dict[str, Value]) -> None:
    if values.get("shape") != "I":  # S1 and S2 then mean something else.
        values["flange_length"] = values["flange_width"] = None
    strengths = values.get("fc_values")
    if isinstance(strengths, tuple) and len(strengths) < 2:
        values["fc_values"] = None


_BARS = "Reinforcement Depths and Areas of Vertical Bars (mm, mm^2)"
_STRENGTH = "Concrete Compressive Strength (MPa)"
_WALL_SOURCES = {
    **sources_in(
        "",
        series="Author",
        label="Specimen Label",
        reference="Reference",
        note="Comments",
        shape="Shape of Section",
        storeys="Number of Stories",
        coupon="Type of Coupon",
        concrete_type="Type of Concrete",
        bar_eps_u="Fracture Strains of Vertical Bars",
        rho_web_v="Web Vertical Reinforcement Ratio",
        rho_boundary_v="Boundary Region Vertical Reinforcement Ratio",
        rho_web_h="Web Horizontal Reinforcement Ratio",
        eps_u_h="Fracture Strains of Horizontal Reinforcement",
        rho_confinement="Boundary Region (Volume) Horizontal Reinforcement Ratio",
        hoop_spacing_ratio="Maximum s/db",
        protocol="Loading Protocol",
        loading_points="Loading Points",
        shear_damage="Shear Damage",
        buckled="Out-of-Plane Buckling",
    ),
    **sources_in(
        "mm",
        length="Wall Length (mm)",
        height="Wall Height (mm)",
        thickness="Web Thickness (mm)",
        confined_height="Height of Confined Regions (mm)",
        cover="Clear Cover in Confined Region (mm)",
        splice_length="Lap Splice Lengths",
    ),
    **sources_in(
        "MPa",
        bar_fy="Yield Stresses of Vertical Bars (MPa)",
        bar_fu="Ultimate Stresses of Vertical Bars (MPa)",
        fy_h="Yield Stresses of Horizontal Reinforcement (MPa)",
        fu_h="Ultimate Stresses of Horizontal Reinforcement (MPa)",
        fy_confinement="Yield Stress of Confinement Reinforcement (MPa)",
    ),
    "flange_length": Source("S1 (mm)", "mm", zero_is_missing=True),
    "flange_width": Source("S2 (mm)", "mm", zero_is_missing=True),
    "load_heights": Source("Height to Loading Points (mm)", "mm", zero_is_missing=True),
    "gross_area": Source("Ag (mm^2)", "mm2"),
    "fc": Source(_STRENGTH, "MPa", zero_is_missing=True, extract=_first_group),
    "fc_values": Source(_STRENGTH, "MPa", zero_is_missing=True, extract=_first_group),
    "bar_depths": Source(_BARS, "mm", extract=_of_each_pair(0)),
    "bar_areas": Source(_BARS, "mm2", extract=_of_each_pair(1)),
    "loading_directions": Source("Directionality", "", codes={"u": 1, "b": 2}),
    "axial_load": Source("Axial Load, P (N)", "N", several="first"),
    "top_moment": Source("Moment Applied at the top of the Wall (kN-m)", "kNm", several="first"),
    "peak_displacement": Source("Drift at Maximum Base Shear (mm)", "mm", several="first"),
    "resistance": Source("Maximum Base Shear Vmax (N)", "N", zero_is_missing=True, several="first"),
}

WALLS = Layout(
    FAMILIES["wall"],
    {name: replace(source, several=source.several or "mean") for name, source in _WALL_SOURCES.items()},
    name="walls-aci445b",
    provenance=Provenance("ACI 445B shear wall database", "Compiled by Puranam, Sim, Song and Wang"),
    refine=_tidy_wall,
    private=("Contributor", "Checked/Feedback by"),
)
