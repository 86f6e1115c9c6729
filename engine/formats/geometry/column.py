"""A column built a little differently, for the scatter that its geometry causes."""

import math
from typing import Any

from rcverify.engine.formats.geometry import (
    COVER,
    COVER_DEVIATION,
    ECCENTRICITY,
    HEIGHT,
    MICELI,
    WIDTH,
    Dimension,
    Geometry,
    Slenderness,
    Values,
    built_size,
)
from rcverify.engine.loading.column_planes import imperfection_of, slenderness
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bends_across_width
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.member.reinforcement import ColumnBar
from rcverify.engine.member.sections import Circle
from rcverify.standards.basics.non_linear import eccentricity_deviation, size_deviation
from rcverify.standards.provenance import Traced, assumed, derived, from_file
from rcverify.standards.trace import Trace

SLENDER = 30
"""Below this l_0 / i, these runs give less than the usual V_g of 0.05, and no bias."""


def perturbed(
    column: Column, *, eccentricity: float = 0.0, height: float = 0.0, width: float = 0.0, cover: float = 0.0
) -> Column:
    """All changes are in mm. Bars keep their distance from the faces, plus `cover`; a circle follows `height`.

    More `eccentricity` is always unfavourable: it adds to the imperfection. Less of it takes away the imperfection,
    and then the eccentricity of the loads.
    """
    section = column.geometry.section
    if isinstance(section, Circle):
        sizes, ring = {"diameter": section.diameter + height}, height
    else:
        sizes, ring = {"height": section.height + height, "width": section.width + width}, min(height, width)
    imperfection, loads = imperfection_of(column) + eccentricity, column.loads
    if imperfection < 0.0 and (sense := _sense_of_eccentricity(column)):
        imperfection, loads = 0.0, tuple(_shifted(column, load, sense * imperfection) for load in loads)
    across = column.analysis.imperfection_z
    imperfections = {"imperfection": abs(imperfection), "imperfection_z": across and max(across + eccentricity, 0.0)}
    return column.model_copy(
        update={
            "geometry": column.geometry.model_copy(update={"section": section.model_copy(update=sizes)}),
            "bars": tuple(_moved(bar, section.height, (height, width, ring), cover) for bar in column.bars),
            "loads": loads,
            "analysis": column.analysis.model_copy(update=imperfections),
        }
    )


def _moved(bar: ColumnBar, old_height: float, growths: tuple[float, float, float], cover: float) -> ColumnBar:
    growth, width_growth, ring_growth = growths
    update: dict[str, Any] = {}
    if bar.ring is not None:
        update["ring"] = bar.ring + ring_growth - 2.0 * cover
    if bar.y is not None:
        offset = bar.y - old_height / 2
        side = 0.0 if abs(offset) < 1e-6 * old_height else math.copysign(1.0, offset)
        update["y"] = bar.y + growth / 2 + side * (growth / 2 - cover)
    if bar.z is not None:
        update["z"] = tuple(z + math.copysign(bool(z), z) * (width_growth / 2 - cover) for z in bar.z)
    if bar.side_distance is not None:
        update["side_distance"] = bar.side_distance + cover
    return bar.model_copy(update=update)


def _sense_of_eccentricity(column: Column) -> float:
    """The sign of the larger end moment, or zero."""
    moments = [load.end_moments(column.plane) for load in column.loads]
    larger = max(map(sum, zip(*moments, strict=True)), key=abs, default=0.0)
    return math.copysign(1.0, larger) if larger else 0.0


def _shifted(column: Column, load: ColumnLoad, shift: float) -> ColumnLoad:
    if load.direction != "axial":
        return load
    base, top = (end + shift for end in load.eccentricities(column.plane))
    if bends_across_width(column):
        return load.model_copy(update={"eccentricity_z": top})
    if base == top or column.ends != "pinned":
        return load.model_copy(update={"eccentricity": top, "eccentricity_top": None, "eccentricity_bottom": None})
    return load.model_copy(update={"eccentricity": None, "eccentricity_top": top, "eccentricity_bottom": base})


def _dimensions(column: Column) -> dict[str, Dimension]:
    section = column.geometry.section
    std = float(eccentricity_deviation.plain(length=column.geometry.length))
    return {
        **({} if section.shape == "circle" else {WIDTH: built_size(section.width)}),
        HEIGHT: built_size(section.height),
        COVER: COVER_DEVIATION,
        ECCENTRICITY: Dimension(0.0, std),
    }


def _realised(column: Column, values: Values) -> Column:
    section = column.geometry.section
    return perturbed(
        column,
        eccentricity=values[ECCENTRICITY],
        height=values[HEIGHT] - section.height,
        width=values.get(WIDTH, section.width) - section.width,
        cover=values[COVER],
    )


def _deviations(trace: Trace, column: Column) -> dict[str, Traced]:
    section = column.geometry.section
    length = from_file("geometry.length", column.geometry.length, "mm")
    sizes = {"height": section.height} | ({} if section.shape == "circle" else {"width": section.width})
    return {
        "eccentricity": trace.apply(eccentricity_deviation, "eccentricity", length=length),
        **{
            name: trace.apply(size_deviation, name, size=derived(f"{name} in the plane of bending", size, "mm"))
            for name, size in sizes.items()
        },
        "cover": assumed(f"standard deviation of the cover ({MICELI})", COVER_DEVIATION.std, "mm"),
    }


COLUMN_GEOMETRY = Geometry(
    _dimensions, _realised, Slenderness(lambda column: slenderness(column) > SLENDER, _deviations, perturbed)
)
