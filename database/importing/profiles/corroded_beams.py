"""The corroded beams of Matthews, Palermo and Scott, with their sound controls."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from rcverify.database.families import FAMILIES
from rcverify.database.importing.layout import INPUT, Layout, Source, sources_in
from rcverify.database.importing.profiles.series import guess_series
from rcverify.database.records import Provenance

Row = dict[str, Any]
Strengths = tuple[float, float]

_REDUCTIONS: tuple[Callable[[float], Strengths], ...] = (
    lambda loss: (1 - 0.9 * loss, 1 - 0.9 * loss),
    lambda loss: (1 - 1.83 * loss, 1 - 1.60 * loss),
    lambda loss: (1 - 1.01 * loss, 1 - 1.08 * loss),
    lambda loss: (0.82 - 0.86 * loss, 0.86 - 0.95 * loss),
    lambda loss: (1.0, 1.0),
)
"""What the compilers may have multiplied fy and fu by. The table does not say which, and some values are measured."""
_AGREEMENT = 0.001


def _tidy(values: Row) -> None:
    words = re.split(r"[\W_]+", values.get("configuration", "").upper())
    values["continuous"] = "CONT" in words
    if "SS" in words:
        values["loads"] = 1 if "TPB" in words else 2 if "FPB" in words else None
    if method := values.get("corrosion_method"):
        values["corrosion"] = {"C": "uncorroded", "N": "natural"}.get(method.upper(), "artificial")


def _undone(row: Row, reduction: Callable[[float], Strengths]) -> Strengths | None:
    of_fy, of_fu = reduction(row["mass_loss"])
    fy, fu = row.get("fy_corroded"), row.get("fu_corroded")
    return (fy / of_fy, fu / of_fu) if fy and fu and min(of_fy, of_fu) > 0 else None


def _agree(one: Strengths | None, other: Strengths | None) -> bool:
    return bool(one and other and all(math.isclose(*pair, rel_tol=_AGREEMENT) for pair in zip(one, other, strict=True)))


def _sound_strengths(row: Row, controls: Sequence[Strengths], corroded: Sequence[Row]) -> Strengths | None:
    """A reduction counts as the one that was applied if undoing it gives the values of another beam of the series."""
    for reduction in _REDUCTIONS:
        own = _undone(row, reduction)
        if found := next((control for control in controls if _agree(own, control)), None):
            return found
    others = [other for other in corroded if abs(other["mass_loss"] - row["mass_loss"]) > 0.01]
    for reduction in _REDUCTIONS[:-1]:  # Equal values at unequal losses may be one measurement on corroded bars.
        own = _undone(row, reduction)
        if own and any(_agree(own, _undone(other, reduction)) for other in others):
            return round(own[0], 1), round(own[1], 1)
    return None


def _relate(rows: Sequence[Row]) -> None:
    guess_series(rows, "b", "h")
    controls: dict[str, dict[Strengths, None]] = defaultdict(dict)
    corroded: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if row.get("mass_loss") or row.get("corrosion", "uncorroded") != "uncorroded":
            row["fy_corroded"], row["fu_corroded"] = row.pop("fy", None), row.pop("fu", None)
            if "mass_loss" in row:
                corroded[row["series"]].append(row)
        elif "fy" in row and "fu" in row:
            controls[row["series"]][row["fy"], row["fu"]] = None
    for series, beams in corroded.items():
        for row in beams:
            row["fy"], row["fu"] = _sound_strengths(row, list(controls[series]), beams) or (None, None)


CORRODED_BEAMS = Layout(
    FAMILIES["bending-beam"],
    {
        **sources_in(
            "",
            configuration="Test_Type",
            bar_layout="Reinforcement_Design",
            bar_ends="End_Anchorage",
            cement="Cement_Type",
            corrosion_method="Corrosion_Method",
        ),
        **sources_in("mm", b="W (mm)", h="D (mm)", length="L (mm)", a="Shear Span (mm)", corroded_length="Lc (mm)"),
        **sources_in("%", rho_v="Volumetric Ratio", mass_loss="Mass Loss (%)", sustained_load="Sustained Loading"),
        **sources_in("MPa", fc="fc (MPa)", fy="fy (MPa)"),
        "fu": Source("fsu (MPa)", "MPa", zero_is_missing=True),
        "d_top": Source("Top Cover (mm)", "mm", zero_is_missing=True),
        "shape": Source("Cross_section", "", translations={"s": "R"}),
        "plain_bars": Source("Longitudinal_Type", "", codes={"p": True, "d": False}),
        INPUT + "cover": Source("Bottom Cover (mm)", "mm"),
        INPUT + "tension": Source("Tension Ratio (%)", "%"),
        INPUT + "compression": Source("Comp Ratio (%)", "%"),
        "resistance": Source("M_max_exp", "kNm"),
    },
    name="corroded-beams",
    provenance=Provenance("Matthews, Palermo and Scott, Zenodo 8062007", "Compiled by Matthews, Palermo and Scott"),
    refine=_tidy,
    relate=_relate,
    computed={"d": "h - cover", "As": "tension * b * h", "As_top": "compression * b * h"},
)
