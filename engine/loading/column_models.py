"""The planes in which a column is verified, and its minimum eccentricity."""

from rcverify.engine.loading.column_planes import Plane, bends, imperfection_of, planes
from rcverify.engine.loading.patterns import Model, own_origins
from rcverify.engine.member import Column
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.results.notices import assumption
from rcverify.standards import Trace
from rcverify.standards.en1992_2004.sections import e_0
from rcverify.standards.provenance import derived

_ECCENTRICITIES = ("eccentricity", "eccentricity_top", "eccentricity_bottom", "eccentricity_z")


def compressing(column: Column) -> list[ColumnLoad]:
    return [load for load in column.loads if load.direction == "axial" and load.force]


def has_minimum(column: Column) -> bool:
    return column.verification.code == "en1992-2004" and column.analysis.imperfection is None


def _centric(load: ColumnLoad) -> ColumnLoad:
    if load.direction == "lateral":
        return load.model_copy(update={"constant": False, "distributed" if load.force is None else "force": 0.0})
    eccentricities = {name: ColumnLoad.model_fields[name].default for name in _ECCENTRICITIES}
    return load.model_copy(update={"constant": False, **eccentricities})


def _assured_eccentricity(plane: Plane) -> float:
    """What the axial loads have at one end, whichever of them act."""
    loads = compressing(plane.member)
    pairs = [(load.eccentricity_z or 0.0,) * 2 if plane.label == "width" else load.end_eccentricities for load in loads]
    return max(0.0, *(min(sign * pair[end] for pair in pairs) for sign in (1, -1) for end in (0, 1)))


def _with_minimum(trace: Trace, plane: Plane) -> list[Plane]:
    """The minimum bounds the first-order eccentricity, and does not add to a larger one. So where loads bend the
    plane, the compression alone at that minimum is a further case."""
    column, section = plane.member, plane.member.geometry.section
    depth = derived(f"{plane.label} of the section", getattr(section, plane.label), "mm")
    least = float(trace.apply(e_0, f"Minimum eccentricity across the {plane.label}", h=depth))
    if least <= imperfection_of(column) + _assured_eccentricity(plane):
        return [plane]
    wording = "The eccentricity across the {axis} is at least {least:.0f} mm ({clause})."
    note = assumption("minimum-eccentricity", wording, axis=plane.label, least=least, clause=e_0.citation)
    settings = column.analysis.model_copy(update={"imperfection": least})
    centric = column.model_copy(update={"analysis": settings, "loads": tuple(map(_centric, column.loads))})
    if not bends(column, plane.label):
        return [Plane(plane.label, centric, (*plane.notices, note))]
    return [plane, Plane(f"{plane.label}, at the minimum eccentricity", centric, (note,), is_substitute=True)]


def verified_planes(trace: Trace, column: Column) -> list[Plane]:
    found = planes(column, trace)
    if not (has_minimum(column) and compressing(column)):
        return list(found)
    return [each for plane in found for each in _with_minimum(trace, plane)]


def in_each_plane(trace: Trace, column: Column) -> list[Model]:
    return [
        Model(f"across the {plane.label}", plane.member, own_origins(column), plane.notices, plane.is_substitute)
        for plane in verified_planes(trace, column)
    ]
