"""The least and the most steel of a column, and its ties."""

from typing import Any

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.detailing import Detailing
from rcverify.engine.code_checks.sections.shear import Evaluate, Webs, known
from rcverify.engine.loading.column_statics import first_order
from rcverify.engine.member import Column
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.notices import not_checked
from rcverify.standards.en1992_2004 import detailing as en2004
from rcverify.standards.provenance import derived

_LAP = 60
"""In diameters."""
_NO_TIES = not_checked("no-ties", "The ties that hold the column's bars, for the file gives none.")


def _bars(found: Detailing, review: Review[Column]) -> None:
    column, web, x = review.member, found.web, found.x
    length, area, outside_laps = column.geometry.length, np.zeros_like(x), np.zeros_like(x)
    for bar in column.bars:
        (start, end), lap = bar.span(0.0, length), _LAP * (bar.diameter or 0.0)
        area += bar.total_area * ((x > start) & (x < end))
        outside_laps += bar.total_area * ((x > start + lap * (start > 0)) & (x < end - lap * (end < length)))
    cases = ((case.member, case.factors) for case in review.loads)
    force = np.max([first_order(member, factors, x)[0] for member, factors in cases if isinstance(member, Column)], 0)
    f_yk = min(web.f_yk[f"bars.{index}"] for index in range(len(column.bars)))

    def least(ev: Evaluate, at: Any) -> Any:
        N_Ed = known("highest design axial compression", force[at])
        return ev(en2004.A_s_min_column, "detailing", N_Ed=N_Ed, f_yd=web.f_yd(ev, f_yk), A_c=web.A_c)

    found.check("steel-min", "Minimum steel", area, least, "mm2")
    found.most_steel(np.maximum(outside_laps, area / 2))


def _ties(found: Detailing, column: Column) -> None:
    x, section = found.x, column.geometry.section
    unknown = [f"web.{index}" for index, ties in enumerate(column.web) if not ties.spacing]
    unknown += [f"bars.{index}" for index, bar in enumerate(column.bars) if not bar.diameter]
    found.lacks("ties-by-ratio", "The size and spacing of the ties: {keys} has no diameter.", unknown)
    if unknown:
        return
    spans = np.array([ties.span(0.0, column.geometry.length) for ties in column.web])
    spacing, diameter = np.zeros_like(x), np.zeros_like(x)
    for at, level in enumerate(x):
        here = [ties for ties, (start, end) in zip(column.web, spans, strict=True) if start < level < end]
        above, below = spans[spans > level], spans[spans < level]
        gap = above.min(initial=column.geometry.length) - below.max(initial=0.0)
        spacing[at] = min((ties.spacing or 0.0 for ties in here), default=gap)
        diameter[at] = max((ties.diameter or 0.0 for ties in here), default=0.0)
    sizes = [bar.diameter or 0.0 for bar in column.bars]
    thinnest, thickest = derived("thinnest bar", min(sizes)), derived("thickest bar", max(sizes))
    b = derived("lesser size of the section", min(section.width, section.height))

    def widest(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.s_tie_max, "detailing", phi=thinnest, b=b)

    def least(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.phi_tie_min, "detailing", phi=thickest)

    # The resistance counts on compressed bars that do not buckle, in an existing column too.
    found.check("tie-spacing", "Spacing of the ties", spacing, widest, "mm", waived=False)
    found.check("tie-diameter-min", "Diameter of the ties", diameter, least, "mm", diameter > 0)


def column_detailing(review: Review[Column]) -> Findings:
    column = review.member
    length = column.geometry.length
    edges = np.unique([0.0, length, *(x for entry in (*column.bars, *column.web) for x in entry.span(0.0, length))])
    x = np.sort(np.r_[edges[:-1] + 1e-6 * length, (edges[:-1] + edges[1:]) / 2])
    found = Detailing(Webs(review.trace, column), x, "{:.0f} mm above the base")
    _bars(found, review)
    if column.web:
        _ties(found, column)
    return found.findings() + Findings(notices=() if column.web else (_NO_TIES,))
