"""What the planes in which a column is verified leave open."""

from collections.abc import Iterator, Sequence
from typing import cast

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.formats.geometry.column import SLENDER
from rcverify.engine.loading.column_models import has_minimum
from rcverify.engine.loading.column_planes import (
    PLANES,
    bends,
    compressing,
    imperfection_of,
    slenderness,
    stated_imperfection,
)
from rcverify.engine.member import Column
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import Notice, not_checked, warning
from rcverify.engine.solvers.job import with_settings
from rcverify.standards import Trace


def _warnings(trace: Trace, column: Column, cases: Sequence[DesignLoads]) -> Iterator[Notice]:
    if not compressing(column):
        return
    plain = cast("Column", with_settings(column, imperfection=None, imperfection_z=None))
    for plane in PLANES:
        stated = stated_imperfection(column.seen_across(plane))
        if stated is not None and stated < round(
            usual := imperfection_of(plain.seen_across(plane), trace.scratch()), 1
        ):
            wording = "The stated imperfection of {stated:.1f} mm is below the code's {usual:.1f} mm."
            yield warning("small-imperfection", wording, stated=stated, usual=usual)
    most = max(slenderness(case.member) for case in cases if isinstance(case.member, Column))
    if most > SLENDER and column.analysis.states_creep and not column.analysis.creep:
        wording = (
            "The slenderness is {slenderness:.0f}, and creep is left out. Under sustained load, set analysis.creep."
        )
        yield warning("slender-without-creep", wording, slenderness=most)
    if not column.web:
        yield warning("no-ties", "The column has no ties, yet the analysis takes its bars not to buckle.")


def plane_checks(review: Review[Column]) -> Findings:
    column, checks, notices = review.member, [], []
    if left_out := {"height": "width", "width": "height"}.get(column.analysis.planes):
        wording = "Bending and buckling across the {axis}, which analysis.planes leaves out."
        notices.append(not_checked("plane-left-out", wording, axis=left_out))
        if bends(column, left_out):
            note = 'The loads bend the column in this plane, but analysis.planes leaves it out. Set it to "both"'
            title = f"Bending across the {left_out}"
            checks.append(Check(f"plane.{left_out}", title, "inconclusive", None, None, None, "", note=note))
    if compressing(column) and not has_minimum(column):
        wording = "A minimum eccentricity of the axial load, beyond the imperfection."
        notices.append(not_checked("minimum-eccentricity", wording))
    return Findings(tuple(checks), (*notices, *_warnings(review.trace, column, review.loads)))
