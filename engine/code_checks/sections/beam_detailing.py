"""The least and the most steel of a beam, and the spacing of its links."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.beam_case import BeamCase
from rcverify.engine.code_checks.sections.beam_stations import BeamStations
from rcverify.engine.code_checks.sections.detailing import Detailing
from rcverify.engine.code_checks.sections.shear import Evaluate, known
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.notices import assumption
from rcverify.standards.en1992_2004 import detailing as en2004
from rcverify.standards.en1992_2023 import detailing as en2023
from rcverify.standards.provenance import derived

_SLAB = assumption("slab-strip", "The member is so wide that it is taken as a strip of a slab, which needs no links.")
_TO_LEGS = 40.0
"""In mm, from a side face."""


def is_slab_strip(beam: Beam) -> bool:
    """As wide as the code's smallest slab, or a strip of a metre or more that is twice as wide as it is deep."""
    section = beam.geometry.section
    return not beam.zones and section.width >= min(5 * section.height, max(1000.0, 2 * section.height))


def _tension_steel(beam: BeamStations, sense: int) -> tuple[Array, Any]:
    """As an area of the weakest bars, and their strength. A tendon counts by the stress that it has left."""
    web, bending, estimate = beam.web, beam.bending[sense], beam.trace.estimate
    rows = [(row, bending.depth(row) > beam.height / 2) for row in beam.main_rows]
    strengths = [web.f_yk[row.key] for row, inside in rows if not row.prestress and (row.area * inside).any()]
    f_yk, area = min(strengths, default=web.f_yk_main), np.zeros_like(beam.x)
    for row, inside in rows:
        share = row.stress(estimate, web) / web.f_yd(estimate, web.f_yk[row.key])
        area += row.area * inside * share * max(web.f_yk[row.key] - row.prestress, 0) / f_yk
    return area, f_yk


def _least_steel(found: Detailing, beam: BeamStations, sense: int, f_yk: Any, ev: Evaluate, at: Any) -> Any:
    section = beam.beam.geometry.section
    low, high = (section.centroid, beam.height) if sense else (0.0, section.centroid)
    common = {"f_ctm": found.f_ctm(ev), "f_yk": f_yk, "d": known("effective depth", beam.d[sense, at])}
    if beam.beam.verification.code == "en1992-2023":
        b_W = derived("width for the section modulus", 6 * section.second_moment / (high - low) / beam.height**2)
        return ev(en2023.A_s_min, "detailing", b_W=b_W, h=derived("height", beam.height), **common)
    area = sum(width * max(min(top, high) - max(bottom, low), 0) for bottom, top, width in section.layers)
    return ev(en2004.A_s_min, "detailing", b_t=derived("mean width in tension", area / (high - low)), **common)


def _peaks(beam: BeamStations, cases: Sequence[BeamCase]) -> tuple[list[int], list[int]]:
    """The stations of the highest sagging in each span, and of the supports with hogging that could crack them."""
    sagging, hogging = np.max([case.chosen_moments for case in cases], axis=0)
    moment = np.max([case.M for case in cases], axis=0)
    spans = (np.where((beam.x > a) & (beam.x < b), moment, -np.inf) for a, b in pairwise(beam.statics.supports))
    in_spans, at_supports = (int(span.round(3).argmax()) for span in spans), map(beam.station, beam.statics.supports)
    slight = beam.slight_moment
    return [at for at in in_spans if sagging[at] > 1], [at for at in at_supports if hogging[at] > slight]


def _bars(found: Detailing, beam: BeamStations, cases: Sequence[BeamCase]) -> None:
    stations, peaks = np.arange(len(beam.x)), _peaks(beam, cases)
    for sense, bending in enumerate(beam.bending):
        area, f_yk = _tension_steel(beam, sense)
        least = partial(_least_steel, found, beam, sense, f_yk)
        found.check("steel-min", "Minimum tension steel", area, least, "mm2", np.isin(stations, peaks[sense]))
        # Lapped bars are anchored only in part, so that they count about once.
        halves = (row.anchored_beyond(beam.web, 0) * (bending.depth(row) > beam.height / 2) for row in beam.main_rows)
        found.most_steel(sum(halves, np.zeros_like(beam.x)))
    _at_supports(found, beam, peaks[0])


def _at_supports(found: Detailing, beam: BeamStations, peaks: Sequence[int]) -> None:
    """A part of each span's bottom steel must reach both its supports."""
    statics, in_span = beam.statics, np.zeros_like(beam.x)
    rows = (row.area * (bool(row.prestress) | (row.level < beam.height / 2)) for row in beam.main_rows)
    bottom, beside = sum(rows, np.zeros_like(beam.x)), 1e-6 * statics.length
    for at in peaks:
        span = np.searchsorted(statics.supports, beam.x[at])
        for face in (statics.right_faces[span - 1] + beside, statics.left_faces[span] - beside):
            in_span[beam.station(face)] = bottom[at]

    def least(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.A_s_support, "detailing", A_s_span=known("bottom steel of the span", in_span[at]))

    found.check("support-steel-min", "Bottom steel at a support", bottom, least, "mm2", in_span > 0)


def _links(found: Detailing, beam: BeamStations, cases: Sequence[BeamCase]) -> None:
    x, member, strengths = beam.x, beam.beam, {float(f_yk): f_yk for f_yk in beam.web.f_yk.values()}
    in_spans = ~beam.statics.is_over_support(x)
    for end in beam.ends:
        in_spans &= (end.inward * (x - x[end.face]) >= 0) | (not end.is_stub)
    ratio, along, across = np.zeros_like(x), np.full_like(x, np.inf), np.full_like(x, np.inf)
    for zone in beam.zones:
        on, legs = (x >= zone.start) & (x < zone.end), member.web[int(zone.key.partition(".")[2])].legs
        ratio += zone.ratio * on
        along[on] = np.minimum(along[on], zone.spacing)
        across[on] = np.minimum(across[on], (member.web_thickness - 2 * _TO_LEGS) / max(legs - 1, 1) if legs else 0)

    def least(ev: Evaluate, at: Any) -> Any:
        f_ywk = beam.f_ywk[at]
        return beam.least_links(ev, f_ywk if np.ndim(f_ywk) else strengths.get(f_ywk, beam.web.f_yk_main))

    if not is_slab_strip(member):
        found.check("links-min", "Minimum links", ratio, least, "%", in_spans)
    if found.is_existing or is_slab_strip(member):  # Only links that the resistance rests on must be close enough.
        in_spans &= np.any([case.choice.concrete_used > 1 for case in cases], axis=0) & beam.has_links
    bars = [np.maximum(row.level, beam.height - row.level) * (row.area > 0) for row in beam.main_rows]
    d = np.max([*beam.d, *bars], axis=0) if member.tendons else beam.d.max(axis=0)
    if (has_bars := np.any(bars, axis=0)).any():  # In the cover beyond the bars' ends, the depth is only assumed.
        d = np.interp(x, x[has_bars], d[has_bars])
    for name, title, spacing, rule in (
        ("link-spacing", "Spacing of the links", along, en2004.s_l_max),
        ("leg-spacing", "Spacing of the links' legs", across, en2004.s_t_max),
    ):
        most = partial(lambda rule, ev, at: ev(rule, "detailing", d=known("effective depth", d[at])), rule)
        where = in_spans & (spacing > 0) & np.isfinite(spacing)
        found.check(name, title, spacing, most, "mm", where, waived=rule is en2004.s_t_max)
    wording = "The spacing of the links {keys}: only a ratio is given."
    found.lacks("links-by-ratio", wording, [zone.key for zone in beam.zones if not zone.spacing])


def beam_detailing(cases: Sequence[BeamCase]) -> Findings:
    beam = cases[0].beam
    found = Detailing(beam.web, beam.x, "at x = {:.0f} mm")
    _bars(found, beam, cases)
    _links(found, beam, cases)
    return found.findings() + Findings(notices=(_SLAB,) * (is_slab_strip(beam.beam) and not beam.has_links.all()))
