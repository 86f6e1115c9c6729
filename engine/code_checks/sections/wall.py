"""The code's shear resistance of a wall, taken as a cantilever beam."""

from collections.abc import Sequence

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.beside_analysis import limiting_if_unproven
from rcverify.engine.code_checks.sections.shear import Sections, Webs, governing
from rcverify.engine.code_checks.sections.stating import compared, or_inconclusive
from rcverify.engine.code_checks.sections.steel import Links, Longitudinal, crossing, links_at
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member import Wall
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import not_checked
from rcverify.standards import Trace
from rcverify.standards.provenance import derived

_LEVELS = 20
_WEB_STRIPS = 20
_OPENINGS = not_checked(
    "openings", "The code's shear resistance beside the openings: the sectional check is that of a solid wall."
)


def _chord(wall: Wall, y: Array) -> tuple[Array, Array]:
    """The area and depth of the tension steel, each the lesser of the two halves'."""
    rows = []
    for bar, path in zip(wall.bars, wall.bar_paths(), strict=True):
        place, cosine = crossing(tuple((up, along) for along, up in path), y)
        rows.append((place, bar.total_area * cosine))
    for web in (web for web in wall.web if web.direction == "vertical"):
        box = wall.web_box(web)
        strip = box.width / _WEB_STRIPS
        area = web.ratio_in(wall.web_thickness) * wall.web_thickness * strip * ((y >= box.bottom) & (y <= box.top))
        rows += [
            (np.full_like(y, box.left + (index + 0.5) * strip), area.astype(float)) for index in range(_WEB_STRIPS)
        ]
    places, areas = np.array(rows).reshape(-1, 2, len(y)).transpose(1, 0, 2)
    steel = Longitudinal((), places, areas, areas)
    area, d = np.min([steel.chord(wall.geometry.length, sagging=sense) for sense in (True, False)], axis=0)
    return area, d


def _links(wall: Wall) -> list[Links]:
    """As in a beam, they must reach over most of the section."""
    return [
        Links(f"web.{index}", *web.span(0.0, wall.geometry.height), web.ratio_in(wall.web_thickness), web.spacing or 0)
        for index, web in enumerate(wall.web)
        if web.direction == "horizontal" and wall.web_box(web).width >= 0.7 * wall.geometry.length
    ]


def _forces(wall: Wall, case: DesignLoads, y: Array) -> tuple[Array, Array, Array]:
    """Shear, moment and compression. A restrained top has less moment, so the cantilever's is on the safe side."""
    shear, moment = np.zeros_like(y), np.zeros_like(y)
    compression = case.factors.self_weight * wall.self_weight_total() * (1 - y / wall.geometry.height)
    for load, factor in zip(wall.loads, case.factors.loads, strict=True):
        (x, level), (right, up) = wall.load_point(load), load.unit_vector
        force = factor * load.force * (level > y)
        shear += force * right
        moment += force * (right * (level - y) - up * (x - wall.geometry.length / 2))
        compression -= force * up
    return np.maximum(np.abs(shear), 1e-3), np.abs(moment), compression  # The rules divide by the shear.


def _shear(trace: Trace, wall: Wall, cases: Sequence[DesignLoads]) -> Check:
    web, zones = Webs(trace, wall), _links(wall)
    # Just below each load too, since one may act lower than the first of the even levels.
    below_loads = [0.99 * wall.load_point(load)[1] for load in wall.loads if load.y is not None]
    y = np.sort(np.r_[(np.arange(_LEVELS) + 0.5) * wall.geometry.height / _LEVELS, below_loads])
    area, d = _chord(wall, y)
    links = links_at(zones, [web.f_yk[zone.key] for zone in zones], y, d)
    sections = Sections.joined([Sections(*_forces(wall, c, y), wall.web_thickness, d, area, *links) for c in cases])
    worst, mechanism = governing(web, sections, sections.V, sections.V)
    case, level = cases[worst // len(y)].case, y[worst % len(y)]
    place = f"{level:.0f} mm above the base"
    where = f"at {place}, case {case}"
    section = sections.traced(worst, where, {float(f_yk): f_yk for f_yk in web.f_yk.values()})
    action = derived(f"design shear {where}", section.V, "kN")
    resistance = mechanism.resistance(trace.apply, web, section)
    return compared(trace, "shear", action, resistance, mechanism.clause, case, level, place)


def wall_checks(review: Review[Wall]) -> Findings:
    trace, wall, cases = review.trace, review.member, review.loads
    if not any(load.direction == "horizontal" for load in wall.loads):
        return Findings()
    check = or_inconclusive("shear", cases[0].case, _shear, trace, wall, cases)
    return Findings(limiting_if_unproven(review, [check]), (_OPENINGS,) if wall.openings else ())


def wall_sections(review: Review[Wall]) -> Findings:
    found = wall_checks(Review(review.trace, review.member, review.loads))
    return Findings(found.checks, found.notices, ("The sectional checks do not yet carry a verdict.",))
