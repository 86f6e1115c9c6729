"""What an analysis of a column says about itself."""

from itertools import pairwise

from rcverify.engine.loading.column_planes import is_biaxial
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bends_across_width
from rcverify.engine.results.analysis import LineField
from rcverify.engine.solvers.fibre.curves import CompressionLaw
from rcverify.engine.solvers.fibre.failure import Evidence

_LARGE_SLOPE = 0.15


def assumptions(column: Column, law: CompressionLaw, imperfection: float, is_confined: bool) -> tuple[str, ...]:
    settings = column.analysis
    notes = [
        f"One analysis bends the column in one plane, here that of the section's "
        f"{'width' if bends_across_width(column) else 'height'}. Each axis needs its own.",
        "Sections stay plane and bars do not buckle. Fibres cannot fail in shear.",
        law.assumption,
        f"An imperfection of {imperfection:.1f} mm acts in the worse direction."
        if imperfection
        else "The column has no imperfection.",
        f"Creep stretches the concrete's strains by 1 + {settings.creep:g}."
        if settings.creep
        else "Creep is left out: set analysis.creep for a slender column under sustained load.",
    ]
    if settings.tension == "none":
        notes.append("Concrete carries no tension.")
    if is_confined:
        notes.append(
            "Ties are closed and well anchored, and confine the core after Mander, Priestley and Park 1988 "
            "(recalled, not confirmed)."
        )
    return tuple(notes)


def warnings(column: Column, evidence: Evidence | None, field: LineField | None) -> tuple[str, ...]:
    notes = []
    length = column.geometry.length
    if is_biaxial(column):
        notes.append("The loads bend the column about both axes at once. One plane alone overstates its resistance.")
    if any(0.0 < end < length for bar in column.bars for end in bar.span(0.0, length)):
        notes.append("Bars that end within the column count in full up to their ends. Give them less their anchorage.")
    if bends_across_width(column) and any(
        load.direction == "lateral" and (load.force or load.distributed) for load in column.loads
    ):
        notes.append("Lateral loads act along the height of the section, so they are left out of this plane.")
    if evidence and evidence.rests_on_tension:
        notes.append('The peak is the cracking load, which the bars cannot carry. Compare with tension = "none".')
    if field:
        links = pairwise(zip(field.stations, field.deflection, strict=True))
        if any(abs(v1 - v0) > _LARGE_SLOPE * (x1 - x0) for (x0, v0), (x1, v1) in links):
            notes.append(f"The slope at the peak exceeds {_LARGE_SLOPE}, where second-order theory loses accuracy.")
    return tuple(notes)
