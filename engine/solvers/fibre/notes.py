"""What an analysis of a column says about itself."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rcverify.engine.loading.column_planes import bending_angle, is_biaxial, is_in_space
from rcverify.engine.materials.fibre_concrete.table import CompressionLaw
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bends_across_width
from rcverify.engine.results.analysis import LineField
from rcverify.engine.results.notices import CRACKING_PEAK, Notice, assumption, warning
from rcverify.engine.solvers.fibre.failure import Evidence

_LARGE_SLOPE = 0.15


def _of_the_planes(column: Column) -> Notice:
    if is_in_space(column):
        wording = "The column bends about both axes at once, and does not twist. Its shape is shown across the {axis}."
        return assumption("two-planes", wording, axis="width" if bending_angle(column) > math.pi / 4 else "height")
    wording = "One analysis bends the column in one plane, here that of the section's {axis}. Each axis needs its own."
    return assumption("one-plane", wording, axis="width" if bends_across_width(column) else "height")


def assumptions(column: Column, law: CompressionLaw, sizes: Sequence[float], is_confined: bool) -> Iterator[Notice]:
    """`sizes` are those of the imperfection in each plane."""
    settings, imperfection = column.analysis, max(sizes)
    yield _of_the_planes(column)
    yield assumption("plane-sections", "Sections stay plane and bars do not buckle. Fibres cannot fail in shear.")
    yield assumption("compression-law", "{law}", law=law.assumption)
    if imperfection and len(sizes) > 1:
        wording = "The imperfection is {y:.1f} mm across the height or {z:.1f} mm across the width, whichever is worse."
        yield assumption("imperfections", wording, y=sizes[0], z=sizes[1])
    elif imperfection:
        wording = "An imperfection of {size:.1f} mm acts in the worse direction."
        yield assumption("imperfection", wording, size=imperfection)
    else:
        yield assumption("no-imperfection", "The column has no imperfection.")
    if settings.creep:
        yield assumption("creep", "Creep stretches the concrete's strains by 1 + {ratio:g}.", ratio=settings.creep)
    else:
        yield assumption("no-creep", "This analysis has no creep.")
    if settings.tension == "none":
        yield assumption("no-tension", "Concrete carries no tension.")
    if is_confined:
        yield assumption(
            "confinement",
            "Ties are closed and well anchored, and confine the core after Mander, Priestley and Park 1988 "
            "(recalled, not confirmed).",
        )


def warnings(column: Column, evidence: Evidence | None, field: LineField | None) -> Iterator[Notice]:
    length = column.geometry.length
    if is_biaxial(column) and not is_in_space(column):
        wording = "The loads bend the column about both axes at once. One plane alone overstates its resistance."
        yield warning("biaxial", wording)
    if any(0.0 < end < length for bar in column.bars for end in bar.span(0.0, length)):
        wording = "Bars that end within the column count in full up to their ends. Give them less their anchorage."
        yield warning("curtailed-column-bars", wording)
    if bends_across_width(column) and any(
        load.direction == "lateral" and load.plane != "width" and (load.force or load.distributed)
        for load in column.loads
    ):
        wording = "Lateral loads act along the height of the section, so they are left out of this plane."
        yield warning("lateral-loads-left-out", wording)
    if evidence and evidence.rests_on_tension:
        wording = 'The peak is the cracking load, which the bars cannot carry. Compare with tension = "none".'
        yield warning(CRACKING_PEAK, wording)
    if field:
        links = pairwise(zip(field.stations, field.deflection, strict=True))
        if any(abs(v1 - v0) > _LARGE_SLOPE * (x1 - x0) for (x0, v0), (x1, v1) in links):
            wording = "The slope at the peak exceeds {slope}, where second-order theory loses accuracy."
            yield warning("large-slope", wording, slope=_LARGE_SLOPE)
