"""The code's shear resistance of a wall, taken as a cantilever beam."""

from collections.abc import Sequence

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.beside_analysis import limiting_if_unproven
from rcverify.engine.code_checks.sections.shear import Sections, Webs, governing
from rcverify.engine.code_checks.sections.stating import compared, or_inconclusive
from rcverify.engine.code_checks.sections.steel import links_at, wall_chord, wall_links
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member import Wall
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import not_checked
from rcverify.standards import Trace
from rcverify.standards.provenance import derived

_LEVELS = 20
_OPENINGS = not_checked(
    "openings", "The code's shear resistance beside the openings: the sectional check is that of a solid wall."
)


def _forces(wall: Wall, case: DesignLoads, y: Array) -> tuple[Array, Array, Array]:
    """Shear, moment and compression. A restrained top has less moment, so the cantilever's is on the safe side."""
    shear, moment = np.zeros_like(y), np.zeros_like(y)
    compression = case.factors.self_weight * wall.self_weight_total() * (1 - y / wall.geometry.height)
    for load, factor in zip(wall.loads, case.factors.loads, strict=True):
        (x, level), (right, up) = wall.load_point(load), load.unit_vector
        force = factor * (load.force or 0.0) * (level > y)
        shear += force * right
        moment += force * (right * (level - y) - up * (x - wall.geometry.length / 2))
        compression -= force * up
    return np.maximum(np.abs(shear), 1e-3), np.abs(moment), compression  # The rules divide by the shear.


def _shear(trace: Trace, wall: Wall, cases: Sequence[DesignLoads]) -> Check:
    web, zones = Webs(trace, wall), wall_links(wall)
    # Just below each load too, since one may act lower than the first of the even levels.
    below_loads = [0.99 * wall.load_point(load)[1] for load in wall.loads if load.y is not None]
    y = np.sort(np.r_[(np.arange(_LEVELS) + 0.5) * wall.geometry.height / _LEVELS, below_loads])
    area, d = wall_chord(wall, y)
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
