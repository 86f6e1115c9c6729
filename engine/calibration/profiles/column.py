"""Where a column stands among the tests."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rcverify.engine.calibration.profiles.measuring import weighted
from rcverify.engine.calibration.ranges import Profile, profile
from rcverify.engine.loading.column_planes import bends, slenderness
from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.member import Column


def column_profile(column: Column) -> Profile:
    materials = value_set(column, "mean")
    section, ends = column.geometry.section, column.geometry.ends
    steel = [(bar.total_area, materials.steels[f"bars.{index}"].fy) for index, bar in enumerate(column.bars)]
    totals = list(zip(column.loads, column.load_totals(), strict=True))
    axial = sum(total for load, total in totals if load.direction == "axial")
    lateral = [(load, total) for load, total in totals if load.direction == "lateral"]
    moment = sum(total * column.load_position(load) for load, total in lateral) / (1 if ends == "cantilever" else 2)
    parameters = {
        "fy": weighted(steel),
        "h": section.height,
        "slenderness": slenderness(column),
        "rho": sum(area for area, _ in steel) / section.area,
        "axial": axial / (section.area * materials.concrete.fc),
    } | ({"axial_moment": axial * section.height / moment} if moment else {})
    features: dict[str, object] = {
        "section": section.shape != "rectangle",
        "pinned": ends == "pinned",
        "upright": not moment,
        "creep": column.analysis.creep,
        "biaxial": bends(column, "width"),
    }
    return profile(column, materials, "column", parameters, features)
