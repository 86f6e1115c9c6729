"""The deflection of a beam, by integrating the curvature between its uncracked and its cracked state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rcverify.engine.code_checks.service.beam_sections import BeamSections, Forces
from rcverify.engine.code_checks.service.cracks import State, in_combination
from rcverify.engine.loading.beam_statics import Array, weights
from rcverify.engine.loading.creep import final_creep, final_shrinkage, perimeter_of
from rcverify.engine.member import Beam
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.notices import assumption
from rcverify.standards import Trace
from rcverify.standards.en1992_2004.creep import non_linear_creep
from rcverify.standards.en1992_2004.service import E_c_eff, deflection_limit, zeta
from rcverify.standards.provenance import Traced, assumed, derived, from_file

_ROUNDS = 16
_DRAWN = 4
"""Every so many stations are kept for the drawing."""
_OF_THE_EDGE = 0.75
"""The mean of a triangle of compression, weighted by the work that each fibre does."""
_LABEL = "Deflection"
_USUAL = assumed("the code's limit for appearance", 250.0)
_SINGLE, _SUSTAINED = assumed("a single short loading", 1.0), assumed("sustained or repeated loading", 0.5)


class Time:
    """The creep and the shrinkage of a beam after fifty years."""

    def __init__(self, trace: Trace, beam: Beam) -> None:
        sizes = beam.geometry.section.area, perimeter_of(beam)
        (self.creep, self.notices), self.shrinkage = (
            final_creep(trace, beam, *sizes),
            final_shrinkage(trace, beam, *sizes),
        )
        self.f_ck = Materials(beam, trace).f_ck


class _Bending:
    def __init__(self, trace: Trace, sections: BeamSections, time: Time) -> None:
        self._estimate, self.sections, self._time = trace.estimate, sections, time
        self._gross = sections.E_cm * sections.beam.geometry.section.second_moment

    def _share(self, forces: Forces, beta_t: float) -> Array:
        tension = self.sections.tensions(forces).max(axis=0)
        return np.asarray(self._estimate(zeta, f_ctm=self.sections.f_ctm, sigma_ct=tension, beta_t=beta_t))

    def bent(
        self, factors: LoadFactors, shares: Array | Traced, modulus: Array | float, shrinkage: float = 0.0
    ) -> tuple[Array, Array]:
        """The curvature and the shares of the cracked state. Those are given, or found with that beta.

        Cracks move the moments over the inner supports, until the beam again fits them.
        """
        sections, unit = self.sections, self.sections.of_restraints
        forces = elastic = sections.forces(factors)
        whole, plane = sections.stiffness(modulus), None
        share = self._share(forces, shares) if isinstance(shares, float) else shares
        pull = -shrinkage * np.array(sections.steel[:2])
        for count in range(_ROUNDS if unit.size else 1):
            cracked = sections.cracked(modulus, forces, plane)
            plane, parts = cracked.under(*forces), ((1 - share, whole), (share, cracked))
            curvature = sum(part * each.under(*(np.array(elastic) + pull)).curvature for part, each in parts)
            flexibility = sum(part * each.under(0 * share, 1 + 0 * share).curvature for part, each in parts)
            # What the springs take in the uncracked beam is what its curvature leaves.
            gaps = (curvature - elastic.moment / self._gross) * sections.lengths @ unit
            matrix = unit.T * (flexibility * sections.lengths) @ unit + sections.statics.work_in_springs() / self._gross
            added = -unit @ np.linalg.solve(matrix, gaps)
            forces = Forces(elastic.axial, elastic.moment + added)
            if isinstance(shares, float):  # A section at its cracking moment would flip for ever.
                share = share + (self._share(forces, shares) - share) / (1.5 + count / 4)
        return np.asarray(curvature + flexibility * added), share

    def long_term_modulus(self, factors: LoadFactors, share: Array) -> Array:
        sections, time = self.sections, self._time
        stress = _OF_THE_EDGE * sections.compressions(sections.forces(factors), share > 0).max(axis=0).clip(0.0)
        creep = self._estimate(non_linear_creep, creep=time.creep, sigma_c=stress, f_ck=time.f_ck)
        return np.asarray(self._estimate(E_c_eff, E_cm=sections.E_cm, creep=creep))

    def from_supports(self, sag: Array) -> Array:
        """Less the straight lines from support to support, which run on over the overhangs."""
        x, supports = self.sections.edges, self.sections.statics.supports
        at = np.asarray(np.interp(supports, x, sag))
        if len(supports) == 1:
            return np.asarray(sag - at[0])
        span = np.clip(np.searchsorted(supports, x) - 1, 0, len(supports) - 2)
        return np.asarray(sag - at[span] - (np.diff(at) / np.diff(supports))[span] * (x - supports[span]))

    def sag(self, curvature: Array, factors: LoadFactors) -> Array:
        """At the edges, downwards."""
        sections, statics = self.sections, self.sections.statics
        slope = np.r_[0.0, -np.cumsum(curvature * sections.lengths)]
        if len(statics.supports) == 1:
            (support,), root = statics.in_order, -1 if statics.supports[0] else 0
            turn = (statics.moment(statics.supports) @ weights(factors))[0] / (support.rotational_stiffness or np.inf)
            slope += (turn if root else -turn) - slope[root]
        return self.from_supports(np.r_[0.0, np.cumsum((slope[1:] + slope[:-1]) / 2 * sections.lengths)])


@dataclass(frozen=True)
class _Shapes:
    state: State
    x: Array
    short: Array
    """Under the characteristic loads, when they first act."""
    final: Array
    """Under the quasi-permanent loads, after creep and shrinkage."""
    later: Array
    """The part of that which follows the permanent loads."""


def _beside_openings(bending: _Bending, state: State) -> tuple[Array, Array]:
    """What plane stress shows beyond the cracked sections of the solid beam, and their curvature."""
    sections, factors = bending.sections, state.case.for_cracks.plain
    soffit = sorted((x, -up) for x, y, _, up in state.found.outlines[0] if y == 0)
    curvature = bending.bent(factors, np.ones_like(sections.x), sections.E_cm)[0]
    in_plane = bending.from_supports(np.interp(sections.edges, *np.transpose(soffit)))
    return (in_plane - bending.sag(curvature, factors)).clip(0.0), curvature


def _shapes(trace: Trace, state: State, sections: BeamSections, time: Time) -> _Shapes:
    case, bending, E_cm = state.case, _Bending(trace, sections, time), sections.E_cm
    whole, lasting = case.characteristic.plain, case.quasi_permanent.plain
    pairs = zip(case.member.loads, lasting.loads, strict=True)
    dead = replace(lasting, loads=tuple(factor * (load.action in ("permanent", "design")) for load, factor in pairs))
    share = bending.bent(whole, _SUSTAINED, E_cm)[1]
    modulus = bending.long_term_modulus(lasting, share)
    short, first = (bending.sag(bending.bent(each, _SINGLE, E_cm)[0], each) for each in (whole, dead))
    final = bending.sag(bending.bent(lasting, share, modulus, time.shrinkage)[0], lasting)
    if sections.beam.openings:
        extra, at_once = _beside_openings(bending, state)
        crept = bending.bent(case.for_cracks.plain, np.ones_like(share), modulus)[0]
        growth = np.abs(crept).sum() / max(np.abs(at_once).sum(), 1e-30)
        short, first, final = short + extra, first + extra, final + growth * extra
    return _Shapes(state, sections.edges, short, final, final - first)


def _spans(beam: Beam, x: Array, sag: Array) -> Iterator[tuple[float, float, float, float]]:
    """For each span and overhang: its deflection over its length, the deflection, the length and the place."""
    supports = sorted(map(beam.place_of, beam.supports))
    for start, end in pairwise([0.0, *supports, beam.geometry.length]):
        is_span = start in supports and end in supports
        if end - start > (0.0 if is_span else beam.geometry.section.height):
            values = (np.abs(sag) if is_span else sag.clip(0.0)) * ((start <= x) & (x <= end))
            at = int(values.round(6).argmax())
            yield round(values[at] / (end - start), 12), float(values[at]), end - start, float(x[at])


def _check(
    trace: Trace, beam: Beam, found: Sequence[_Shapes], part: str, name: str, title: str, ratio: Traced
) -> Check:
    spans = ((span, each) for each in found for span in _spans(beam, each.x, getattr(each, part)))
    (_, sag, length, x), shapes = max(spans, key=lambda pair: pair[0][0], default=((0, 0.0, 1.0, 0.0), found[0]))
    case, limit = shapes.state.case, trace.apply(deflection_limit, title, span=derived("the span", length), ratio=ratio)
    action = derived(f"integral of the curvature by (7.18), case {case.id}", sag, "mm")
    clause = f"{zeta.citation}; limit: {deflection_limit.citation}"
    check = compare(trace, name, title, action, limit, clause, "mm", place=f"at x = {x:.0f} mm")
    if part == "short":
        return replace(in_combination(check, case, case.characteristic), counts=False)
    drawn = np.column_stack([shapes.x, shapes.short, shapes.final]).round(2)
    kept = np.vstack([drawn[:-1:_DRAWN], drawn[-1]]).tolist()
    return in_combination(check, case, case.quasi_permanent, **({"shape": kept} if part == "final" else {}))


def deflections(trace: Trace, beam: Beam, states: Sequence[tuple[State, BeamSections]], time: Time) -> Findings:
    assert beam.serviceability
    table, found = beam.serviceability, [_shapes(trace, *each, time) for each in states]
    trace.apply(E_c_eff, _LABEL, E_cm=derived("mean modulus", states[0][1].E_cm), creep=time.creep)
    ratio = from_file("serviceability.deflection", table.deflection) if table.deflection else _USUAL
    wanted = [("final", "deflection", "Final deflection", ratio)]
    if table.deflection_after_finishes:
        later = from_file("serviceability.deflection_after_finishes", table.deflection_after_finishes)
        wanted.append(("later", "deflection.after-finishes", "Deflection after the finishes", later))
    wanted.append(("short", "deflection.short-term", "Short-term deflection", ratio))
    wording = (
        "Deflections count from the supports, without camber or shear deformation of the solid web. The characteristic "
        "loads have cracked the beam, and it shrinks by {shrinkage:.2f} per mille."
    )
    notice = assumption("deflection", wording, shrinkage=1000 * time.shrinkage)
    return Findings(tuple(_check(trace, beam, found, *each) for each in wanted), (*time.notices, notice))
