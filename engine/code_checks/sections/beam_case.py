"""One load case on a beam, with given moments over its inner supports."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads
from rcverify.engine.code_checks.sections.beam_stations import SENSES, BeamStations, EndSupport
from rcverify.engine.code_checks.sections.bent_bars import with_bent_bars
from rcverify.engine.code_checks.sections.choice import FINE, Choice, Stretches, Web, choose
from rcverify.engine.code_checks.sections.shear import Evaluate, Sections, known
from rcverify.engine.code_checks.sections.ways import Beside
from rcverify.engine.loading.beam_statics import Array, weights
from rcverify.standards.en1992_2004.sections import F_E
from rcverify.standards.provenance import derived

_NEAR = 2.25
"""In depths d: the longest direct strut."""


class BeamCase:
    """`moved` is the sagging moment that redistribution adds at each redundant support.

    Where plane sections do not hold, `has_truss` is false: the moments are not shifted, and the links have their best.
    """

    def __init__(self, beam: BeamStations, loads: DesignLoads, moved: Any = 0.0, *, has_truss: bool = True) -> None:
        self.beam, self.loads, self.has_truss, self.factors = beam, loads, has_truss, weights(loads.factors)
        prestress = beam.prestress
        self.moved = moved + np.zeros_like(prestress.secondary)
        M_added, self.V_added = (unit @ (self.moved + prestress.secondary) for unit in beam.of_restraints)
        self.M, self.V = beam.of_loads[0] @ self.factors + M_added, beam.of_loads[1] @ self.factors + self.V_added
        self.N = 0.0 if beam.beam.tendons else float(beam.statics.axial @ self.factors)
        self.M_Rd = beam.resistances_under(self.N)
        self.stretches = Stretches(beam.x, self.V - prestress.shear)
        self.is_sheared = (self.stretches.sign != 0) & ~beam.statics.is_over_support(beam.x)

    def moving(self, moved: Array) -> "BeamCase":
        return BeamCase(self.beam, self.loads, moved)

    def _near_loads(self) -> dict[str, Array]:
        beam, statics, sign = self.beam, self.beam.statics, self.stretches.sign[:, None]
        forces = beam.parts * self.factors * sign
        is_near = (beam.clear < _NEAR * beam.least_d[:, None]) & (forces > 0)
        far_edge = np.where(sign > 0, statics.ends - beam.x[:, None], beam.x[:, None] - statics.starts)
        a_v, reach = ((values * is_near).max(axis=1) for values in (beam.clear, far_edge))
        return {"a_v": a_v, "V_near": (forces * is_near).sum(axis=1), "reach": np.maximum(reach, 0)}

    @cached_property
    def web(self) -> Web:
        beam, prestress, net = self.beam, self.beam.prestress, self.stretches.shear
        whole, others = np.abs(net) * self.is_sheared, self.V_added - prestress.shear
        # A load that relieves the shear is reduced too, which can only raise it; the whole shear is the limit.
        at_d, reduced = (np.abs(parts @ self.factors + others) for parts in (beam.parts, beam.shares * beam.parts))
        shears = {"whole": whole, "at d": np.minimum(at_d, whole), "reduced": np.minimum(reduced, whole)}
        A_sl, d = (np.where(self.M >= 0, *values) for values in (beam.A_sl, beam.d))
        # The larger moment, with or without that of the prestress, gives the lower resistance.
        moment = np.maximum(np.abs(self.M), np.abs(self.M - prestress.hogging))
        b_w, links = np.full_like(d, beam.beam.web_thickness), beam.given_links * beam.has_links
        V = np.maximum(np.abs(net), 1e-3)  # The rules divide by it.
        sections = Sections(V, moment, prestress.compression + self.N, b_w, d, A_sl, links, beam.f_ywk)
        beside = Beside(partial(with_bent_bars, beam.web, beam.bent_bars, beam.x, self.stretches.sign))
        if beam.beam.tendons:
            e_p = np.where(self.M >= 0, 1, -1) * prestress.hogging / np.maximum(prestress.compression, 1e-3)
            beside = replace(beside, e_p=e_p, M_0=np.abs(self.M), V_0=np.maximum(np.abs(self.V), 1e-3))
        elif self.has_truss:
            beside = replace(beside, **self._near_loads())  # type: ignore[arg-type]
        by_tendons = np.maximum(prestress.shear * self.stretches.sign, 0) * self.is_sheared
        return Web(beam.web, sections, beside, shears, by_tendons)

    def beside_at(self, at: int) -> Beside:
        beam, values = self.beam, {name: value[at] for name, value in vars(self.web.beside).items() if np.ndim(value)}
        bent = partial(with_bent_bars, beam.web, beam.bent_bars, beam.x[at], self.stretches.sign[at])
        return Beside(bent, **values)

    @cached_property
    def _end_zones(self) -> tuple[Array, Array, Array]:
        """What the ends of the beam take off the chords: see `moments`."""
        beam, statics, x = self.beam, self.beam.statics, self.beam.x
        relief, is_in_span, stub = np.zeros_like(x), np.ones_like(x), np.zeros_like(x)
        for end in beam.ends:
            inside = end.inward * (x - x[end.face])
            relief += max(self.M[end.face], 0) * np.clip(1 - inside / beam.d[0, end.face], 0, 1)
            is_in_span *= inside >= 0
            # The bearing spreads its reaction, so that a load which stands over it hardly bends the stub.
            side, moment = (0 if end.inward > 0 else -1), -self.M[end.centre]
            spread = max(statics.reactions[side] @ self.factors, 0) * abs(x[end.face] - x[end.centre]) / 4
            if end.is_stub and 0 < moment < beam.slight_moment + spread:
                stub = np.maximum(stub, (1.001 * moment + 1) * (inside < 2 * beam.height))
        return relief, is_in_span, np.where(self._is_at_free_end, np.inf, stub)

    @property
    def _is_at_free_end(self) -> Any:
        """Within a height of an overhang's tip, and not past a point load: the top bars are anchored from there."""
        beam, statics, x = self.beam, self.beam.statics, self.beam.x
        is_point = ~statics.is_distributed & (self.factors * statics.totals > 0)
        left = min(beam.height, statics.left_faces[0], *statics.ends[is_point])
        right = max(statics.length - beam.height, statics.right_faces[-1], *statics.starts[is_point])
        return ((x < left) | (x > right)) & (np.abs(self.M) < beam.slight_moment)

    def moments(self, shift: Array, by_truss: bool) -> Array:
        """The shifted moments of each sense, as that sense counts them.

        The code anchors V a_l / z at an end support, without the moment at its face, so the sagging curve starts from
        there. The slight hogging of a stub beyond an end support needs no top bars.
        """
        relief, is_in_span, stub = self._end_zones
        net, found = self.M - self.beam.prestress.moment, []
        for sense in SENSES:
            growth = self.stretches.growth(net, sense, shift * self.has_truss, by_truss=by_truss)
            growth = np.maximum(growth - relief, 0) if sense > 0 else growth
            moment = np.minimum(sense * self.M + growth, (sense * self.M).max())
            found.append(np.where(is_in_span if sense > 0 else moment > stub, moment, np.minimum(moment, 0)))
        return np.array(found)

    def bending_used(self, moments: Array) -> Array:
        """Tendons or an axial force can make a resistance negative: the section then needs the opposite moment."""
        M_Rd = self.M_Rd.reshape(2, *[1] * (moments.ndim - 2), -1)
        is_short = (M_Rd < -1) & (moments > M_Rd)
        return np.asarray(np.where(is_short, moments - M_Rd, np.maximum(moments - 1, 0)) / np.maximum(M_Rd, 1.0))

    def traced_resistance(self, sense: int, at: int) -> Any:
        beam = self.beam
        if not self.N:
            return beam.bending[sense].resistance(beam.trace.apply, at)
        if not beam.carries(self.N)[at]:
            return derived("the axial force alone is too much for the section", 0.0, "kNm")
        N_Ed = derived(f"design axial compression, case {self.loads.case}", self.N, "kN")
        return beam.bending[sense].resistance(beam.trace.apply, at, N_Ed=N_Ed)

    def tie_force(self, ev: Evaluate, end: EndSupport, shift: Any) -> Any:
        at, where = end.face, f"at the face of {end.key}, case {self.loads.case}"
        net = self.M - self.beam.prestress.moment
        peak = self.stretches.highest(net)[at] + self.beam.prestress.moment[at]
        return ev(
            F_E,
            f"tie at {end.key}",
            V_Ed=derived(f"design shear {where}", max(end.inward * self.stretches.shear[at], 0.0)),
            a_l=shift,
            z=known("lever arm, 0.9 d", 0.9 * self.beam.d[0, at]),
            M_hog=derived(f"hogging moment {where}", max(-self.M[at], 0.0)),
            M_max=derived(f"highest moment of the span, case {self.loads.case}", peak),
        )

    def tie_used(self, end: EndSupport, shift: Any) -> Any:
        resistance = self.beam.tie_resistances[self.beam.ends.index(end)]
        return self.tie_force(self.beam.trace.estimate, end, shift) / max(resistance, 1e-3)

    def _chords_used(self, shift: Array, by_truss: bool) -> Array:
        if not self.has_truss:
            return np.zeros_like(shift)
        used = self.bending_used(self.moments(shift, by_truss)).max(axis=0)
        for end in self.beam.ends:
            used[..., end.face] = np.maximum(used[..., end.face], self.tie_used(end, shift[..., end.face]))
        return np.asarray(used)

    def choose(self, tried: Array) -> Choice:
        return choose(self.web, self.stretches, self._chords_used, tried)

    @cached_property
    def choice(self) -> Choice:
        return self.choose(FINE)

    @cached_property
    def chosen_moments(self) -> Array:
        choice = self.choice
        return np.where(choice.is_truss, self.moments(choice.shift, True), self.moments(choice.shift, False))
