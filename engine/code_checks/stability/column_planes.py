"""The planes in which a column is verified, its minimum eccentricity, and what those planes leave open."""

from collections.abc import Iterator, Sequence

from rcverify.engine.code_checks.protocol import DesignLoads, Findings
from rcverify.engine.formats.direct.geometry import SLENDER
from rcverify.engine.loading.column_planes import Plane, bends, imperfection_of, planes, slenderness
from rcverify.engine.member import Column
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.results.checks import Check
from rcverify.standards import Trace
from rcverify.standards.en1992_2004.sections import e_0
from rcverify.standards.provenance import derived

_ECCENTRICITIES = ("eccentricity", "eccentricity_top", "eccentricity_bottom", "eccentricity_z")


def _compressing(column: Column) -> list[ColumnLoad]:
    return [load for load in column.loads if load.direction == "axial" and load.force]


def _has_minimum(column: Column) -> bool:
    return column.verification.code == "en1992-2004" and column.analysis.imperfection is None


def _centric(load: ColumnLoad) -> ColumnLoad:
    if load.direction == "lateral":
        return load.model_copy(update={"constant": False, "distributed" if load.force is None else "force": 0.0})
    eccentricities = {name: ColumnLoad.model_fields[name].default for name in _ECCENTRICITIES}
    return load.model_copy(update={"constant": False, **eccentricities})


def _assured_eccentricity(plane: Plane) -> float:
    """What the axial loads have at one end, whichever of them act."""
    loads = _compressing(plane.member)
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
    note = f"The eccentricity across the {plane.label} is at least {least:.0f} mm ({e_0.citation})."
    settings = column.analysis.model_copy(update={"imperfection": least})
    centric = column.model_copy(update={"analysis": settings, "loads": tuple(map(_centric, column.loads))})
    if not bends(column, plane.label):
        return [Plane(plane.label, centric, (*plane.assumptions, note))]
    return [plane, Plane(f"{plane.label}, at the minimum eccentricity", centric, (note,))]


def verified_planes(trace: Trace, column: Column) -> list[Plane]:
    found = planes(column, trace)
    if not (_has_minimum(column) and _compressing(column)):
        return list(found)
    return [each for plane in found for each in _with_minimum(trace, plane)]


def _warnings(trace: Trace, column: Column, cases: Sequence[DesignLoads]) -> Iterator[str]:
    if not _compressing(column):
        return
    if (stated := column.analysis.imperfection) is not None:
        plain = column.model_copy(update={"analysis": column.analysis.model_copy(update={"imperfection": None})})
        if stated < round(usual := imperfection_of(plain, trace.scratch()), 1):
            yield f"The stated imperfection of {stated:.1f} mm is below the code's {usual:.1f} mm."
    most = max(slenderness(case.member) for case in cases if isinstance(case.member, Column))
    if most > SLENDER and not column.analysis.creep:
        yield f"The slenderness is {most:.0f}, and creep is left out. Under sustained load, set analysis.creep."
    if not column.web:
        yield "The column has no ties, yet the analysis takes its bars not to buckle."


def plane_checks(trace: Trace, column: Column, cases: Sequence[DesignLoads]) -> Findings:
    checks, not_checked = [], []
    if left_out := {"height": "width", "width": "height"}.get(column.analysis.planes):
        not_checked.append(f"Bending and buckling across the {left_out}, which analysis.planes leaves out.")
        if bends(column, left_out):
            note = 'The loads bend the column in this plane, but analysis.planes leaves it out. Set it to "both"'
            title = f"Bending across the {left_out}"
            checks.append(Check(f"plane.{left_out}", title, "inconclusive", None, None, None, "", note=note))
    if _compressing(column) and not _has_minimum(column):
        not_checked.append("A minimum eccentricity of the axial load, beyond the imperfection.")
    return Findings(tuple(checks), tuple(not_checked), warnings=tuple(_warnings(trace, column, cases)))
