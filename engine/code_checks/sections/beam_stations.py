"""What the sections of a beam can carry, as far as that does not depend on the load case."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.anchored import AnchoredSteel, Row
from rcverify.engine.code_checks.sections.bending import Bending
from rcverify.engine.code_checks.sections.bent_bars import bent_bars
from rcverify.engine.code_checks.sections.ductility import least_links
from rcverify.engine.code_checks.sections.flanges import l_0
from rcverify.engine.code_checks.sections.near_supports import shear_parts
from rcverify.engine.code_checks.sections.shear import SECTION_RULES, Evaluate, Webs
from rcverify.engine.code_checks.sections.steel import Links, Longitudinal, beam_links, links_at, paths_of
from rcverify.engine.code_checks.sections.tendons import prestress_of
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.member import Beam
from rcverify.standards import Trace
from rcverify.standards.basics.section import F_Rd_tie
from rcverify.standards.provenance import derived

SENSES = (1, -1)
"""Sagging and hogging. Whatever differs between them has a row for each, in this order."""
_NO_RESISTANCE = -1e30
"""So that no moment makes up for it."""
_FEW_CORNERS = 12
_FLAT = 0.8
"""The cosine of a slope."""


@dataclass(frozen=True)
class EndSupport:
    key: str
    inward: int
    centre: int
    face: int
    """The stations at its middle, and just inside the span."""
    is_stub: bool
    """The beam runs on beyond it by no more than half its height."""


class BeamStations:
    def __init__(self, trace: Trace, beam: Beam) -> None:
        self.trace, self.beam, self.web, self.statics = trace, beam, Webs(trace, beam), Statics(beam)
        self.height = beam.geometry.section.height
        self.zones = self._links()
        paths = [path if len(path) <= _FEW_CORNERS else (min(path), max(path)) for path, _ in paths_of(beam).values()]
        changes = [x for path in paths for x, _ in path] + [x for zone in self.zones for x in (zone.start, zone.end)]
        changes += [x for web in beam.web for x in web.span(0.0, beam.geometry.length)]
        self.x = x = self.statics.stations([*changes, *self.statics.supports])
        steel = AnchoredSteel(self.web, beam)
        self.rows, self.bent_bars = steel.rows(x), list(bent_bars(steel))
        layers = beam.geometry.section.layers
        self.bending = [
            Bending(self.web, layers, self.rows, sense > 0, l_0(beam, self.statics, x, sense)) for sense in SENSES
        ]
        self.M_Rd = np.array([bending.resistances() for bending in self.bending])
        self.A_sl, self.d = np.array([self._chord(bending) for bending in self.bending]).transpose(1, 0, 2)
        self.prestress = prestress_of(beam, self.statics, x)
        self.of_loads, self.of_restraints = (self.statics.on_bearings(x, restraints=each) for each in (False, True))
        outermost = {1: self.statics.in_order[0], -1: self.statics.in_order[-1]}
        self.ends = [self._end(inward) for inward, support in outermost.items() if not support.is_an_end]
        self.tie_resistances = [float(self.tie_resistance(trace.estimate, end)) for end in self.ends]
        # A face without steel has a depth only by assumption.
        self.least_d = np.where(
            self.A_sl.all(axis=0), self.d.min(axis=0), self.d[self.A_sl.argmax(axis=0), range(len(x))]
        )
        self.parts, self.clear = shear_parts(self.statics, x, self.least_d)
        near = SECTION_RULES[beam.verification.code].near_support
        self.shares = trace.estimate(near, a_v=self.clear, d=self.least_d[:, None]) if near else 1.0 + 0 * self.parts
        strengths = [self.web.f_yk[zone.key] for zone in self.zones]
        self.given_links, f_ywk = links_at(self.zones, strengths, x, self.d.max(axis=0))
        self.f_ywk = np.where(f_ywk > 0, f_ywk, self.web.f_yk_main)
        self.has_links = self.given_links >= self.least_links(trace.estimate, self.f_ywk) * (1 - 1e-6)

    def carries(self, axial: float) -> Any:
        """Whether each section does, without a moment."""
        estimate = self.trace.estimate
        if axial > 0:
            return self.bending[0].squash_load(estimate) > axial
        return sum((row.area * row.stress(estimate, self.web) for row in self.rows), 0 * self.x) > -axial

    def resistances_under(self, axial: float) -> Array:
        if not axial:
            return self.M_Rd
        is_carried = self.carries(axial)
        found = [bending.resistance(self.trace.estimate, N_Ed=axial * is_carried) for bending in self.bending]
        return np.where(is_carried, found, _NO_RESISTANCE)

    def least_links(self, ev: Evaluate, f_ywk: Any) -> Any:
        return least_links(ev, self.web, [zone.key for zone in self.zones], f_ywk)

    def _links(self) -> list[Links]:
        """The first link stands up to a spacing from the face of a support, or from the beam's end."""
        zones, statics = beam_links(self.beam), self.statics

        def reaching(tip: float, outward: int, zone: Links) -> float:
            if any(other.start < tip + outward < other.end for other in zones):
                return tip
            faces = np.r_[statics.right_faces, 0.0] if outward < 0 else np.r_[statics.left_faces, statics.length]
            gaps = outward * (faces - tip)
            return tip + outward * float(gaps[(gaps > 0) & (gaps <= max(zone.spacing, self.height / 4))].max(initial=0))

        return [replace(zone, start=reaching(zone.start, -1, zone), end=reaching(zone.end, 1, zone)) for zone in zones]

    @property
    def main_rows(self) -> list[Row]:
        return [row for row in self.rows if not row.key.startswith("web.")]

    def _chord(self, bending: Bending) -> tuple[Array, Array]:
        """A_sl and d of the shear rules. With tendons they follow EN 1992-1-1:2023, (8.36) and (8.37)."""
        rows, shape = self.main_rows, (-1, len(self.x))
        level, present = (np.reshape([getattr(row, name) for row in rows], shape) for name in ("level", "area"))
        # The inclined leg of a bent bar is a hanger, and no part of the chord.
        is_flat = present >= _FLAT * present.max(axis=1, keepdims=True)
        present, far = present * is_flat, np.maximum(level, self.height - level)
        anchored = np.reshape([row.anchored_beyond(self.web, d) for row, d in zip(rows, far, strict=True)], shape)
        # The depth is that of the bars that are there, however little of them is anchored.
        d = Longitudinal((), level, present, present).chord(self.height, sagging=bending.is_sagging)[1]
        depth = self.height - level if bending.is_sagging else level
        anchored = anchored * is_flat * (depth > self.height / 2)
        if not self.beam.tendons:
            return anchored.sum(axis=0), d
        first = (anchored * depth).sum(axis=0)
        np.divide((anchored * depth**2).sum(axis=0), first, out=d, where=first > 0)
        return first / d, d

    def station(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    def _end(self, inward: int) -> EndSupport:
        statics, side = self.statics, 0 if inward > 0 else -1
        index = int(np.argsort([support.x for support in self.beam.supports])[side])
        inner, outer = (statics.right_faces[side], statics.left_faces[side])[::inward]
        face = int(np.flatnonzero(inward * (self.x - inner) > 1e-7 * statics.length)[side])
        is_stub = (outer if inward > 0 else statics.length - outer) <= self.height / 2
        return EndSupport(f"supports.{index}", inward, self.station(statics.supports[side]), face, bool(is_stub))

    def tie_resistance(self, ev: Evaluate, end: EndSupport) -> Any:
        """Steel above the lowest quarter counts by its lever arm: bars and web steel in the lower half, and tendons."""
        at, areas, stresses = end.face, [], []
        for row in self.rows:
            depth, d = self.height - row.level[at], self.d[0, at]
            if row.area[at] and (depth > self.height / 2 or row.prestress):
                share = 1.0 if depth >= 0.75 * self.height else np.clip((depth - 0.1 * d) / (0.9 * d), 0, 1)
                areas.append(derived(f"area of {row.key} in the tie at {end.key}", share * row.area[at]))
                stresses.append(row.stress(ev, self.web, at, whole_anchorage=True))
        if not areas:
            return derived(f"no bottom steel passes the face of {end.key}", 0.0, "kN")
        return ev(F_Rd_tie, f"tie at {end.key}", A_s=areas, sigma_s=stresses)

    @cached_property
    def slight_moment(self) -> float:
        """About half of what would crack the concrete at its design tensile strength."""
        estimate, code = self.trace.estimate, self.web.code.materials
        f_ctd = estimate(code.f_ctd, f_ctk=estimate(code.f_ctk, f_ctm=estimate(code.f_ctm, f_ck=self.web.f_ck)))
        return float(f_ctd * self.beam.geometry.section.second_moment / self.height)
