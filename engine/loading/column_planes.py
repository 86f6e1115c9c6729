"""What a verification needs to know of a column: its planes of bending, imperfection and slenderness."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from rcverify.engine.loading.column_statics import effective_length
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import profile_of
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.results.notices import Notices, assumption
from rcverify.standards.en1992_2004.sections import e_i, theta_i
from rcverify.standards.provenance import derived, from_file
from rcverify.standards.trace import Trace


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


def imperfection_of(column: Column, trace: Trace | None = None) -> float:
    """The file's imperfection, or the code's. Only a trace brings national parameters."""
    if column.analysis.imperfection is not None:
        return column.analysis.imperfection
    lengths = column.geometry.length, effective_length(column)
    return _recommended_imperfection(*lengths) if trace is None else _code_imperfection(*lengths, trace)


def _bends_in_height(load: ColumnLoad) -> bool:
    return bool(load.force or load.distributed) and (load.direction == "lateral" or any(load.end_eccentricities))


def bends(column: Column, plane: str) -> bool:
    """Whether the loads themselves bend it across its "height" or "width"."""
    if plane == "width":
        return any(load.eccentricity_z for load in column.loads)
    return any(map(_bends_in_height, column.loads))


def is_biaxial(column: Column) -> bool:
    """Whether the loads themselves bend it about both axes, so that separate planes do not prove it safe."""
    return bends(column, "width") and bends(column, "height")


def _across_width(load: ColumnLoad) -> ColumnLoad:
    """Nothing is constant, for without the lateral loads nothing might be left to scale."""
    update: dict[str, Any] = {"constant": False}
    if load.direction == "lateral":
        update["distributed" if load.force is None else "force"] = 0.0
    return load.model_copy(update=update)


def planes(column: Column, trace: Trace | None = None) -> tuple[Plane, ...]:
    """One member for each plane of bending that is to be verified, with its imperfection as a number."""
    imperfection, wanted = imperfection_of(column, trace), column.analysis.planes
    is_compressed = any(load.direction == "axial" and load.force for load in column.loads)
    labels: tuple[str, ...]
    if wanted != "both":
        labels, note = (wanted,), "Only bending in the plane of the {wanted} is verified, as the file asks."
    elif is_compressed or column.self_weight_total():
        labels = ("height", "width")
        note = "Each axis is verified on its own, with the same length and ends. Lateral loads act along the height."
    else:
        labels, note = ("height",), "Nothing bends or compresses the column across its width."
    found, notice = [], assumption("planes", note, wanted=wanted)
    for label in labels:
        settings = column.analysis.model_copy(update={"planes": label, "imperfection": imperfection})
        loads = tuple(map(_across_width, column.loads)) if label == "width" else column.loads
        found.append(Plane(label, column.model_copy(update={"analysis": settings, "loads": loads}), (notice,)))
    return tuple(found)


def slenderness(column: Column) -> float:
    """Effective length over the radius of gyration of the gross section, in the plane that is analysed."""
    return effective_length(column) / math.sqrt(profile_of(column).second_moment / column.geometry.section.area)
