"""The route `sections` for a beam: bending with the shift rule, shear, the ties at its ends, and detailing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.beam_case import BeamCase
from rcverify.engine.code_checks.sections.beam_detailing import beam_detailing
from rcverify.engine.code_checks.sections.beam_limits import beside_openings, obstacles
from rcverify.engine.code_checks.sections.beam_stations import BeamStations
from rcverify.engine.code_checks.sections.near_supports import near_support_shear
from rcverify.engine.code_checks.sections.one_beam import on_one_beam
from rcverify.engine.code_checks.sections.redistribution import Redistribution
from rcverify.engine.code_checks.sections.shear import SECTION_RULES, Sections
from rcverify.engine.code_checks.sections.stating import compared, counting, out_of_range
from rcverify.engine.code_checks.sections.steel import beam_links
from rcverify.engine.code_checks.sections.ways import Carried, summed
from rcverify.engine.loading.beam_statics import weights
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notice, assumption, not_checked
from rcverify.standards import RangeError
from rcverify.standards.en1992_2004.sections import F_E
from rcverify.standards.provenance import Traced, derived

_STATICS = assumption(
    "linear-statics",
    "The sectional checks use linear statics, with the shift rule. A bar counts by the stress that "
    "its anchorage allows, and a flange by its effective width.",
)
_CONTINUOUS = assumption(
    "continuous-beam",
    "In the sectional checks each inner reaction is spread over its bearing. Without tendons, each load case has its "
    "own redistribution of moments, within the code's limits.",
)
_ON_SPRINGS = assumption(
    "statics-on-springs", "Beside elastic supports, linear statics takes the beam as uncracked, with its mean modulus."
)
_TENDONS = assumption(
    "tendons-in-sections",
    "In the sectional checks a tendon with more than four points, or a parabola, is anchored at its ends, and any "
    "other by bond. The prestress counts with its given value, and with its secondary moments.",
)
_TRANSFER = not_checked("transfer", "The beam while it is being prestressed, and the loss of web width to ducts.")
_FLANGES = not_checked("flange-shear", "The shear between the web and a flange, and the transverse steel for it.")
_FEW_LINKS = "Links count as no links if they are further apart than 0.9 d, or below the minimum ratio of {clause}."


def _section(case: BeamCase, at: int) -> tuple[str, Sections, Carried]:
    web, where = case.beam.web, f"at x = {case.beam.x[at]:.0f} mm, case {case.loads.case}"
    section = case.web.sections.traced(at, where, {float(f_yk): f_yk for f_yk in web.f_yk.values()})
    return where, section, case.choice.carried(web, section, case.beside_at(at), at)


def _bending(cases: Sequence[BeamCase]) -> Check:
    beam = cases[0].beam
    used = np.array([case.bending_used(case.chosen_moments) for case in cases]).round(7)
    # The shift gives the peak's moment to a whole length, of which the peak itself is named.
    unshifted = np.array([(case.M, -case.M) for case in cases])
    worst = np.where(used == used.max(), unshifted, -np.inf).round(3).argmax()
    index, sense, at = map(int, np.unravel_index(worst, used.shape))
    case, bending, place = cases[index], beam.bending[sense], f"at x = {beam.x[at]:.0f} mm"
    moment, text, details = case.chosen_moments[sense, at], f"design moment {place}, case {case.loads.case}", {}
    if moment > unshifted[index, sense, at] + 1e-6 * abs(moment):
        shift = _section(case, at)[2].shift
        text, details = f"{text}, shifted by {shift:.0f} mm", {"shift": Measure.of(shift, "mm")}
    action = derived(f"{'redistributed ' * bool(case.moved.any())}{text}", max(moment, 0.0), "kNm")
    resistance, place = case.traced_resistance(sense, at), f"{('sagging', 'hogging')[sense]} {place}"
    clause = str(bending.rule.citation)
    check = compared(beam.trace, "bending", action, resistance, clause, case.loads.case, beam.x[at], place)
    return replace(check, details={**check.details, **details})


def _shear_action(case: BeamCase, at: int, kind: str, where: str) -> Traced:
    beam, shears, near = case.beam, case.web.shears, SECTION_RULES[case.beam.beam.verification.code].near_support
    by_tendons = case.web.by_tendons[at]
    is_plain = not (beam.beam.tendons or case.moved.any())
    if near and is_plain and kind == "reduced" and shears[kind][at] < shears["at d"][at] * (1 - 1e-6):
        forces = case.factors * beam.parts[at]
        forces *= np.sign(forces @ beam.shares[at])
        return near_support_shear(beam.trace, near, forces, beam.clear[at], beam.least_d[at])
    relief = ", without what passes straight into the support" * bool(shears[kind][at] < shears["whole"][at] - 1e-3)
    return derived(f"design shear {where}{relief}", shears[kind][at] + by_tendons, "kN")


def _shear(name: str, cases: Sequence[BeamCase], stations: Any) -> Check:
    beam, trace = cases[0].beam, cases[0].beam.trace
    used = np.array([np.where(stations & case.is_sheared, case.choice.shear_used, -1) for case in cases])
    index, at = map(int, np.unravel_index(used.argmax(), used.shape))
    case = cases[index]
    where, section, carried = _section(case, at)
    resistance, cited, kind = carried.limits[int(case.choice.limit[at])]
    if by_tendons := case.web.by_tendons[at]:
        resistance = summed(
            trace.apply, "web and tendons", resistance, derived("shear in the tendons", by_tendons, "kN")
        )
    if beam.given_links[at] and not beam.has_links[at]:
        beam.least_links(trace.apply, section.f_ywk)
    action, place = _shear_action(case, at, kind, where), f"at x = {beam.x[at]:.0f} mm"
    check = compared(trace, name, action, resistance, str(cited.citation), case.loads.case, beam.x[at], place)
    return (
        replace(check, details={**check.details, "cot_theta": float(carried.cot_theta)}) if carried.cot_theta else check
    )


def _end_tie(cases: Sequence[BeamCase]) -> Iterator[Check]:
    beam, trace = cases[0].beam, cases[0].beam.trace
    ties = [
        (round(case.tie_used(end, case.choice.shift[end.face]), 9), case, end) for case in cases for end in beam.ends
    ]
    if any(used > 0 for used, _, _ in ties):
        _, case, end = max(ties, key=lambda each: each[0])
        force = case.tie_force(trace.apply, end, _section(case, end.face)[2].shift)
        resistance, place = beam.tie_resistance(trace.apply, end), f"at the face of {end.key}"
        check = compared(
            trace, "end-tie", force, resistance, str(F_E.citation), case.loads.case, beam.x[end.face], place
        )
        yield replace(check, failure_mode="shear")


def _shear_checks(cases: Sequence[BeamCase]) -> Iterator[Check]:
    beam, sheared = cases[0].beam, np.any([case.is_sheared for case in cases], axis=0)
    if (sheared & beam.has_links).any():
        yield _shear("shear", cases, beam.has_links)
    if (bare := sheared & ~beam.has_links).any():
        yield beside_openings(_shear("shear.no-links", cases, bare), beam.beam, beam.x[bare])


def _notices(stations: BeamStations) -> Iterator[Notice]:
    beam = stations.beam
    yield _STATICS
    if len(stations.statics.redundant):
        yield _CONTINUOUS
    if any(support.stiffness or support.rotational_stiffness for support in beam.supports):
        yield _ON_SPRINGS
    if beam.tendons:
        yield from (_TENDONS, _TRANSFER)
    if beam.zones:
        yield _FLANGES
    if beam.openings:
        yield not_checked("openings", "The sections at the openings: the sectional checks are those of a solid beam.")
    if any(
        (~stations.has_links & (stations.x > zone.start) & (stations.x < zone.end)).any() for zone in stations.zones
    ):
        trace = stations.trace.scratch()
        least = stations.least_links(trace.apply, stations.web.f_yk[stations.zones[0].key])
        yield assumption("few-links", _FEW_LINKS, clause=trace.step_of(least).citation)


def _findings(review: Review[Beam], beam: Beam) -> Findings:
    stations = BeamStations(review.trace, beam)
    loads = np.array([weights(case.factors) for case in review.loads]) * stations.statics.totals
    found = Findings((), tuple(_notices(stations)), tuple(obstacles(beam, loads[:, :-1], stations.slight_moment)))
    cases = [BeamCase(stations, case, has_truss=not found.obstacles) for case in review.loads]
    if found.obstacles:
        bending = (_bending(cases),) if stations.main_rows else ()
        return found + Findings((*bending, *_shear_checks(cases)))
    redistribution = Redistribution(cases)
    cases = redistribution.cases()
    checks = (_bending(cases), *_shear_checks(cases), *_end_tie(cases), *redistribution.checks(cases))
    return found + Findings(checks) + beam_detailing(cases)


def beam_sections(review: Review[Beam]) -> Findings:
    analysed, loads = on_one_beam(review.loads)
    try:
        return counting(_findings(replace(review, loads=loads), analysed))
    except RangeError as error:
        has_links = any(zone.start <= 0 and zone.end >= analysed.geometry.length for zone in beam_links(analysed))
        return out_of_range("shear" if has_links else "shear.no-links", review.loads[0].case, error)
