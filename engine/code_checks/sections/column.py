"""The code's shear resistance of a column, whose fibres cannot fail in shear."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.beam_limits import SLENDER
from rcverify.engine.code_checks.sections.column_detailing import column_detailing
from rcverify.engine.code_checks.sections.column_forces import (
    Moments,
    design_moments,
    design_shear,
    moments_at_the_peak,
)
from rcverify.engine.code_checks.sections.shear import Sections, Webs, governing
from rcverify.engine.code_checks.sections.stating import compared, or_inconclusive
from rcverify.engine.code_checks.sections.steel import Links, Longitudinal, links_at
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.loading.column_planes import PLANES, is_in_space
from rcverify.engine.member import Column
from rcverify.engine.member.reinforcement import Ties
from rcverify.engine.results.checks import Check, Findings, Verdict, most_severe
from rcverify.engine.results.notices import assumption
from rcverify.standards import Trace
from rcverify.standards.basics.non_linear import combined_shear
from rcverify.standards.provenance import derived

_CIRCLE = assumption(
    "circle-in-shear",
    "The code has no shear rule for a circle. It is checked as a web as wide as the circle at the centre of the "
    "tension bars, and its hoops count by pi / 4.",
)


def _is_across(column: Column) -> bool:
    return column.analysis.planes == "width"


def _chord(column: Column, x: Array) -> tuple[Array, Array]:
    """The area and depth of the tension bars, each the lesser of the two faces'. Across the width, of the web alone."""
    section = column.geometry.section
    depth = section.width if _is_across(column) else section.height
    rows = []
    for bar in column.bars:
        start, end = bar.span(0.0, column.geometry.length)
        for place in column.bar_places(bar):
            level = round(place.z + depth / 2 if _is_across(column) else place.y, 6)
            if 0 < level < depth:
                rows.append((np.full_like(x, level), place.area * ((x >= start) & (x <= end))))
    levels, areas = np.array(rows).reshape(-1, 2, len(x)).transpose(1, 0, 2)
    steel = Longitudinal((), levels, areas, areas)
    area, d = np.min([steel.chord(depth, sagging=sense) for sense in (True, False)], axis=0)
    return area, d


def _breadth(column: Column, d: Array) -> Array:
    section = column.geometry.section
    if section.shape == "circle":
        return np.array([section.width_at(depth) for depth in d])
    return np.full_like(d, section.height if _is_across(column) else section.width)


def _ties(column: Column, index: int, ties: Ties) -> Links:
    section = column.geometry.section
    ratio = ties.ratio_in(section.width)
    if section.shape == "circle":
        ratio *= math.pi / 4
    elif _is_across(column) and ties.ratio is None:
        ratio = ties.ratio_in(section.height) * ties.cross_legs / (ties.legs or 1)
    return Links(f"web.{index}", *ties.span(0.0, column.geometry.length), ratio, ties.spacing or 0.0)


def _sections(web: Webs, case: DesignLoads, moments: Moments) -> tuple[Array, Sections]:
    column = case.member
    assert isinstance(column, Column)
    lengths = design_shear(column, case.factors, case.analysis)
    ends = np.array([lengths[0].start, *(length.end for length in lengths)])
    x = (ends[:-1] + ends[1:]) / 2
    moment = moments(column, case.factors, case.analysis, ends)
    area, d = _chord(column, x)
    b_w = _breadth(column, d)
    zones = [_ties(column, index, ties) for index, ties in enumerate(column.web)]
    ratio, strength = links_at(zones, [web.f_yk[zone.key] for zone in zones], x, d)
    if column.geometry.section.shape == "circle":
        ratio = ratio * column.geometry.section.width / b_w
    shear, compression = np.array([(length.shear, length.axial_force) for length in lengths]).T
    shear = np.maximum(shear, 1e-3)  # The rules divide by it.
    return x, Sections(shear, np.maximum(moment[:-1], moment[1:]), compression, b_w, d, area, ratio, strength)


def _shear(trace: Trace, column: Column, cases: Sequence[DesignLoads], moments: Moments) -> Check:
    web = Webs(trace, column)
    heights, parts = zip(*(_sections(web, case, moments) for case in cases), strict=True)
    sections = Sections.joined(parts)
    worst, mechanism = governing(web, sections, sections.V, sections.V)
    case, x = [(case, x) for case, along in zip(cases, heights, strict=True) for x in along][worst]
    assert isinstance(case.member, Column)
    place = f"{x:.0f} mm above the base, along the {'width' if _is_across(case.member) else 'height'}"
    where = f"at {place}, case {case.case}"
    section = sections.traced(worst, where, {float(f_yk): f_yk for f_yk in web.f_yk.values()})
    action = derived(f"design shear with second-order effects {where}", section.V, "kN")
    resistance = mechanism.resistance(trace.apply, web, section)
    return compared(trace, "shear", action, resistance, mechanism.clause, case.case, x, place)


def _in_both_planes(trace: Trace, checks: Sequence[Check]) -> Check:
    """The largest shear of each plane, as if they acted together."""
    title, parts = (
        "Shear in both planes at once",
        [derived(f"shear used {it.place}", it.utilisation or 0.0) for it in checks],
    )
    used = trace.apply(combined_shear, title, u_i=parts)
    verdict: Verdict = "pass" if used <= 1 else "fail"
    found = Check("shear.both-planes", title, verdict, float(used), None, None, str(combined_shear.citation))
    return replace(found, counts=True, scales_with_load=True, case=most_severe(checks).case, failure_mode="shear")


def column_checks(review: Review[Column]) -> Findings:
    """The cases in space have the shears of those in each plane."""
    trace, column = review.trace, review.member
    moments = moments_at_the_peak if review.analyses and review.analyses.is_by_ranges else design_moments

    def shear_in(*planes: str) -> Check:
        cases = [case for case in review.loads if cast("Column", case.member).analysis.planes in planes]
        return replace(or_inconclusive("shear", cases[0].case, _shear, trace, column, cases, moments), counts=True)

    if any(is_in_space(cast("Column", case.member)) for case in review.loads):
        each = [shear_in(plane) for plane in PLANES]
        checks = [most_severe(each), *[_in_both_planes(trace, each)] * all(it.utilisation for it in each)]
    else:
        checks = [shear_in("both", *PLANES)]
    return Findings(tuple(checks), (_CIRCLE,) if column.geometry.section.shape == "circle" else ())


def column_sections(review: Review[Column]) -> Findings:
    """What the route `sections` asks beside the general method and the shear check."""
    column = review.member
    section, length = column.geometry.section, column.geometry.length
    least = SLENDER / 2 if column.geometry.ends == "cantilever" else SLENDER
    depth = {"height": section.height, "width": section.width}.get(
        column.analysis.planes, max(section.height, section.width)
    )
    if length < least * depth * (1 - 1e-9):
        reason = f"geometry.length is {length / depth:.2f} times the depth of the section. Below {least:g}"
        return Findings(obstacles=(f"{reason}, plane sections do not hold.",))
    if not column.bars:
        return Findings(obstacles=("The column has no [[bars]].",))
    return column_detailing(review)
