"""The anchorage of each bar, for the force that statics needs of it.

In the stress field without tension a bar takes no more than bond anchors, so that field is itself the proof. These
checks say how much each end has to spare where its force matters: at the bar's highest stress, where it leaves the
node of a plate, and where the member gives way. Elsewhere a bar may slip, and other steel takes over.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcverify.engine.code_checks.bond.end_checks import BarEndChecks, Curve
from rcverify.engine.code_checks.bond.ends import CHORD, NEAREST, BondedBars, named
from rcverify.engine.code_checks.fields.plates import plates_of
from rcverify.engine.code_checks.fields.runs import Carried, carried
from rcverify.engine.code_checks.fields.without_tension import CRACKED
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.member.bar_ends import BarEnd, Plane
from rcverify.engine.member.lines import Array, Line
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import assumption
from rcverify.standards.basics import general
from rcverify.standards.provenance import derived

_ASSUMED = assumption(
    "anchorage",
    "Anchorages are checked for the forces of the stress field without tension, without credit for links or bearing "
    "pressure. Unless `cover` and `bond` are given, bars are evenly spaced, and the member is cast as drawn.",
)
_HIGHEST = 0.99
_AROUND_A_FAILURE = 1.5
"""In cells."""


class _Demand(NamedTuple):
    utilisation: float
    case: str
    distance: float
    stress: float


def _curve(field: Carried, key: str, line: Line) -> Curve | None:
    found = next((bar for bar in field.run.analysis.bars if bar.key == key), None) if field.run.analysis else None
    if not (found and found.points and field.scale):
        return None
    return line.nearest(np.array(found.points))[0], field.scale * np.maximum(found.at_peak, 0.0)


class _Ends:
    def __init__(self, bars: BondedBars, fields: list[Carried]) -> None:
        self.bars, self.fields, self.plates = bars, fields, plates_of(bars.member)
        self.stresses = [[_curve(field, f"bars.{n}", line) for n, line in enumerate(bars.lines)] for field in fields]

    def _places(self, end: BarEnd, field: Carried, middles: Array, stress: Array) -> Array:
        """Distances from the end. Each stress holds from halfway to the one before it."""
        starts, box = np.r_[0.0, (middles[:-1] + middles[1:]) / 2], self.bars.member.box
        places = [starts[np.argmax(stress >= _HIGHEST * stress.max())]]
        if failure := field.run.failure:
            (along,), (distance,) = end.line.nearest(np.array([[failure.x, failure.y]]))
            if distance <= CHORD * min(box.width, box.height):
                places += list(starts[np.abs(middles - along) <= _AROUND_A_FAILURE * failure.reach])
        return np.array(places)

    def _demands(self, end: BarEnd, field: Carried, curve: Curve, faces: list[float]) -> _Demand:
        middles, stress = (end.line.length - curve[0][::-1], curve[1][::-1]) if end.is_last else curve
        s = np.r_[self._places(end, field, middles, stress), faces]
        stress = stress[np.searchsorted(middles, s).clip(None, len(middles) - 1)]
        s, terms = np.maximum(s, NEAREST * (end.bar.diameter or 0.0)), self.bars.law(end)[1]
        estimate = self.bars.trace.estimate
        anchored = estimate(general.anchored_stress, extrapolate=False, l_b=s, **terms)
        stress = np.minimum(stress, field.scale * anchored)
        needed = estimate(general.anchoring_length, extrapolate=False, sigma_s=stress, **terms)
        used = np.where(s < terms["l_yd"], stress / anchored, needed / s).round(9)
        at = np.lexsort((s, used))[-1]  # Where a bar slips over some length, all of that anchors it.
        return _Demand(float(used[at]), field.case.id, float(s[at]), float(stress[at]))

    def by_stress(self, end: BarEnd) -> Check:
        """By stresses; but by lengths where there is more than f_yd needs."""
        trace, (law, terms), label = self.bars.trace, self.bars.law(end), f"anchorage of {end.key}"
        faces = [float(np.ceil(along.max())) for plate in self.plates if len(along := plate.behind(end.line))]
        curves = [
            (field, curve) for field, case in zip(self.fields, self.stresses, strict=True) if (curve := case[end.index])
        ]
        _, case, s, sigma = max(
            (self._demands(end, *each, faces) for each in curves), key=lambda each: each.utilisation
        )
        place = "at x = {:.0f} mm, y = {:.0f} mm".format(*end.line.point(s))
        stress = derived(f"stress in {end.key} {place}, case {case}", sigma, "MPa")
        length, clause = derived(f"length to the {end.side} end of {end.key}", s, "mm"), str(law.cited.citation)
        if s < terms["l_yd"]:
            check = compare(trace, *named(end), stress, trace.adopt(law.anchored_stress(length)), clause, unit="MPa")
        else:
            needed = law.trace.apply(general.anchoring_length, label, extrapolate=False, sigma_s=stress, **terms)
            check = compare(trace, *named(end), trace.adopt(needed), length, clause, unit="mm")
        details = {"distance_from_end": Measure.of(s, "mm"), "length_for_f_yd": Measure.of(terms["l_yd"], "mm")}
        return replace(check, scales_with_load=s < terms["l_yd"], case=case, place=place, details=details)


def anchorages(review: Review[Plane]) -> Findings:
    if not review.analyses:
        return Findings()
    ends = _Ends(BondedBars(review.trace, review.member), carried(review.analyses, CRACKED))
    return BarEndChecks(ends.bars, review.loads[0].case, ends.stresses, ends.by_stress).findings(_ASSUMED)
