"""What a verification needs to know of a column: its planes of bending, imperfection and slenderness."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from rcverify.engine.loading.column_statics import effective_length, first_order
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bar_rows, is_mirrored, profile_of
from rcverify.engine.member.loads import END_MOMENTS, ColumnLoad
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.notices import Notices, assumption
from rcverify.standards.en1992_2004.sections import e_i, theta_i
from rcverify.standards.provenance import derived, from_file
from rcverify.standards.trace import Trace

PLANES = "height", "width"
_MODULAR_RATIO = 15


@dataclass(frozen=True)
class Plane:
    label: str
    member: Column
    notices: Notices
    is_substitute: bool = False


def _code_imperfection(length: float, buckling_length: float, trace: Trace) -> float:
    inclination = trace.apply(theta_i, "Inclination of the column", length=from_file("geometry.length", length))
    l_0 = derived("effective length for the column's ends", buckling_length)
    return float(trace.apply(e_i, "Imperfection", theta_i=inclination, l_0=l_0))


@lru_cache(maxsize=256)
def _recommended_imperfection(length: float, buckling_length: float) -> float:
    return _code_imperfection(length, buckling_length, Trace())


def stated_imperfection(column: Column) -> float | None:
    settings = column.analysis
    return (
        settings.imperfection_z
        if column.plane == "width" and settings.imperfection_z is not None
        else settings.imperfection
    )


def imperfection_of(column: Column, trace: Trace | None = None) -> float:
    """The file's imperfection, or the code's. Only a trace brings national parameters."""
    if (stated := stated_imperfection(column)) is not None:
        return stated
    lengths = column.geometry.length, effective_length(column)
    return _recommended_imperfection(*lengths) if trace is None else _code_imperfection(*lengths, trace)


def bends(column: Column, plane: str) -> bool:
    """Whether the loads themselves bend it across its "height" or "width"."""
    return any(load.bends(plane) for load in column.loads)


def is_biaxial(column: Column) -> bool:
    """Whether the loads themselves bend it about both axes, so that separate planes do not prove it safe."""
    return bends(column, "width") and bends(column, "height")


def _is_lopsided(column: Column) -> bool:
    """Whether bars at places of their own bend it across its width."""
    return any(bar.z for bar in column.bars) and not is_mirrored(column.seen_across("width"), column.steel_specs())


def is_in_space(column: Column) -> bool:
    """Whether one analysis of it bends it in both planes."""
    settings = column.analysis
    return settings.planes == "both" and bool(settings.imperfection_z or bends(column, "width") or _is_lopsided(column))


def compressing(column: Column) -> list[ColumnLoad]:
    return [load for load in column.loads if load.direction == "axial" and load.force]


def _weaknesses(plane: Column) -> tuple[float, ...]:
    """Its imperfection, and how flexible its concrete and its bars are."""
    of_bars = sum(lever**2 * area for _, lever, area in bar_rows(plane)) + 1.0
    squared = effective_length(plane) ** 2
    return imperfection_of(plane), squared / profile_of(plane).second_moment, squared / of_bars


def _is_weaker(plane: Column, other: Column) -> bool:
    """In any respect. Otherwise the imperfection does most harm in the other plane, where that is bent already."""
    pairs = zip(_weaknesses(plane), _weaknesses(other), strict=True)
    return imperfection_of(plane) > 0 and any(own > 1.001 * theirs for own, theirs in pairs)


def couples_its_planes(column: Column) -> bool:
    """Whether the two planes, each on its own, miss something: both are bent, by loads, bars or an imperfection."""
    if column.analysis.planes != "both":
        return False
    in_height = bends(column, "height") or not is_mirrored(column, column.steel_specs())
    in_width = bends(column, "width")
    if _is_lopsided(column) or (in_height and in_width):
        return True
    if not (compressing(column) and (in_height or in_width)):
        return False
    height, width = map(column.seen_across, PLANES)
    return _is_weaker(width, height) if in_height else _is_weaker(height, width)


def analysed_planes(column: Column) -> tuple[Column, ...]:
    return tuple(map(column.seen_across, PLANES)) if is_in_space(column) else (column,)


def _depth(plane: Column) -> float:
    low, high = profile_of(plane).faces
    return high - low


def _eccentricity(plane: Column, factors: LoadFactors) -> float:
    """The largest moment over the largest compression, and how far the bars move the elastic centroid."""
    force, moment = first_order(plane, factors, np.linspace(0.0, plane.geometry.length, 21))
    of_bars = sum(lever * area for _, lever, area in bar_rows(plane)) * _MODULAR_RATIO / plane.geometry.section.area
    return float(np.abs(moment).max() / max(force.max(), 1.0) + abs(of_bars))


def bending_angle(column: Column) -> float:
    """Of a column in space, from 0 across its height to a right angle across its width. Each load counts once."""
    factors = LoadFactors((1.0,) * len(column.loads))
    y, z = (_eccentricity(plane, factors) / _depth(plane) for plane in analysed_planes(column))
    return math.atan2(z, y)


def bending_depth(column: Column) -> float:
    if not is_in_space(column):
        return _depth(column)
    height, width = map(_depth, analysed_planes(column))
    return height + (width - height) * math.sin(bending_angle(column)) ** 2


def imperfections_of(column: Column, loading: Loading) -> tuple[float, ...]:
    """Whole where `imperfection_z` is stated, as it is in every case of a check. Otherwise each is at most its
    plane's own eccentricity, so that a single analysis in space tends to that in one plane."""
    if not is_in_space(column) or column.analysis.imperfection_z is not None:
        return tuple(map(imperfection_of, analysed_planes(column)))
    held, scaled = loading.held, loading.scaled
    whole = LoadFactors(tuple(np.add(held.loads, scaled.loads)), held.self_weight + scaled.self_weight)
    return tuple(min(imperfection_of(plane), _eccentricity(plane, whole)) for plane in analysed_planes(column))


def _loads_in(column: Column, plane: str) -> tuple[ColumnLoad, ...]:
    """Without the lateral loads of the other plane. Then nothing is constant, for nothing might be left to scale."""
    other = PLANES[plane == "height"]
    lateral = (load for load in column.loads if load.direction == "lateral")
    if plane == "height" and not any(load.bends(other) for load in lateral):
        return column.loads
    loads = []
    for load in column.loads:
        update: dict[str, Any] = {"constant": False}
        if load.direction == "lateral":
            own = ("force", "distributed") if (load.plane or "height") == other else ()
            update |= {name: 0.0 for name in (*own, *END_MOMENTS[other]) if getattr(load, name) is not None}
        loads.append(load.model_copy(update=update))
    return tuple(loads)


def planes(column: Column, trace: Trace | None = None) -> tuple[Plane, ...]:
    """One member for each plane of bending that is to be verified, with its imperfection as a number."""
    wanted = column.analysis.planes
    labels: tuple[str, ...]
    if wanted != "both":
        labels, note = (wanted,), "Only bending in the plane of the {wanted} is verified, as the file asks."
    elif compressing(column) or column.self_weight_total() or bends(column, "width"):
        labels, note = PLANES, "Each axis is verified with its own loads, and both together where both are bent."
    else:
        labels, note = ("height",), "Nothing bends or compresses the column across its width."
    found, notice, sizes = [], assumption("planes", note, wanted=wanted), dict[object, float]()
    for label in labels:
        seen = column.seen_across(label)
        if (key := (effective_length(seen), stated_imperfection(seen))) not in sizes:
            sizes[key] = imperfection_of(seen, trace)
        settings = seen.analysis.model_copy(update={"imperfection": sizes[key], "imperfection_z": None})
        member = column.model_copy(update={"analysis": settings, "loads": _loads_in(column, label)})
        found.append(Plane(label, member, (notice,)))
    return tuple(found)


def in_space(column: Column, trace: Trace) -> Column:
    """With its imperfections as numbers."""
    y, z = (imperfection_of(column.seen_across(plane), trace) for plane in PLANES)
    return column.model_copy(
        update={"analysis": column.analysis.model_copy(update={"imperfection": y, "imperfection_z": z})}
    )


def slenderness(column: Column) -> float:
    """Effective length over the radius of gyration of the gross section, in the more slender plane that is analysed."""
    area = column.geometry.section.area
    return max(effective_length(it) / math.sqrt(profile_of(it).second_moment / area) for it in analysed_planes(column))
