"""The columns of the PEER Structural Performance Database, as a table with a row for each test."""

import math
import re
from dataclasses import replace
from typing import Any

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import INPUT, Layout, Source, sources_in
from rcverify.database.records import Provenance
from rcverify.standards.sheets.headings import heading_key


def _place_bars(values: dict[str, Any]) -> None:
    """Corner bars, and those between them on each face. A face of two sizes gets the diameter of equal area."""
    corner = values.get("diameter_first")
    if not corner or not {"face_bars", "middle_layers"} <= values.keys():
        return
    between, other = max(round(values["face_bars"]), 0), values.get("diameter_middle", corner)
    diameter = round(math.sqrt((2 * corner**2 + between * other**2) / (2 + between)), 3)
    values |= dict.fromkeys(("bars_first", "bars_second"), 2 + between)
    values |= dict.fromkeys(("diameter_first", "diameter_second"), diameter)
    values |= {"bars_per_middle_layer": 2, "diameter_middle": other}


def _tidy(values: dict[str, Any]) -> None:
    # A year in brackets marks a citation, whose first author then names the series, as in the table of ACI 369.
    values["series"] = re.sub(r" (\d{4}[a-z]?)$", r" (\1)", values.get("series", ""))
    if span := values.get("shear_span"):
        values["clear_length"] = (
            2 * span if heading_key(values.get("configuration", "")) == "doublecantilever" else span
        )
    if values.get("shape") == "R":
        _place_bars(values)
    elif {"hoop_cover", "tie_diameter"} <= values.keys():
        values["cover"] = round(values["hoop_cover"] - values["tie_diameter"] / 2, 3)


_WITHOUT_ZERO = {
    **sources_in(
        "mm",
        b="b_mm",
        h="h_mm",
        shear_span="shear_span_mm",
        diameter_first="bar_mm",
        diameter_middle="bar2_mm",
        cover="cover_perp_mm",
        tie_diameter="tie_mm",
        tie_spacing="tie_spacing_mm",
    ),
    **sources_in("MPa", fc="fc_MPa", fy="fy_MPa", fu="fu_MPa", fy_tie="fyt_MPa", fu_tie="fut_MPa"),
    **sources_in("", bars="n_bars", tie_legs_along="tie_legs"),
    INPUT + "hoop_cover": Source("cover_to_hoop_centre_mm", "mm"),
    "resistance": Source("peak_kN", "kN"),
}

PEER_COLUMNS = Layout(
    FAMILIES["column"],
    {
        **{name: replace(source, zero_is_missing=True) for name, source in _WITHOUT_ZERO.items()},
        **sources_in(
            "",
            series="series",
            label="label",
            shape="shape",
            failure_mode="failure",
            configuration="configuration",
            p_delta="p_delta",
            middle_layers="inter_bars_par",
            note="flags",
        ),
        INPUT + "face_bars": Source("inter_bars_perp", ""),
        "axial_load": Source("axial_kN", "kN"),
    },
    constants={"protocol": "C"},
    name="columns-peer",
    provenance=Provenance("PEER Structural Performance Database", "The compilers of the PEER database"),
    refine=_tidy,
    computed={"d": "h - cover - tie_diameter - diameter_first / 2"},
)
