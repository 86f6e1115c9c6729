"""A column that its loads bend about both axes at once, which analyses in one plane cannot settle alone."""

import math

from rcverify.engine.code_checks.protocol import Analyses, Review
from rcverify.engine.loading.column_planes import is_biaxial
from rcverify.engine.member import Column
from rcverify.engine.results.checks import Check, Findings
from rcverify.standards.basics.non_linear import biaxial_utilisation
from rcverify.standards.provenance import derived


def _worst_of_each_plane(analyses: Analyses, found: Findings) -> list[tuple[str, float | None]]:
    """Its case and utilisation, on this route."""
    cases = {case.id: case for case in analyses.cases}
    planes: dict[str, list[tuple[str, float | None]]] = {}
    for name, used in found.by_case:
        if isinstance(column := cases[name].member, Column) and not cases[name].model.is_substitute:
            planes.setdefault(column.analysis.planes, []).append((name, used))
    return [max(rows, key=lambda row: row[1] or math.inf) for rows in planes.values()]


def biaxial_checks(review: Review[Column]) -> Findings:
    """The interaction can show safety, but never failure."""
    if not (review.analyses and is_biaxial(review.member)):
        return Findings()
    trace, planes = review.trace, _worst_of_each_plane(review.analyses, review.earlier)
    title, clause = "Bending about both axes", str(biaxial_utilisation.citation)
    parts = [derived(f"utilisation of case {case}", used) for case, used in planes if used]
    if len(parts) < 2:
        note = "The loads bend the column about both axes, and one of the planes has no result"
    elif (utilisation := float(trace.apply(biaxial_utilisation, title, u_i=parts))) <= 1:
        note = "The utilisations of the two planes are added."
        return Findings((Check("biaxial", title, "pass", utilisation, None, None, clause, note=note),))
    else:
        note = (
            f"The loads bend the column about both axes, and the utilisations of the two planes add to "
            f"{utilisation:.2f}: only an analysis in three dimensions can tell whether it is safe"
        )
    return Findings((Check("biaxial", title, "inconclusive", None, None, None, clause, note=note),))
