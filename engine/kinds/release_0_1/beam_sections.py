"""The sectional checks that stood beside the analysis of a beam."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.beam_limits import beside_openings, wide_flanges
from rcverify.engine.code_checks.sections.beside_analysis import limiting_if_unproven
from rcverify.engine.code_checks.sections.near_supports import near_support_shear, shear_parts
from rcverify.engine.code_checks.sections.shear import SECTION_RULES, Sections, Webs, governing
from rcverify.engine.code_checks.sections.stating import compared, or_inconclusive
from rcverify.engine.code_checks.sections.steel import (
    TRANSMISSION,
    Longitudinal,
    beam_links,
    crossing,
    effective_extent,
    links_at,
    paths_of,
)
from rcverify.engine.loading.beam_statics import Array, Statics, weights
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import assumption, not_checked
from rcverify.standards import Trace
from rcverify.standards.en1992_2004.sections import rho_w_min
from rcverify.standards.provenance import Traced, derived

_ASSUMED = assumption(
    "linear-statics",
    "The sectional checks use linear statics without redistribution. They count a curtailed bar from a distance d "
    "inside its end, and leave out horizontal web steel and the shear that bent bars carry.",
)
_PRESTRESS = assumption(
    "tendons-in-shear",
    "The sectional shear check counts tendons as bars, and their axial force as growing over {length:g} mm from "
    "each end. It leaves out their vertical force, and any secondary effects.",
    length=TRANSMISSION,
)
_NEGLIGIBLE = 1e-6


def longitudinal(beam: Beam, statics: Statics, x: Array) -> Longitudinal:
    paths = paths_of(beam)
    level, present, effective = (np.zeros((len(paths), len(x))) for _ in range(3))
    for row, (path, area) in enumerate(paths.values()):
        level[row], cosine = crossing(path, x)
        start, end = effective_extent(beam, statics, path)
        present[row] = area * cosine
        effective[row] = present[row] * ((x >= start) & (x <= end))
    return Longitudinal(tuple(paths), level, present, effective)


def prestress(beam: Beam, steel: Longitudinal, x: Array) -> tuple[Array, Array]:
    """The compression and the hogging moment that the tendons put on each section."""
    compression, hogging = np.zeros_like(x), np.zeros_like(x)
    for index, (tendon, path) in enumerate(zip(beam.tendons, beam.tendon_paths(), strict=True)):
        row = steel.keys.index(f"tendons.{index}")
        transmitted = np.clip(np.minimum(x - min(path)[0], max(path)[0] - x) / TRANSMISSION, 0, 1)
        force = tendon.prestress * steel.present[row] * transmitted
        compression += force
        hogging += force * (beam.geometry.section.centroid - steel.level[row])
    return compression, hogging


class BeamSections:
    """A beam's stations under all its load cases. Arrays have a row for each case."""

    def __init__(self, trace: Trace, beam: Beam, cases: Sequence[DesignLoads]) -> None:
        self.trace, self.beam, self.cases = trace, beam, cases
        self.web, self.rules = Webs(trace, beam), SECTION_RULES[beam.verification.code]
        self.statics = statics = Statics(beam)
        self.zones = beam_links(beam)
        paths = [path for path, _ in paths_of(beam).values()]
        changes = [x for path in paths for x in (*effective_extent(beam, statics, path), min(path)[0], max(path)[0])]
        self.x = statics.stations([*changes, *(x for zone in self.zones for x in (zone.start, zone.end))])
        self.steel = longitudinal(beam, statics, self.x)
        self.factors = np.array([weights(case.factors) for case in cases])
        self.M, self.V = self.factors @ statics.moment(self.x).T, self.factors @ statics.shear(self.x).T
        self.height = beam.geometry.section.height
        sagging, hogging = (self.steel.chord(self.height, sagging=sense) for sense in (True, False))
        self.A_sl, self.d = (np.where(self.M >= 0, *pair) for pair in zip(sagging, hogging, strict=True))

    def _bending_resistance(self, ev: Any, stations: Any, sagging: bool, note: Any) -> Any:
        section, web, code = self.beam.geometry.section, self.web, self.web.code.materials
        layers = section.layers[::-1] if sagging else section.layers
        depths = (self.height - self.steel.level if sagging else self.steel.level)[:, stations]
        areas = self.steel.effective[:, stations]
        rows = [row for row in range(len(areas)) if np.any(areas[row])] or [0]
        keys = [self.steel.keys[row] for row in rows]
        shape = {"eps_c2": code.eps_c2, "eps_cu2": code.eps_cu2, "n": code.n_parabola}
        return ev(
            self.rules.bending,
            "bending",
            b=[derived("width of a layer of the section", layer.width) for layer in layers],
            t=[derived("thickness of a layer of the section", layer.top - layer.bottom) for layer in layers],
            A_s=[note(f"area of {key}", areas[row]) for row, key in zip(rows, keys, strict=True)],
            d=[note(f"depth of {key}", depths[row]) for row, key in zip(rows, keys, strict=True)],
            f_yd=[web.f_yd(ev, web.f_yk[key]) for key in keys],
            E_s=[web.E_s[key] for key in keys],
            f_cd=web.f_cd(ev),
            **{name: ev(rule, "bending", f_ck=web.f_ck) for name, rule in shape.items()},
        )

    def bending(self) -> Check:
        estimate, code, section = self.trace.estimate, self.web.code.materials, self.beam.geometry.section
        layouts = np.vstack([self.steel.effective, self.steel.level * (self.steel.effective > 0)])
        _, distinct, same = np.unique(layouts, axis=1, return_index=True, return_inverse=True)
        sagging, hogging = (
            self._bending_resistance(estimate, distinct, sense, lambda _, value: value)[same.ravel()]
            for sense in (True, False)
        )
        used = np.abs(self.M) / np.maximum(np.where(self.M >= 0, sagging, hogging), 1.0)
        # A face without bars, such as the top of a short overhang, is left alone while it is far from cracking.
        f_ctd = estimate(code.f_ctd, f_ctk=estimate(code.f_ctk, f_ctm=estimate(code.f_ctm, f_ck=self.web.f_ck)))
        is_plain = (self.A_sl == 0) & (np.abs(self.M) < f_ctd * section.second_moment / self.height)
        case, station = map(int, np.unravel_index(np.where(is_plain, 0, used).round(9).argmax(), used.shape))
        moment, place = self.M[case, station], f"at x = {self.x[station]:.0f} mm"
        resistance = self._bending_resistance(self.trace.apply, station, moment >= 0, derived)
        if not self.steel.effective[:, station].any():
            resistance = derived(f"no bar is effective {place}", 0.0, "kNm")
        action = derived(f"design moment {place}, case {self.cases[case].case}", abs(moment), "kNm")
        place = f"{'sagging' if moment >= 0 else 'hogging'} {place}"
        return self._check("bending", action, resistance, str(self.rules.bending.citation), case, station, place)

    def _check(
        self, name: str, action: Traced, resistance: Traced, clause: str, case: int, station: int, place: str
    ) -> Check:
        return compared(self.trace, name, action, resistance, clause, self.cases[case].case, self.x[station], place)

    def link_ratios(self) -> tuple[Array, Array, Any]:
        """Their ratio and strength, and whether they reach the minimum that makes a web one with links."""
        strengths = [self.web.f_yk[zone.key] for zone in self.zones]
        ratio, strength = links_at(self.zones, strengths, self.x, self.d.min(axis=0))
        if not self.zones:
            return ratio, strength, ratio > 0
        least = self.trace.estimate(rho_w_min, f_ck=self.web.f_ck, f_yk=strength)
        return ratio, strength, ratio >= least * (1 - _NEGLIGIBLE)

    def shear(self, name: str, stations: Any) -> Check:
        trace, near_support = self.trace, self.rules.near_support
        depth = self.d.min(axis=0)
        parts, clear = shear_parts(self.statics, self.x, depth)
        shares = trace.estimate(near_support, a_v=clear, d=depth[:, None]) if near_support else np.ones_like(parts)
        # A load that relieves the shear is reduced too, which can only raise it; the whole shear is the limit.
        reduced = np.minimum(np.abs(self.factors @ (shares * parts).T), np.abs(self.V))
        at_control = np.minimum(np.abs(self.factors @ parts.T), np.abs(self.V))
        ratio, strength, has_links = self.link_ratios()
        cases, places = np.nonzero(stations & self.is_sheared)
        whole = np.abs(self.V)
        compression, hogging = prestress(self.beam, self.steel, self.x)
        # The larger moment, with or without that of the prestress, gives the lower resistance.
        moment = np.maximum(np.abs(self.M), np.abs(self.M - hogging))
        every = Sections(
            whole, moment, compression, self.beam.web_thickness, self.d, self.A_sl, ratio * has_links, strength
        )
        sections = Sections(*(np.broadcast_to(values, whole.shape)[cases, places] for values in vars(every).values()))
        worst, mechanism = governing(self.web, sections, reduced[cases, places], at_control[cases, places])
        case, station = int(cases[worst]), int(places[worst])
        place = f"at x = {self.x[station]:.0f} mm"
        where = f"{place}, case {self.cases[case].case}"
        section = sections.traced(worst, where, {float(f_yk): f_yk for f_yk in self.web.f_yk.values()})
        resistance = mechanism.resistance(trace.apply, self.web, section)
        action = derived(f"design shear {where}", whole[case, station], "kN")
        if mechanism.is_relieved and at_control[case, station] < action:
            text = f"design shear {where}, with uniform loads taken at d from the support"
            action = derived(text, at_control[case, station], "kN")
        if near_support and mechanism is self.rules.concrete and reduced[case, station] < action * (1 - _NEGLIGIBLE):
            forces = self.factors[case] * parts[station]
            action = near_support_shear(
                trace, near_support, forces * np.sign(forces @ shares[station]), clear[station], depth[station]
            )
        if ratio[station] and not has_links[station]:
            trace.apply(rho_w_min, "links below this are not counted", f_ck=self.web.f_ck, f_yk=section.f_ywk)
        return self._check(name, action, resistance, mechanism.clause, case, station, place)

    @property
    def is_sheared(self) -> Any:
        return (np.abs(self.V) > _NEGLIGIBLE * np.abs(self.V).max()) & ~self.statics.is_over_support(self.x)


def beam_checks(review: Review[Beam]) -> Findings:
    trace, beam, cases = review.trace, review.member, review.loads
    analysed = cases[0].member
    assert isinstance(analysed, Beam)
    sections = BeamSections(trace, analysed, cases)
    checks, notices = [], [_ASSUMED]
    if beam.tendons:
        notices.append(not_checked("bending", "The sectional bending resistance of a prestressed beam."))
        notices.append(_PRESTRESS)
    elif not beam.bars:
        notices.append(not_checked("bending", "The sectional bending resistance, for the beam has no bars."))
    else:
        checks.append(or_inconclusive("bending", cases[0].case, sections.bending))
    if beam.openings:
        wording = "The sections at the openings: the sectional checks are those of a solid beam."
        notices.append(not_checked("openings", wording))
    ratio, _, has_links = sections.link_ratios()
    sheared = sections.is_sheared.any(axis=0)
    if (sheared & has_links).any():
        checks.append(or_inconclusive("shear", cases[0].case, sections.shear, "shear", has_links))
    if (bare := sheared & np.logical_not(has_links)).any():
        check = or_inconclusive("shear.no-links", cases[0].case, sections.shear, "shear.no-links", bare)
        checks.append(beside_openings(check, beam, sections.x[bare]))
        if ratio[bare].any() or any(zone.spacing > 0.9 * sections.d.min() for zone in sections.zones):
            wording = "Links below the minimum ratio, or further apart than 0.9 d, count as no links."
            notices.append(assumption("few-links", wording))
    return Findings(limiting_if_unproven(review, checks), (*notices, *wide_flanges(beam)))
