"""The anchorage of the main bars, by the stresses of the analysis with perfect bond.

That loads a curtailed bar right up to its end, so the bars that run beside it may take over what it cannot: the
comparison is made for their chord as a whole.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rcverify.engine.code_checks.bond.end_checks import BarEndChecks
from rcverify.engine.code_checks.bond.ends import CHORD, NEAREST, BondedBars, named
from rcverify.engine.code_checks.bond.laws import BondLaw
from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.member.bar_ends import BarEnd, Plane, distance_to_faces
from rcverify.engine.member.lines import Array, Line
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import assumption
from rcverify.standards import Trace
from rcverify.standards.basics import general
from rcverify.standards.provenance import Traced, derived

_ASSUMED = assumption(
    "anchorage",
    "Anchorages are checked for the larger of the computed bar stress at the design load and that at the peak scaled "
    "down to it, without credit for links or bearing pressure. Unless `cover` and `bond` are given, bars are evenly "
    "spaced, and the member is cast as drawn.",
)


def _stress_along(line: Line, key: str, case: DesignLoads) -> tuple[Array, Array] | None:
    """Concrete that is still uncracked at the design load hides the force that the failure mechanism needs."""
    found = next((bar for bar in case.bars if bar.key == key), None)
    if found is None or not found.points or case.analysis is None:
        return None
    stress = np.array(found.at_peak) / max(case.analysis.load_factor or 1.0, 1.0)
    if found.at_nominal is not None:
        stress = np.maximum(stress, found.at_nominal)
    along = line.nearest(np.array(found.points))[0]
    order = np.argsort(along)
    return along[order], np.maximum(stress[order], 0.0)


@dataclass(frozen=True)
class _Share:
    """One entry's part in a chord, at each of the places that are compared."""

    key: str
    area: Array
    stress: Array
    capacity: Array
    traced_capacity: Callable[[int], Traced]


class _Chords(BondedBars):
    def __init__(self, trace: Trace, member: Plane, cases: Sequence[DesignLoads]) -> None:
        super().__init__(trace, member)
        self.cases = cases
        self.stresses = [
            [_stress_along(line, f"bars.{n}", case) for n, line in enumerate(self.lines)] for case in cases
        ]

    def overlap(self, end: BarEnd) -> None:
        """It took a lap as two anchorages."""

    def _chord(self, end: BarEnd, s: Array) -> list[_Share]:
        """Stresses have a row for each load case."""
        points, direction, shares = end.line.at(s), end.line.direction(s), []
        reach = CHORD * min(self.member.box.width, self.member.box.height)
        for index, line in enumerate(self.lines):
            along, distance = line.nearest(points)
            is_beside = (distance <= reach) & (along > 0) & (along < line.length)
            is_beside &= np.abs((line.direction(along) * direction).sum(axis=1)) > 0.95
            if index == end.index:
                along, is_beside = line.length - s if end.is_last else s, np.ones_like(is_beside)
            elif not is_beside.any() or not self.member.bars[index].diameter:
                continue
            curves = (case[index] for case in self.stresses)
            stress = np.array([np.interp(along, *curve) if curve else np.zeros_like(s) for curve in curves])
            area = np.where(is_beside, self.member.bars[index].total_area, 0.0)
            traced = partial(self.traced_capacity, index, along)
            shares.append(_Share(f"bars.{index}", area, stress, self.capacity(index, along), traced))
        return shares

    def _web_beside(self, end: BarEnd, s: Array, stress: Array) -> list[_Share]:
        """Parallel distributed steel strains like the bar, and is anchored as that bar would be if straight."""
        member, points, direction, shares = self.member, end.line.at(s), end.line.direction(s), []
        half_band = CHORD * min(member.box.width, member.box.height) / 4
        law, terms = self.law(end, as_straight=True)
        for index, web in enumerate(member.web):
            key, axis = f"web.{index}", int(web.direction == "vertical")
            if (web.diameter or 0) > (end.bar.diameter or 0):
                continue
            limits = np.reshape(member.web_box(web), (2, 2))
            band = np.ptp(np.clip(points[:, [1 - axis]] + [-half_band, half_band], *limits[1 - axis]), axis=1)
            to_ends = np.minimum(points[:, axis] - limits[axis, 0], limits[axis, 1] - points[:, axis])
            lengths = np.clip(to_ends, 0, distance_to_faces(member, points, axis))
            area = band * web.ratio_in(member.web_thickness) * member.web_thickness
            area *= (np.abs(direction[:, axis]) > 0.95) & (lengths > 0)
            anchored = self.trace.estimate(general.anchored_stress, extrapolate=False, l_b=lengths, **terms)
            traced = partial(self._traced_web_capacity, law, key, lengths)
            shares.append(_Share(key, area, stress, np.minimum(anchored, self.f_yd(key)), traced))
        return shares

    def _traced_web_capacity(self, law: BondLaw, key: str, lengths: Array, place: int) -> Traced:
        return min(law.anchored_stress(derived(f"length to the nearer end of {key}", lengths[place])), self.f_yd(key))

    def _places(self, end: BarEnd, reach: float) -> Array:
        """Distances from the end, with every point at which a stress is known."""
        known = np.concatenate([curve[0] for case in self.stresses if (curve := case[end.index])])
        s = np.r_[end.line.length - known if end.is_last else known, NEAREST * (end.bar.diameter or 0)]
        return np.unique(np.r_[np.linspace(0, reach, 41), s[s < reach]])

    def by_stress(self, end: BarEnd) -> Check:
        law, terms = self.law(end)
        s = self._places(end, min(terms["l_yd"], end.line.length))
        shares = self._chord(end, s)
        own = next(share for share in shares if share.key == end.key)
        shares += self._web_beside(end, s, own.stress)
        alone = own.stress / own.capacity
        force = np.sum([each.area * each.stress for each in shares], axis=0)
        together = force / np.sum([each.area * each.capacity for each in shares], axis=0)
        case, at = map(int, np.unravel_index(np.minimum(alone, together).round(9).argmax(), alone.shape))
        chord = [each for each in shares if each.area[at]] if together[case, at] < alone[case, at] - 1e-9 else [own]
        name, label = self.cases[case].case, f"anchorage of {end.key}"
        place = "at x = {:.0f} mm, y = {:.0f} mm".format(*end.line.point(s[at]))
        stresses = [
            derived(f"stress in {each.key} {place}, case {name}", each.stress[case, at], "MPa") for each in chord
        ]
        capacities = [each.traced_capacity(at) for each in chord]
        action, resistance, note = stresses[0], self.trace.adopt(capacities[0]), ""
        if len(chord) > 1:
            areas = [derived(f"area of {each.key}", each.area[at]) for each in chord]
            action = self.trace.apply(general.chord_stress, label, A_s=areas, sigma_s=stresses)
            resistance = self.trace.apply(general.chord_stress, label, A_s=areas, sigma_s=capacities)
            note = f"Together with {', '.join(each.key for each in chord if each is not own)}."
        check = compare(self.trace, *named(end), action, resistance, str(law.cited.citation), unit="MPa")
        details = {"distance_from_end": Measure.of(s[at], "mm"), "length_for_f_yd": Measure.of(terms["l_yd"], "mm")}
        return replace(check, scales_with_load=True, case=name, place=place, note=note, details=details)


def bar_end_checks(review: Review[Plane]) -> Findings:
    chords = _Chords(review.trace, review.member, review.loads)
    return BarEndChecks(chords, review.loads[0].case, chords.stresses, chords.by_stress).findings(_ASSUMED)
